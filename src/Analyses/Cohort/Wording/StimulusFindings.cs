using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Wording;

/// <summary>What follows the stimulus, and what chance alone would give.</summary>
internal static class StimulusFindings
{
    private const int MostClustersNamed = 3;

    public static IEnumerable<Finding> Of(CohortResult result)
    {
        if (result.Stimulus is not { } stimulus)
        {
            return [];
        }

        if (!stimulus.IsTestable)
        {
            var cause = !stimulus.HasEnoughCopies
                ? $"the shortest recording allows only {Words.Count(stimulus.Copies, "shifted copy", "shifted copies")}"
                : "no feature varies within a run, other than as a trend";
            return [new Finding(FindingKind.Stimulus, $"The response to the stimulus could not be tested: {cause}.")];
        }

        var hasClusters =
            stimulus.Responders.Length > 0 && result.Maps.Clusters.Length > 0 && !result.Study.FindsRhythms;
        return
        [
            .. Group(stimulus, result),
            Count(stimulus, result),
            .. hasClusters ? Clusters(result).Select(Finding.Note) : [],
        ];
    }

    private static IEnumerable<Finding> Group(StimulusEvidence stimulus, CohortResult result)
    {
        var sketch = new Sketch(result);
        GroupPair[] ranked =
        [
            .. stimulus.Group.OrderBy(pair => pair.Test.PCorrected).ThenByDescending(pair => Math.Abs(pair.Test.MeanR)),
        ];
        GroupPair[] passed = [.. ranked.Where(pair => pair.Significant)];
        if (passed.Length > 0)
        {
            var claims = passed
                .Take(MostClustersNamed)
                .Select(pair =>
                    $"{sketch.Name(pair.Component)} {(pair.Test.MeanR > 0 ? "rises" : "falls")} with "
                    + $"{stimulus.Features[pair.Feature]} (mean r = {Words.Fixed(pair.Test.MeanR)}, the same sign in "
                    + $"{Words.Number(pair.Test.Agreeing)} of {Words.Count(result.Names.Length, "subject")}, corrected "
                    + $"{Sketch.P(pair.Test.PCorrected)})"
                );
            var more =
                passed.Length > MostClustersNamed
                    ? $" {Words.Number(passed.Length - MostClustersNamed)} more are in the report."
                    : "";
            yield return new(
                FindingKind.Stimulus,
                $"Across subjects, {string.Join("; ", claims)}.{more}",
                Supported: true,
                passed[0].Test.PCorrected
            );
        }
        else if (ranked is [var nearest, ..])
        {
            yield return new(
                FindingKind.Stimulus,
                "No shared component follows the stimulus in the same direction across subjects "
                    + $"(at best, corrected {Sketch.P(nearest.Test.PCorrected)}).",
                Supported: false,
                nearest.Test.PCorrected
            );
        }
    }

    private static Finding Count(StimulusEvidence stimulus, CohortResult result)
    {
        var names = result.Names;
        var count = stimulus.Responders.Length;
        var level = $"p ≤ {Words.Number(stimulus.Settings.Alpha)}";
        if (count == 0)
        {
            return new(
                FindingKind.Stimulus,
                $"No time course follows the stimulus significantly in any subject ({level}). "
                    + "That does not show that there is no response.",
                Supported: false,
                PValue: 1
            );
        }

        var who = count < names.Length ? $" ({Words.List(stimulus.Responders.Select(subject => names[subject]))})" : "";
        var found = $"In {Words.Number(count)} of {Words.Count(names.Length, "subject")}{who} a time course";
        var own = stimulus.OwnResponders(result.Components.Length).Length is > 0 and var alone
            ? $" In {Words.Count(alone, "subject")} it is a component of the subject's own, and no shared one."
            : "";
        if (stimulus.Settings.Correction != Correction.Max)
        {
            var passed =
                $"{Words.Number(stimulus.Pairs.Count(pair => pair.Significant))} of "
                + $"{Words.Count(stimulus.Pairs.Length, "pair")}";
            var chance =
                stimulus.Settings.Correction == Correction.None
                    ? $"the uncorrected threshold ({level}): {passed} do, where chance alone would pass about "
                        + $"{Words.Number(stimulus.ExpectedByChance, 2)}"
                    : $"the threshold of one feature ({level}), which is not corrected over features";
            return new(
                FindingKind.Stimulus,
                $"{found} passes {chance}. That count was not tested: set stimulus.correction = \"max\" before "
                    + $"taking any of them as a response.{own}"
            );
        }

        var probability = stimulus.CountPValue < 0.001 ? "below 0.001" : Words.Number(stimulus.CountPValue, 2);
        var verdict = stimulus.CountIsSignificant ? "." : ", so this is no evidence of a response in the group.";
        var text =
            $"{found} follows the stimulus significantly ({level}, corrected within each subject). "
            + $"Chance alone would give that with probability {probability}{verdict}{own}";
        return new(FindingKind.Stimulus, text, stimulus.CountIsSignificant, stimulus.CountPValue);
    }

    private static IEnumerable<string> Clusters(CohortResult result)
    {
        var sketch = new Sketch(result);
        var ofInterest = result.Maps.Clusters.Index().Where(cluster => cluster.Item.OfInterest).ToArray();
        var isBorneOut = result.Stimulus!.CountIsSignificant || result.Stimulus.Group.Any(pair => pair.Significant);
        var caveat = isBorneOut ? "" : " That is the paper's rule and no test, and the tests above do not support it.";
        if (ofInterest.Length == 0)
        {
            var most = result.Maps.Clusters.Max(cluster => cluster.Subjects.Length);
            return
            [
                "No cluster of shared maps follows the stimulus in more than half of the subjects, so none is of "
                    + $"interest. The most that any reaches is {Words.Count(most, "subject")}.",
            ];
        }

        if (ofInterest.Length > MostClustersNamed)
        {
            var places = Words.List(ofInterest.Select(cluster => sketch.Place(cluster.Item.Map)));
            return
            [
                $"{Words.Count(ofInterest.Length, "cluster")} of shared maps follow the stimulus in more than half of "
                    + $"the subjects. They peak at {places}.{caveat}",
            ];
        }

        return ofInterest.Select(cluster =>
            $"Cluster {Words.Number(cluster.Index)}, {Band(cluster.Item, result)}at {sketch.Place(cluster.Item.Map)}, "
            + $"is of interest: it follows the stimulus in {Words.Number(cluster.Item.Subjects.Length)} of "
            + $"{Words.Count(result.Names.Length, "subject")} ({sketch.Evidence(cluster.Item.Components)}).{caveat}"
        );
    }

    private static string Band(MapCluster cluster, CohortResult result)
    {
        var bands = cluster
            .Components.Select(component => result.Components[component].Band)
            .Where(band => band.Length > 0);
        return Words.List(bands.Distinct()) is { Length: > 0 } named ? named + " " : "";
    }
}
