using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Wording;

/// <summary>What came back from run to run, and of a known truth.</summary>
internal static class CheckFindings
{
    private const int MostPlaces = 4;

    public static IEnumerable<Finding> Of(CohortResult result)
    {
        if (result.Stability is { } stability)
        {
            yield return Finding.Note(Reproduced(stability, result));
            if (result.Stimulus is not null)
            {
                yield return Finding.Note(Recurring(stability, new Sketch(result)));
            }
        }

        if (result.Recovery is { } recovery)
        {
            yield return Finding.Note(Recovered(recovery, result));
        }
    }

    private static string Reproduced(Stability stability, CohortResult result)
    {
        var compared = result.Similarities();
        var halves = "";
        if (result.SplitHalf is { } agreement)
        {
            var ofFewer =
                agreement.Length < compared.Length
                    ? $" of the {Words.Number(agreement.Length)} shared on both axes"
                    : "";
            halves =
                $", and {Words.Number(Stability.CountReproduced(agreement))}{ofFewer} in separate halves of the cohort";
        }

        var all = Words.Count(compared.Length, result.Components.Length > 0 ? "shared component" : "component");
        return $"Of {all}, {Words.Number(Stability.CountReproduced(compared))} came back across "
            + $"{Words.Count(stability.Runs.Length, "run")} from new starts{halves} "
            + $"(mean congruence of at least {Words.Number(Stability.Reproduced)}).";
    }

    private static string Recurring(Stability stability, Sketch sketch)
    {
        var runs = Words.Count(stability.Runs.Length, "run");
        var places = stability.Clusters.Select(cluster =>
            $"at {sketch.Place(cluster.Map)} in {Words.Number(cluster.Occurrences.Length)} of {runs}"
        );
        var clusters =
            stability.Clusters.Length > 0
                ? $"There is a cluster of interest {Words.List(places, MostPlaces)}."
                : $"None of the {runs} has a cluster of interest.";
        int[] responders = [.. stability.Runs.Select(run => run.Responders)];
        return responders.Min() == responders.Max()
            ? clusters
            : $"{clusters} The number of subjects with a significant time course depends on the run: "
                + $"{Words.Range(responders)}.";
    }

    private static string Recovered(Recovery recovery, CohortResult result)
    {
        var verdict =
            $"were recovered with a mean congruence of {Words.Fixed(recovery.Congruence, 3)}, where 1 is perfect";
        if (result.Study.Simulate is null)
        {
            var parts = Words.List(recovery.Parts.Select(part => $"{part.Name} {Words.Fixed(part.Congruence, 3)}"));
            return $"The known rhythms {verdict}: {parts}.";
        }

        var worst = Words.Fixed(recovery.Parts.Min(part => part.Congruence), 3);
        var overall = result.ResponseOccurrences() is { } runs
            ? $" in the kept run, and is one in {Words.Number(runs)} of "
                + $"{Words.Count(result.Stability!.Runs.Length, "run")}"
            : "";
        var response = result.ResponseFound() switch
        {
            true => $" The planted response is a cluster of interest{overall}.",
            false => $" The planted response is not a cluster of interest{overall}.",
            null => "",
        };
        return $"The planted components {verdict}: the worst subject has {worst}.{response}";
    }
}
