using Polyad.Inputs.Connectivity;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;

namespace Polyad.Analyses.States;

internal sealed record StateResult
{
    private const int MostHubs = 5;

    public required StatesStudy Study { get; init; }

    public required NetworkSet Networks { get; init; }

    public required Likeness Likeness { get; init; }

    public required StateCount Count { get; init; }

    public required StateCut Cut { get; init; }

    public required TimeSimilarity Similarity { get; init; }

    public required StateBoundary[] Boundaries { get; init; }

    public required StateMap[] Maps { get; init; }

    /// <summary>
    /// For each state, how its edges differ from the other states; none unless the maps are mean networks.
    /// </summary>
    public required double[][] Contrasts { get; init; }

    /// <summary>Of the projection.</summary>
    public required double Fit { get; init; }

    /// <summary>Null without a simulation.</summary>
    public required StateRecovery? Recovery { get; init; }

    public int States => Cut.Starts.Length;

    public int SupportedBoundaries => Boundaries.Count(boundary => boundary.IsSupported);

    /// <summary>The states that have fewer time vectors than the map asks for.</summary>
    public IEnumerable<int> TooShortForMap =>
        Enumerable.Range(0, States).Where(state => Samples(state) < Study.Model.Map[0]);

    /// <summary>
    /// A state's first time, and the time at which it gives way: the next one's first, or the last of all.
    /// </summary>
    public (int Start, int End) Extent(int[] starts, int state) =>
        (starts[state], state + 1 < starts.Length ? starts[state + 1] : Networks.Times.Length - 1);

    public int Samples(int state) =>
        (state + 1 < Cut.Starts.Length ? Cut.Starts[state + 1] : Networks.Times.Length) - Cut.Starts[state];

    public int[] TopEdges(int state) => Strongest(Maps[state].Edges);

    public int[] Strongest(double[] weights) =>
        StateTucker.Strongest(weights, Study.Model.TopCount(Networks.EdgeCount));

    /// <summary>The channels that the top edges touch, those with the most first.</summary>
    public (string Channel, int Degree)[] Degrees(int state) => Networks.Degrees(TopEdges(state));

    public (string Channel, int Degree)[] Hubs(int state) =>
        [.. Degrees(state).Where(node => node.Degree > 1).Take(MostHubs)];
}

/// <summary>How well planted states came back.</summary>
/// <param name="Ari">The adjusted Rand index of the times' states.</param>
/// <param name="BoundaryError">The most samples from a planted boundary to a found one.</param>
internal sealed record StateRecovery(int[] Planted, double Ari, int BoundaryError)
{
    public static StateRecovery Of(int[] planted, int[] found, int times)
    {
        var agreement = AdjustedRand.Index(Segmentation.Labels(found, times), Segmentation.Labels(planted, times));
        return new(planted, agreement, planted.Max(start => found.Min(other => Math.Abs(other - start))));
    }
}
