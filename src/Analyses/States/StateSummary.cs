using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Polyad.Analyses.States;

/// <summary>The fields of summary.json for a study of states.</summary>
internal sealed record StateSummary
{
    [Description("Of the projection on the leading channel and subject vectors.")]
    public required double Fit { get; init; }

    public required StretchSummary[] States { get; init; }

    public required BoundarySummary[] Boundaries { get; init; }

    [Description("In a simulation, the adjusted Rand index of the times' states against the planted ones.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Ari { get; init; }

    [Description("In a simulation, the most samples from a planted boundary to a found one.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? BoundaryError { get; init; }

    public static StateSummary Of(StateResult result) =>
        new()
        {
            Fit = result.Fit,
            States = [.. Enumerable.Range(0, result.States).Select(state => StretchSummary.Of(result, state))],
            Boundaries = [.. result.Boundaries.Select(boundary => BoundarySummary.Of(boundary, result.Networks.Times))],
            Ari = result.Recovery?.Ari,
            BoundaryError = result.Recovery?.BoundaryError,
        };
}

internal sealed record StretchSummary
{
    public required double Start { get; init; }

    [Description("Where the next state starts, or the last time of all.")]
    public required double End { get; init; }

    [Description("The index of its first time.")]
    public required int First { get; init; }

    public required int Samples { get; init; }

    [Description("The channels that have the most of its top edges, and at least two.")]
    public required string[] Hubs { get; init; }

    public static StretchSummary Of(StateResult result, int state)
    {
        var (first, end) = result.Extent(result.Cut.Starts, state);
        return new()
        {
            Start = result.Networks.Times[first],
            End = result.Networks.Times[end],
            First = first,
            Samples = result.Samples(state),
            Hubs = [.. result.Hubs(state).Select(hub => hub.Channel)],
        };
    }
}

internal sealed record BoundarySummary
{
    public required double Time { get; init; }

    [Description("The start of the middle 95% of its places when the subjects are resampled; null without resamples.")]
    public required double? Low { get; init; }

    [Description("The end of that range.")]
    public required double? High { get; init; }

    [Description("It allows for the search and for the number of boundaries. Null where no test could be made.")]
    public required double? PValue { get; init; }

    public required bool Supported { get; init; }

    [Description("Whether it lies within the filter's reach of a trial's end, where none is tested or supported.")]
    public required bool NearEnd { get; init; }

    public static BoundarySummary Of(StateBoundary boundary, double[] times) =>
        new()
        {
            Time = times[boundary.At],
            Low = boundary.Range is var (low, _) ? times[low] : null,
            High = boundary.Range is var (_, high) ? times[high] : null,
            PValue = boundary.IsTested ? boundary.PValue : null,
            Supported = boundary.IsSupported,
            NearEnd = boundary.IsNearAnEnd,
        };
}
