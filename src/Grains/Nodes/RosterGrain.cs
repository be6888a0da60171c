using Orleans.Concurrency;
using Orleans.Storage;
using Polyad.Grains.Interfaces.Work;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Nodes;

/// <param name="LostAt">Null while it answers.</param>
[GenerateSerializer, Immutable, Alias("KnownSilo")]
internal sealed record KnownSilo([property: Id(0)] NodeLoad Load, [property: Id(1)] DateTimeOffset? LostAt);

/// <summary>
/// Kept so that, after all silos were lost, a job still waits for the large one that has yet to return.
/// </summary>
[GenerateSerializer, Alias("RosterState")]
internal sealed class RosterState
{
    [Id(0)]
    public KnownSilo[] Silos { get; set; } = [];
}

[GrainType("roster"), Reentrant]
internal sealed class RosterGrain(
    [PersistentState("roster")] IPersistentState<RosterState> saved,
    Node node,
    IClusterMembershipService membership,
    TimeProvider time
) : Grain, IRosterGrain
{
    /// <summary>Walking a large folder is slow, and may take no more than this share of the time.</summary>
    private const double MeasuringShare = 0.02;

    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MeasuringPause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ReplacementTime = TimeSpan.FromMinutes(5);

    private readonly Dictionary<SiloAddress, INodeGrain> spokesmen = [];
    private Task asking = Task.CompletedTask;
    private Task saving = Task.CompletedTask;
    private Task measuring = Task.CompletedTask;
    private MembershipVersion? version;
    private long askedAt;
    private bool unsaved;
    private DateTimeOffset nextMeasurement;
    private StoreSize? size;

    public async Task<Census> CensusAsync()
    {
        var members = membership.CurrentSnapshot;
        if (members.Version != version || (asking.IsCompleted && time.GetElapsedTime(askedAt) > Freshness))
        {
            version = members.Version;
            askedAt = time.GetTimestamp();
            asking = AskAllAsync(members);
        }

        if (measuring.IsCompleted && time.GetUtcNow() > nextMeasurement)
        {
            measuring = MeasureAsync();
        }

        await asking;
        var silos = saved.State.Silos.ToLookup(silo => silo.LostAt is null, silo => silo.Load);
        return new Census([.. silos[true]], [.. silos[false]], size);
    }

    private async Task AskAllAsync(ClusterMembershipSnapshot members)
    {
        var active = members
            .Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress)
            .Order()
            .ToArray();
        var present = (await Task.WhenAll(active.Select(AskAsync))).OfType<NodeLoad>().ToArray();
        if (members.Version != version)
        {
            // A later round has begun, and knows better.
            return;
        }

        var now = time.GetUtcNow();
        var before = saved.State.Silos;
        var lost = before
            .ExceptBy(present.Select(load => load.Silo), silo => silo.Load.Silo)
            .Select(silo => silo with { LostAt = silo.LostAt ?? now })
            .Where(silo => now - silo.LostAt < ReplacementTime);
        saved.State.Silos = [.. present.Select(load => new KnownSilo(load, null)), .. lost];
        foreach (var gone in spokesmen.Keys.Except(active).ToArray())
        {
            spokesmen.Remove(gone);
        }

        unsaved |= !before.Select(Presence).SequenceEqual(saved.State.Silos.Select(Presence));
        if (unsaved && saving.IsCompleted)
        {
            saving = SaveAsync();
        }

        static (SiloAddress, DateTimeOffset?) Presence(KnownSilo silo) => (silo.Load.Silo, silo.LostAt);
    }

    private async Task<NodeLoad?> AskAsync(SiloAddress silo)
    {
        try
        {
            spokesmen.TryAdd(silo, GrainFactory.GetGrain<INodeGrain>(Guid.NewGuid()));
            if (await ClusterView.CallOn(silo, spokesmen[silo].LoadAsync) is var load && load.Silo.Equals(silo))
            {
                return load;
            }
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            // It is left out until it answers.
        }

        // A silo that has only just joined may not get the grain, and Orleans would keep sending that grain's calls to
        // the wrong one.
        spokesmen.Remove(silo);
        return null;
    }

    /// <summary>No census waits for the database.</summary>
    private async Task SaveAsync()
    {
        unsaved = false;
        try
        {
            await saved.WriteStateAsync();
        }
        catch (InconsistentStateException)
        {
            DeactivateOnIdle();
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            unsaved = true;
        }
    }

    private async Task MeasureAsync()
    {
        var started = time.GetUtcNow();
        try
        {
            size = node.Health.Trouble is null ? new StoreSize(await node.Store.MeasureAsync(), started) : size;
            var pause = (time.GetUtcNow() - started) / MeasuringShare;
            nextMeasurement = started + (pause > MeasuringPause ? pause : MeasuringPause);
        }
        catch (Exception exception) when (exception.MayBeOfStore())
        {
            nextMeasurement = time.GetUtcNow() + MeasuringPause;
        }
    }
}
