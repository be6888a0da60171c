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
        if (result.SupportedBoundaries > 0)
        {
            yield return Support(result);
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
        if (result.SupportedBoundaries > 0)
        {
            return Finding.Note($"{cut}.");
        }

        bool? supported = result.Boundaries.Any(boundary => boundary.IsTested) ? false : null;
        return new(FindingKind.Boundary, $"{cut}, but these boundaries are not supported by the data.", supported);
    }

    private static Finding Support(StateResult result)
    {
        var all = result.Boundaries;
        var others = all.Where(boundary => !boundary.IsSupported).Select(boundary => result.Networks.At(boundary.At));
        var text =
            result.SupportedBoundaries == all.Length
                ? "The data support every boundary: each is a change that the subjects share."
                : $"The data support {Number(result.SupportedBoundaries)} of the {Number(all.Length)} boundaries. "
                    + $"At {List(others)} the change is no larger than the subjects' own fluctuations.";
        return new(FindingKind.Boundary, text, Supported: true);
    }
}
