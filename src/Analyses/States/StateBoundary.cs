using Polyad.Analyses.Results;
using Polyad.Inputs.Connectivity;

namespace Polyad.Analyses.States;

/// <summary>Where one state gives way to the next, as indices of time.</summary>
/// <param name="PValue">NaN where no test could be made.</param>
/// <param name="Range">The middle 95% of its places in the resamples; null without any.</param>
internal sealed record StateBoundary(int At, double PValue, (int Low, int High)? Range)
{
    /// <summary>One in this many places lies beyond each end of a range.</summary>
    private const int OneInTail = 40;

    /// <summary>
    /// Whether it lies within the filter's reach of a trial's end, where the filter itself makes a change.
    /// </summary>
    public bool IsNearAnEnd { get; init; }

    public bool IsTested => !double.IsNaN(PValue);

    public bool IsSupported => PValue <= Finding.Level;

    /// <param name="resampled">[resample][state], as <paramref name="starts"/> is.</param>
    public static StateBoundary[] Of(NetworkSet networks, int[] starts, double[] pValues, int[][] resampled)
    {
        return [.. Enumerable.Range(1, starts.Length - 1).Select(Before)];

        StateBoundary Before(int state) =>
            new(starts[state], pValues[state - 1], RangeOf(resampled, state))
            {
                IsNearAnEnd = !networks.Ends.Clears(starts[state], networks.Times.Length),
            };
    }

    private static (int Low, int High)? RangeOf(int[][] resampled, int state)
    {
        int[] places = [.. resampled.Select(starts => starts[state]).Order()];
        var tail = places.Length / OneInTail;
        return places.Length == 0 ? null : (places[tail], places[^(tail + 1)]);
    }
}
