using Polyad.Inputs.Connectivity;
using Polyad.Numerics.States;
using static System.FormattableString;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.States;

/// <summary>How a study of states was done, and what to beware of.</summary>
internal static class StateMethods
{
    public static string Of(StateResult result)
    {
        var model = result.Study.Model;
        var likeness = result.Likeness;
        var unit = result.Networks.InSeconds ? "s" : "samples";
        var mixture = Invariant($"λ = {likeness.TimeWeight}, σ = {likeness.TimeScale} {unit}");
        return Paragraph(
            result.Networks.Method,
            "The channel x channel x time x subject tensor was projected on "
                + $"{Count(model.ChannelRank, "channel vector")} and {Count(likeness.SubjectRank, "subject vector")}.",
            $"The cosines between times were mixed with their closeness ({mixture}) and embedded spectrally "
                + "(Mahyari and Aviyente 2014), and the embedding was cut into "
                + $"{Count(result.States, "contiguous state")} by dynamic programming, with boundaries adjusted to the "
                + "changes of the cosines.",
            result.Boundaries.Any(boundary => boundary.IsTested)
                ? $"They were tested against {Count(BoundaryEvidence.Surrogates, "surrogate")} in which each "
                    + "subject's own fluctuations were shifted in time, and as many in which the subjects were "
                    + "summed with random weights of either sign; the larger p-value counted."
                : null,
            result.Networks.Ends == default ? null : Reach(result.Networks),
            $"A state's map is its stretch of the tensor contracted with its time vector {Number(model.Map[0])} "
                + $"and subject vector {Number(model.Map[1])}."
        );
    }

    public static IEnumerable<string> Warnings(StateResult result)
    {
        if (result.States > 1 && result.Networks.Names.Length == 1)
        {
            yield return "With one subject the boundaries cannot be tested or resampled, so they are not supported by "
                + "any evidence here. Compare them with the cosine matrix.";
        }
        else if (result.SupportedBoundaries == 0 && result.Boundaries.Any(boundary => boundary.IsTested))
        {
            yield return "The boundaries are not supported by the data: subjects who share no change give boundaries "
                + "as strong. Any recording is cut into as many states as are asked for.";
        }

        if (result.Boundaries.Any(boundary => boundary.IsNearAnEnd))
        {
            var remedy =
                result.Study.Transform.Method == PhaseMethod.RidRihaczek
                    ? "Widen epochs.window, or take transform.method = \"hilbert\"."
                    : "Give continuous recordings or longer trials, with an epochs.window well inside them.";
            yield return $"{Reach(result.Networks)} {remedy}";
        }

        foreach (var state in result.TooShortForMap)
        {
            yield return $"{StateFindings.Name(state)} has only {Count(result.Samples(state), "time")}, so its map "
                + "uses its last time vector and not the one in model.map.";
        }
    }

    private static string Reach(NetworkSet networks)
    {
        var ends = networks.Ends;
        var count = ends.Between(networks.Times.Length);
        if (count < 2)
        {
            return "Every time lies within the filter's reach of the trials' ends, so no boundary can be tested.";
        }

        return $"Only the times from {networks.At(ends.AtStart)} to {networks.At(ends.AtStart + count - 1)} "
            + "count in the test, as the others lie within the filter's reach of the trials' ends.";
    }
}
