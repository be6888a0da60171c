using System.Collections.Concurrent;
using Orleans.Runtime.Placement;
using Polyad.Grains.Interfaces.Work;

namespace Polyad.Grains.Nodes;

/// <summary>The silos that can take work, as this silo last saw them.</summary>
internal sealed class ClusterView(
    Node node,
    IGrainFactory grains,
    IClusterMembershipService membership,
    TimeProvider time
)
{
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReplacementTime = TimeSpan.FromMinutes(5);

    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<SiloAddress, INodeGrain> spokesmen = new();
    private Task<NodeLoad[]>? others;
    private MembershipVersion version;
    private long askedAt;
    private long? lastLoss;
    private HashSet<SiloAddress> absent = [];

    /// <summary>Whether a silo went missing so recently that its replacement may be on the way.</summary>
    public bool MayRegrow => lastLoss is { } loss && time.GetElapsedTime(loss) < ReplacementTime;

    /// <summary>
    /// Makes a call that activates its grain on the given silo. The hint is cleared at once, as it would spread to
    /// further calls.
    /// </summary>
    public static Task<T> CallOn<T>(SiloAddress silo, Func<Task<T>> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            return call();
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }

    public bool IsDead(SiloAddress silo) => membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Dead;

    /// <summary>Those that answer and are not leaving, this one first.</summary>
    public async Task<NodeLoad[]> AvailableAsync()
    {
        Task<NodeLoad[]> asking;
        lock (gate)
        {
            var snapshot = membership.CurrentSnapshot;
            if (
                others is null
                || snapshot.Version != version
                || (others.IsCompleted && time.GetElapsedTime(askedAt) > Freshness)
            )
            {
                others = Task.Run(() => AskAsync(snapshot));
                version = snapshot.Version;
                askedAt = time.GetTimestamp();
            }

            asking = others;
        }

        return [.. (await asking.ConfigureAwait(false)).Prepend(node.Load).Where(load => !load.Leaving)];
    }

    private async Task<NodeLoad[]> AskAsync(ClusterMembershipSnapshot snapshot)
    {
        var silos = snapshot
            .Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress);
        var loads = await Task.WhenAll(silos.Where(silo => !silo.Equals(node.Load.Silo)).Order().Select(AskAsync))
            .ConfigureAwait(false);
        var working = loads.OfType<NodeLoad>().Append(node.Load).Where(load => !load.Leaving).Select(load => load.Silo);
        var missing = snapshot.Members.Keys.Except(working).ToHashSet();
        if (!missing.IsSubsetOf(absent))
        {
            lastLoss = time.GetTimestamp();
        }

        absent = missing;
        return [.. loads.OfType<NodeLoad>()];
    }

    private async Task<NodeLoad?> AskAsync(SiloAddress silo)
    {
        try
        {
            var grain = spokesmen.GetOrAdd(silo, _ => grains.GetGrain<INodeGrain>(Guid.NewGuid()));
            if (await CallOn(silo, grain.LoadAsync).ConfigureAwait(false) is var load && load.Silo.Equals(silo))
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
        spokesmen.TryRemove(silo, out _);
        return null;
    }
}
