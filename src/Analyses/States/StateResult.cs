using Polyad.Inputs.Connectivity;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;

namespace Polyad.Analyses.States;

internal sealed record StateResult(
    StatesStudy Study,
    NetworkSet Networks,
    Likeness Likeness,
    StateCount Count,
    StateCut Cut,
    TimeSimilarity Similarity,
    StateBoundary[] Boundaries,
    StateMap[] Maps,
    OrderedDictionary<string, double> Scores
)
{
    private const int MostHubs = 5;

    /// <summary>
    /// A state's first time, and the time at which it gives way: the next one's first, or the last of all.
    /// </summary>
    public (int Start, int End) Extent(int[] starts, int state) =>
        (starts[state], state + 1 < starts.Length ? starts[state + 1] : Networks.Times.Length - 1);

    public int Samples(int state) =>
        (state + 1 < Cut.Starts.Length ? Cut.Starts[state + 1] : Networks.Times.Length) - Cut.Starts[state];

    public int[] TopEdges(int state) =>
        StateTucker.Strongest(Maps[state].Edges, Study.Model.TopCount(Networks.EdgeCount));

    /// <summary>The channels that the top edges touch, those with the most first.</summary>
    public (string Channel, int Degree)[] Degrees(int state) =>
        [
            .. Networks
                .Channels.Zip(Edges.Degrees(TopEdges(state), Networks.Channels.Length), (channel, degree) =>
                    (Channel: channel.Name, Degree: degree)
                )
                .Where(node => node.Degree > 0)
                .OrderByDescending(node => node.Degree),
        ];

    public (string Channel, int Degree)[] Hubs(int state) =>
        [.. Degrees(state).Where(node => node.Degree > 1).Take(MostHubs)];
}

/// <summary>Where one state gives way to the next, as indices of time.</summary>
/// <param name="Range">The middle 95% of its places in the resamples; null without any.</param>
internal sealed record StateBoundary(int At, double PValue, (int Low, int High)? Range)
{
    public bool IsSupported => PValue <= BoundaryEvidence.Alpha;

    /// <param name="resampled">[resample][state], as <paramref name="starts"/> is.</param>
    public static StateBoundary[] Of(int[] starts, double[] pValues, int[][] resampled) =>
        [
            .. pValues.Select(
                (p, index) =>
                {
                    int[] places = [.. resampled.Select(cut => cut[index + 1]).Order()];
                    var tail = places.Length / 40;
                    return new StateBoundary(
                        starts[index + 1],
                        p,
                        places.Length == 0 ? null : (places[tail], places[^(tail + 1)])
                    );
                }
            ),
        ];
}
