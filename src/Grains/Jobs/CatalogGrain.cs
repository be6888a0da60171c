using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Jobs;

[GenerateSerializer, Alias("CatalogState")]
internal sealed class CatalogState
{
    [Id(0)]
    public List<string> Jobs { get; set; } = [];

    [Id(1)]
    public HashSet<string> Unfinished { get; set; } = [];

    [Id(2)]
    public DateTimeOffset? Tidied { get; set; }
}

[GrainType("catalog")]
internal sealed class CatalogGrain(
    [PersistentState("catalog")] IPersistentState<CatalogState> saved,
    Node node,
    ClusterView cluster,
    ICheckpointRows checkpoints,
    TimeProvider time
) : Grain, ICatalogGrain, IRemindable
{
    /// <summary>Silos wake the jobs when membership changes; the reminder covers whatever that misses.</summary>
    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan TidyingPeriod = TimeSpan.FromHours(1);

    private bool reminded;

    public async Task<bool> SubmitAsync(string job, JobRequest request)
    {
        if (!await cluster.ForClientAsync(node, () => ClaimAsync(job, request.Inputs)))
        {
            return false;
        }

        await RemindAsync();

        saved.State.Jobs = [.. saved.State.Jobs.Union([job])];
        saved.State.Unfinished.Add(job);
        await saved.WriteStateAsync();
        await GrainFactory.Job(job).SubmitAsync(request);
        return true;
    }

    public Task<string[]> ListAsync() => Task.FromResult<string[]>([.. saved.State.Jobs]);

    public Task<long> DeleteAsync(string job) => DeleteAsync([job]);

    public async Task WithdrawAsync(JobInput[] inputs)
    {
        // They are freed as those of a deleted job would be.
        await cluster.ForClientAsync(node, () => ClaimAsync(Guid.NewGuid().ToString("N"), inputs));
        await DeleteAsync([]);
    }

    public async Task WakeAsync()
    {
        await RemindAsync();
        var statuses = await Task.WhenAll(
            saved.State.Unfinished.Select(job => GrainFactory.Job(job).StatusAsync(TimeSpan.Zero))
        );

        string[] settled = [.. statuses.Where(IsSettled).Select(status => status.Id)];
        if (settled.Length > 0)
        {
            saved.State.Unfinished.ExceptWith(settled);
            await saved.WriteStateAsync();
        }
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        await WakeAsync();
        var period = node.Options.Retention < TidyingPeriod ? node.Options.Retention : TidyingPeriod;
        if (saved.State.Tidied is null)
        {
            saved.State.Tidied = time.GetUtcNow();
            await saved.WriteStateAsync();
        }
        else if (time.GetUtcNow() - saved.State.Tidied > period && node.TakesWork)
        {
            saved.State.Tidied = time.GetUtcNow();
            await DeleteAsync(await ExpiredAsync());
        }
    }

    private async Task RemindAsync()
    {
        if (node.Options.Clustered && !reminded)
        {
            await this.RegisterOrUpdateReminder("wake", ReminderPeriod, ReminderPeriod);
            reminded = true;
        }
    }

    /// <summary>Notes that the job uses these inputs. False if the store lacks one.</summary>
    private async Task<bool> ClaimAsync(string job, JobInput[] inputs)
    {
        using var store = new StoreSession(node.Store, job);
        var found = await Task.WhenAll(inputs.Select(input => store.ContainsAsync(StoreKey.OfInput(input.Sha256))));
        if (found.Contains(false))
        {
            await node.ConfirmAbsenceAsync();
            return false;
        }

        return true;
    }

    private async Task<string[]> ExpiredAsync()
    {
        if (node.Options.Retention is not { } retention)
        {
            return [];
        }

        var jobs = await Task.WhenAll(saved.State.Jobs.Select(job => GrainFactory.Job(job).StatusAsync(TimeSpan.Zero)));
        return [.. jobs.Where(job => time.GetUtcNow() - job.Ended > retention).Select(job => job.Id)];
    }

    /// <summary>
    /// It also frees what jobs that were deleted earlier have left, and uploads that never became a job.
    /// </summary>
    private async Task<long> DeleteAsync(string[] jobs)
    {
        await Task.WhenAll(jobs.Select(job => GrainFactory.Job(job).ForgetAsync()));
        var kept = saved.State.Jobs.Except(jobs).ToHashSet();
        await checkpoints.KeepOnlyAsync(kept);
        var freed = await cluster.ForClientAsync(node, () => node.Store.KeepOnlyAsync(kept));
        saved.State.Jobs.RemoveAll(jobs.Contains);
        saved.State.Unfinished.ExceptWith(jobs);
        await saved.WriteStateAsync();
        return freed;
    }

    /// <summary>
    /// A job's last write may still be waiting for the database, so it is watched a while after it has ended.
    /// </summary>
    private bool IsSettled(JobStatus job) =>
        job.Phase == JobPhase.Unknown || time.GetUtcNow() - job.Ended > 6 * ReminderPeriod;
}
