using Orleans.Concurrency;
using Orleans.Storage;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Jobs;

[GenerateSerializer, Alias("JobState")]
internal sealed class JobState
{
    [Id(0)]
    public JobRequest? Request { get; set; }

    [Id(1)]
    public JobPhase Phase { get; set; }

    [Id(2)]
    public DateTimeOffset Submitted { get; set; }

    [Id(3)]
    public DateTimeOffset? Ended { get; set; }

    [Id(4)]
    public JobOutput? Output { get; set; }

    [Id(5)]
    public Failure? Failure { get; set; }

    [Id(6)]
    public StageStatus[]? Stages { get; set; }

    /// <summary>How often the job has lost its silo since a task last finished.</summary>
    [Id(7)]
    public int Revivals { get; set; }
}

[GrainType("job"), Reentrant, NewestReleasePlacement]
internal sealed class JobGrain(
    [PersistentState("job")] IPersistentState<JobState> saved,
    Node node,
    ClusterView cluster,
    TimeProvider time
) : Grain, IJobGrain, IDisposable
{
    /// <summary>A job that takes its silo down with it must not do so for ever.</summary>
    private const int MostRevivals = 10;

    private static readonly TimeSpan SaveRetry = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim saving = new(1);
    private readonly CancellationTokenSource deactivating = new();
    private CancellationTokenSource? stopping;
    private JobRun? run;
    private Task running = Task.CompletedTask;
    private Task forgetting = Task.CompletedTask;

    private JobState State => saved.State;

    private string Id => this.GetPrimaryKeyString()[JobGrains.JobPrefix.Length..];

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (State.Phase == JobPhase.Running && node.Options.Clustered)
        {
            Meters.Recoveries.Add();
            State.Revivals++;
            running = RunAsync();
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        run?.KeepTasks = true;
        return deactivating.CancelAsync();
    }

    public async Task SubmitAsync(JobRequest request)
    {
        await forgetting.EndsWithinAsync(Timeout.InfiniteTimeSpan);
        if (request.Recomputation is not null && State.Request?.Recomputation is null)
        {
            await CancelAsync();
        }

        if (!running.IsCompleted && State.Phase != JobPhase.Running)
        {
            await running;
        }

        // Another submission may start the job while the store is asked.
        var before = running;
        if (running.IsCompleted && !await IsAnsweredAsync(request) && running == before)
        {
            saved.State = new JobState
            {
                Request = Resuming(request),
                Phase = JobPhase.Running,
                Submitted = time.GetUtcNow(),
            };
            var recorded = new TaskCompletionSource();
            running = RunAsync(recorded);
            await recorded.Task;
        }
    }

    public async Task<JobStatus> StatusAsync(TimeSpan patience)
    {
        await running.EndsWithinAsync(patience);
        var stages = State.Stages ?? run?.Stages ?? [];
        return new JobStatus(
            Id,
            State.Phase,
            State.Request?.Analysis ?? "",
            State.Request?.StudyFile ?? "",
            State.Submitted,
            State.Ended,
            stages,
            State.Failure
        )
        {
            Waiting = State.Phase == JobPhase.Running ? run?.Waiting : null,
        };
    }

    public Task<JobOutput?> OutputAsync() => Task.FromResult(State.Output);

    public async Task CancelAsync()
    {
        if (State.Phase == JobPhase.Running)
        {
            End(JobPhase.Cancelled);
            await (stopping?.CancelAsync() ?? Task.CompletedTask);
            await SaveAsync();
        }

        await running;
    }

    public Task ForgetAsync() => forgetting = forgetting.IsCompleted ? CancelAndClearAsync() : forgetting;

    public void Dispose()
    {
        deactivating.Dispose();
        saving.Dispose();
    }

    private async Task CancelAndClearAsync()
    {
        await CancelAsync();
        await saved.ClearStateAsync();
        saved.State = new JobState();
        run = null;
    }

    /// <summary>Whether the stored output is whole, and is what running this request would give.</summary>
    private async Task<bool> IsAnsweredAsync(JobRequest request)
    {
        if (State.Output is not { HasFailures: false } output || output.Release != node.Workflows.Release)
        {
            return false;
        }

        if (request.Recomputation is not null && request.Recomputation != State.Request!.Recomputation)
        {
            return false;
        }

        try
        {
            var keys = output.Files.Select(file => new StoreKey(file.Key));
            return !(await Task.Run(() => Task.WhenAll(keys.Select(node.Store.ContainsAsync)))).Contains(false);
        }
        catch (Exception exception) when (exception.MayBeOfStore())
        {
            // The workflow waits for the store, and then finds its work done.
            return false;
        }
    }

    /// <summary>
    /// An interrupted recomputation goes on under its first name, and so keeps what it has done.
    /// </summary>
    private JobRequest Resuming(JobRequest request) =>
        State.Phase != JobPhase.Done && State.Request?.Recomputation is { } begun
            ? request with
            {
                Recomputation = begun,
            }
            : request;

    private async Task RunAsync(TaskCompletionSource? recorded = null)
    {
        using var stop = stopping = CancellationTokenSource.CreateLinkedTokenSource(deactivating.Token);
        using var heartbeat = this.RegisterGrainTimer(
            NoteProgressAsync,
            new GrainTimerCreationOptions(Heartbeat, Heartbeat) { KeepAlive = true }
        );
        run = new JobRun(Id, State.Request!, State.Submitted, GrainFactory, cluster, node, time);
        node.Logger.JobStarted(Id);
        Meters.JobsRunning.Add();
        try
        {
            await SaveAsync();
            recorded?.TrySetResult();
            if (State.Revivals > MostRevivals)
            {
                End(
                    JobPhase.Failed,
                    new Failure(
                        FailureKind.Fault,
                        $"The job lost its silo {State.Revivals} times without finishing a task. "
                            + "See the silos' logs, then submit it again."
                    )
                );
            }
            else
            {
                End(JobPhase.Done, output: await run.RunAsync(stop.Token));
            }
        }
        catch (Exception exception)
        {
            if (!stop.IsCancellationRequested)
            {
                End(JobPhase.Failed, node.Report(Id, exception));
            }
        }
        finally
        {
            stopping = null;
            recorded?.TrySetResult();
            Meters.JobsRunning.Add(-1);
        }

        await SaveAsync().EndsWithinAsync(Timeout.InfiniteTimeSpan);
    }

    private void End(JobPhase phase, Failure? failure = null, JobOutput? output = null)
    {
        if (State.Phase == JobPhase.Running)
        {
            State.Phase = phase;
            State.Ended = time.GetUtcNow();
            State.Failure = failure;
            State.Output = output;
            State.Stages = run?.Stages;
            Meters.JobsEnded[phase].Add();
            node.Logger.JobEnded(Id, phase, failure?.Message);
        }
    }

    private Task NoteProgressAsync()
    {
        if (State.Revivals == 0 || run?.MadeProgress != true)
        {
            return Task.CompletedTask;
        }

        State.Revivals = 0;
        return SaveAsync();
    }

    /// <summary>
    /// On a cluster it waits for the database to come back. If another activation has written, this one gives way.
    /// </summary>
    private async Task SaveAsync()
    {
        var token = deactivating.Token;
        await saving.WaitAsync(token);
        try
        {
            for (; ; await Task.Delay(SaveRetry, time, token))
            {
                try
                {
                    await saved.WriteStateAsync();
                    return;
                }
                catch (InconsistentStateException)
                {
                    run?.KeepTasks = true;
                    await deactivating.CancelAsync();
                    DeactivateOnIdle();
                    throw;
                }
                catch (Exception exception) when (exception.IsTransient())
                {
                    node.Logger.StateNotSaved(Id, exception.GetBaseException().Message);
                    if (!node.Options.Clustered)
                    {
                        throw new IOException(exception.GetBaseException().Message, exception);
                    }
                }
            }
        }
        finally
        {
            saving.Release();
        }
    }
}
