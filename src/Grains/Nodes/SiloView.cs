using Polyad.Grains.Interfaces.Work;

namespace Polyad.Grains.Nodes;

/// <summary>The cluster as one silo saw it at one moment.</summary>
/// <param name="Others">Those that answered, of any release.</param>
/// <param name="Lost">Those that went so recently that a replacement may be on the way.</param>
/// <param name="IsComplete">Whether every member is among those.</param>
internal sealed record SiloView(NodeLoad Own, NodeLoad[] Others, NodeLoad[] Lost, bool IsComplete)
{
    public static readonly TimeSpan LongestOutage = TimeSpan.FromHours(1);

    /// <summary>Long enough for a silo that has the store back to be seen.</summary>
    private static readonly TimeSpan LongestRefusal = TimeSpan.FromSeconds(10);

    /// <summary>Those that this silo's jobs can give work to, itself first.</summary>
    public NodeLoad[] Usable { get; } =
    [.. Others.Prepend(Own).Where(silo => silo.TakesWork && silo.Release == Own.Release)];

    /// <summary>All that have room now or may soon: a job goes on after a restart or an upgrade.</summary>
    public NodeLoad[] Possible => [Own, .. Others, .. Lost];

    public bool AnotherHasStore => Others.Any(silo => silo.TakesWork);

    /// <summary>
    /// How long a job waits while this silo lacks the store. If all are refused, waiting will not help.
    /// </summary>
    public TimeSpan StorePatience =>
        Own.Trouble is { IsOutage: false } && !AnotherHasStore ? LongestRefusal : LongestOutage;
}
