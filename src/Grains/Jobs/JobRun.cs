using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Jobs;

/// <summary>One go at a job's workflow, on this silo.</summary>
internal sealed class JobRun(
    string id,
    JobRequest request,
    IGrainFactory grains,
    ClusterView cluster,
    Node node,
    TimeProvider time
)
{
    private JobProgress progress = new();
    private Func<bool> madeProgress = () => false;

    public StageStatus[] Stages =>
        [.. progress.Snapshot().Select(stage => new StageStatus(stage.Stage, stage.Done, stage.Total))];

    public bool MadeProgress => madeProgress();

    /// <summary>Set before the job leaves this silo, so that its tasks run on.</summary>
    public bool KeepTasks { get; set; }

    /// <summary>
    /// A damaged file has been removed by whoever found it, so the workflow runs again and makes it anew: once for each
    /// file.
    /// </summary>
    public async Task<JobOutput> RunAsync(CancellationToken cancellation)
    {
        HashSet<StoreKey> remade = [];
        while (true)
        {
            try
            {
                return await RunWorkflowAsync(cancellation);
            }
            catch (StoreDamagedException damaged)
            {
                if (damaged.Key.IsInput || !remade.Add(damaged.Key))
                {
                    throw new IOException(damaged.Message, damaged);
                }

                Meters.Recoveries.Add();
                node.Logger.Recovering(id, damaged.Message);
                progress = new JobProgress();
            }
        }
    }

    private async Task<JobOutput> RunWorkflowAsync(CancellationToken cancellation)
    {
        using var store = new StoreSession(node.Store, id, request.Recomputation);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await using var runner = new Dispatcher(id, store, grains, cluster, node, time, ending.Token);
        madeProgress = () => runner.MadeProgress;

        // At once, as the workflow cannot unwind while these tasks hold every compute thread.
        using var stopTasks = cancellation.Register(() => _ = KeepTasks ? null : runner.CancelTasksAsync());
        InputFile[] inputs = [.. request.Inputs.Select(input => new InputFile(input.Path, input.Sha256))];
        try
        {
            var job = new Job(runner, store, inputs, progress);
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
            await ending.CancelAsync();
            if (!KeepTasks)
            {
                await runner.CancelTasksAsync();
            }
        }
    }
}
