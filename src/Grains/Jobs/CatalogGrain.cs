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
}

[GrainType("catalog")]
internal sealed class CatalogGrain(
    [PersistentState("catalog")] IPersistentState<CatalogState> saved,
    Node node,
    TimeProvider time
) : Grain, ICatalogGrain, IRemindable
{
    /// <summary>Silos wake the jobs when membership changes; the reminder covers whatever that misses.</summary>
    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(10);

    private bool reminded;

    public async Task<bool> SubmitAsync(string job, JobRequest request)
    {
        using var store = new StoreSession(node.Store, job);
        var found = request.Inputs.Select(input => store.ContainsAsync(StoreKey.OfInput(input.Sha256)));
        if ((await Task.Run(() => Task.WhenAll(found))).Contains(false))
        {
            return false;
        }

        if (node.Options.Clustered && !reminded)
        {
            await this.RegisterOrUpdateReminder("wake", ReminderPeriod, ReminderPeriod);
            reminded = true;
        }

        saved.State.Jobs = [.. saved.State.Jobs.Union([job])];
        saved.State.Unfinished.Add(job);
        await saved.WriteStateAsync();
        await GrainFactory.Job(job).SubmitAsync(request);
        return true;
    }

    public Task<string[]> ListAsync() => Task.FromResult<string[]>([.. saved.State.Jobs]);

    public async Task<long> DeleteAsync(string job)
    {
        await GrainFactory.Job(job).ForgetAsync();
        var kept = saved.State.Jobs.Where(other => other != job).ToHashSet();
        var freed = await node.Store.KeepOnlyAsync(kept);
        saved.State.Jobs.Remove(job);
        saved.State.Unfinished.Remove(job);
        await saved.WriteStateAsync();
        return freed;
    }

    public async Task WakeAsync()
    {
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

    public Task ReceiveReminder(string reminderName, TickStatus status) => WakeAsync();

    /// <summary>
    /// A job's last write may still be waiting for the database, so it is watched a while after it has ended.
    /// </summary>
    private bool IsSettled(JobStatus job) =>
        job.Phase == JobPhase.Unknown || time.GetUtcNow() - job.Ended > 6 * ReminderPeriod;
}
