using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Jobs;

/// <summary>One go at a job's workflow, on this silo.</summary>
internal sealed class JobRun(
    string id,
    JobRequest request,
    DateTimeOffset submitted,
    IGrainFactory grains,
    ClusterView cluster,
    Node node,
    TimeProvider time
)
{
    private static readonly TimeSpan StoreRetry = TimeSpan.FromSeconds(1);

    private readonly JobWaits waits = new();
    private JobProgress progress = new();
    private Func<bool> madeProgress = () => false;

    public StageStatus[] Stages =>
        [.. progress.Snapshot().Select(stage => new StageStatus(stage.Stage, stage.Done, stage.Total))];

    public bool MadeProgress => madeProgress();

    public string? Waiting => waits.Reason;

    /// <summary>Set before the job leaves this silo, so that its tasks run on.</summary>
    public bool KeepTasks { get; set; }

    /// <summary>
    /// A damaged file has been removed by whoever found it, so the workflow runs again and makes it anew: once for each
    /// file. It also runs again once a store that was away is back.
    /// </summary>
    public async Task<JobOutput> RunAsync(CancellationToken cancellation)
    {
        HashSet<StoreKey> remade = [];
        long? awaySince = null;
        while (true)
        {
            try
            {
                return await RunWorkflowAsync(cancellation);
            }
            catch (Exception exception) when (exception.MayBeOfStore())
            {
                if (await node.Health.CheckAsync() is not null || exception is StoreUnavailableException)
                {
                    awaySince = MadeProgress ? time.GetTimestamp() : awaySince ?? time.GetTimestamp();
                    await WaitForStoreAsync(exception.Message, awaySince.Value, cancellation);
                }
                else if (exception is not StoreDamagedException damaged)
                {
                    throw;
                }
                else if (damaged.Key.IsInput || !remade.Add(damaged.Key))
                {
                    throw new IOException(damaged.Message, damaged);
                }

                Meters.Recoveries.Add();
                node.Logger.Recovering(id, exception.Message);
                progress = new JobProgress();
            }
        }
    }

    private async Task WaitForStoreAsync(string firstCause, long since, CancellationToken cancellation)
    {
        do
        {
            var view = await cluster.LookAsync();
            var cause = view.Own.Trouble?.Message ?? firstCause;
            if (time.GetElapsedTime(since) > view.StorePatience)
            {
                throw JobWaits.GivenUp(cause);
            }

            waits.Set(this, JobWaits.ForStore(cause));
            await Task.Delay(StoreRetry, time, cancellation);
        } while (node.Health.Trouble is not null);

        waits.Set(this, null);
    }

    private async Task<JobOutput> RunWorkflowAsync(CancellationToken cancellation)
    {
        // The workflow sizes its groups of runs by what it sees of the cluster.
        await cluster.LookAsync();
        using var store = new StoreSession(node.Store, id, request.Recomputation)
        {
            OnLoaded = (value, bytes) => node.Memory.Hold(this, value, bytes),
        };
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await using var runner = new Dispatcher(id, store, grains, cluster, node, waits, time, ending.Token);
        madeProgress = () => runner.MadeProgress;

        // At once, as the workflow cannot unwind while these tasks hold every compute thread.
        using var stopTasks = cancellation.Register(() => _ = KeepTasks ? null : runner.CancelTasksAsync());
        InputFile[] inputs = [.. request.Inputs.Select(input => new InputFile(input.Path, input.Sha256))];
        try
        {
            // Two silos' clocks may differ.
            var earlier = TimeSpan.FromTicks(Math.Max(0, (time.GetUtcNow() - submitted).Ticks));
            var job = new Job(runner, store, inputs, progress) { Earlier = earlier };
            var result = await node.Scheduler(id, ending.Token)
                .RunAsync(() => node.Workflows.RunAsync(request.Study, request.StudyFile, job, inputs));
            JobFile[] files = [.. result.Files.Select(file => new JobFile(file.Path, file.Key.Text))];
            return new JobOutput(request, files, result.Findings, result.Warnings)
            {
                Release = node.Workflows.Release,
                HasFailures = result.HasFailures,
            };
        }
        finally
        {
            node.Memory.LetGo(this);
            await ending.CancelAsync();
            if (!KeepTasks)
            {
                await runner.CancelTasksAsync();
            }
        }
    }
}
