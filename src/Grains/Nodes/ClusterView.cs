using Orleans.Runtime.Placement;
using Polyad.Grains.Interfaces.Work;

namespace Polyad.Grains.Nodes;

/// <summary>
/// What this silo knows of the others. It asks the roster, and goes by its last answer while that is away.
/// </summary>
internal sealed class ClusterView(
    Node node,
    IGrainFactory grains,
    IClusterMembershipService membership,
    TimeProvider time
)
{
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Task asking = Task.CompletedTask;
    private Task askingAfterChange = Task.CompletedTask;
    private MembershipVersion? version;
    private long askedAt;

    public Census Census { get; private set; } = new([], [], null);

    /// <summary>Without asking anyone.</summary>
    public SiloView LastSeen
    {
        get
        {
            var members = membership.CurrentSnapshot;
            var census = Census;
            var others = census.Present.Where(silo => !silo.Silo.Equals(node.Address)).ToLookup(IsActive);
            var known = census.Present.Concat(census.Lost).Select(silo => silo.Silo).ToHashSet();
            var complete = members.Members.Values.All(member =>
                member.Status != SiloStatus.Active || known.Contains(member.SiloAddress)
            );
            return new SiloView(
                node.Load,
                [.. others[true]],
                [.. census.Lost, .. others[false]],
                complete || !node.Options.Clustered
            );

            bool IsActive(NodeLoad silo) => members.GetSiloStatus(silo.Silo) == SiloStatus.Active;
        }
    }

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

    /// <summary>It waits for the roster only when silos have come or gone.</summary>
    public async Task<SiloView> LookAsync()
    {
        if (node.Options.Clustered)
        {
            await Refresh().ConfigureAwait(false);
        }

        return LastSeen;
    }

    private Task Refresh()
    {
        lock (gate)
        {
            var current = membership.CurrentSnapshot.Version;
            if (current != version || (asking.IsCompleted && time.GetElapsedTime(askedAt) > Freshness))
            {
                asking = Task.Run(AskAsync);
                askingAfterChange = current != version ? asking : askingAfterChange;
                version = current;
                askedAt = time.GetTimestamp();
            }

            return askingAfterChange;
        }
    }

    private async Task AskAsync()
    {
        try
        {
            Census = await grains.GetGrain<IRosterGrain>("silo-roster").CensusAsync();
        }
        catch (Exception exception) when (exception.IsTransient() || exception is OperationCanceledException)
        {
            // Its silo is being lost. It will answer from another.
        }
    }
}
