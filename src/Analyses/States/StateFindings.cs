using Polyad.Analyses.Results;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.States;

/// <summary>What a study of states found, in words.</summary>
internal static class StateFindings
{
    private const int MostBoundariesNamed = 10;

    public static IEnumerable<Finding> Of(StateResult result)
    {
        yield return result.States == 1 ? OneState(result) : Cut(result);
        foreach (var boundary in result.Boundaries.OrderByDescending(boundary => boundary.IsSupported))
        {
            yield return Verdict(boundary, result.Networks.At(boundary.At));
        }

        if (result.Recovery is { Planted.Length: > 1 } recovery)
        {
            yield return Finding.Note(
                $"Every planted boundary has a found one within {Count(recovery.BoundaryError, "sample")}; "
                    + $"the adjusted Rand index of the times is {Number(recovery.Ari)}."
            );
        }
    }

    public static string Name(int state) => $"State {Number(state)}";

    private static Finding OneState(StateResult result) =>
        Finding.Note(
            result.Study.Model.States.IsAuto()
                ? "There is one state: no change stands out from the noise, "
                    + "so boundaries are not supported by the data."
                : "There is one state, as asked."
        );

    private static Finding Cut(StateResult result)
    {
        var places = List(result.Boundaries.Select(boundary => result.Networks.At(boundary.At)), MostBoundariesNamed);
        var cut = $"The time is cut into {Count(result.States, "state")}, at {places}";
        var all = result.Boundaries.Length;
        return Finding.Note(
            result.SupportedBoundaries switch
            {
                0 => $"{cut}, but these boundaries are not supported by the data.",
                var some when some < all => $"{cut}. The data support {Number(some)} of the {Number(all)} boundaries.",
                _ => $"{cut}. The data support every boundary.",
            }
        );
    }

    private static Finding Verdict(StateBoundary boundary, string time)
    {
        if (boundary.IsNearAnEnd)
        {
            var confounded =
                $"The cut at {time} is not supported: it lies within the filter's reach of the trials' end, "
                + "where filtering alone changes the networks.";
            return new(FindingKind.Boundary, confounded, Supported: false);
        }

        if (!boundary.IsTested)
        {
            return new(FindingKind.Boundary, $"The cut at {time} was not tested, as that takes two subjects or more.");
        }

        var p = $"(p = {Number(boundary.PValue)})";
        var text = boundary.IsSupported
            ? $"At {time} the network changes in a way that the subjects share {p}."
            : $"The cut at {time} is not supported: the change is no larger than the subjects' own fluctuations {p}.";
        return new(FindingKind.Boundary, text, boundary.IsSupported, boundary.PValue);
    }
}
