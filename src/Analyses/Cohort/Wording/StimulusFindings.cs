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

        var hasClusters = stimulus.Responders.Length > 0 && result.Maps.Clusters.Length > 0;
        return [Count(stimulus, result.Names), .. hasClusters ? Clusters(result).Select(Finding.Note) : []];
    }

    private static Finding Count(StimulusEvidence stimulus, string[] names)
    {
        var count = stimulus.Responders.Length;
        var level = $"p ≤ {Words.Number(stimulus.Settings.Alpha)}";
        if (count == 0)
        {
            return new(
                FindingKind.Stimulus,
                $"No time course follows the stimulus significantly in any subject ({level}). "
                    + "That does not show that there is no response.",
                Supported: false
            );
        }

        var who = count < names.Length ? $" ({Words.List(stimulus.Responders.Select(subject => names[subject]))})" : "";
        var found = $"In {Words.Number(count)} of {Words.Count(names.Length, "subject")}{who} a time course";
        if (stimulus.Settings.Correction == Correction.None)
        {
            return new(
                FindingKind.Stimulus,
                $"{found} passes the uncorrected threshold ({level}): "
                    + $"{Words.Number(stimulus.Pairs.Count(pair => pair.Significant))} of {Words.Count(stimulus.Pairs.Length, "pair")} do, "
                    + $"where chance alone would pass about {Words.Number(stimulus.ExpectedByChance, 2)}. "
                    + "Set stimulus.correction = \"max\" before taking any of them as a response."
            );
        }

        var chance = stimulus.CountPValue < 0.001 ? "below 0.001" : Words.Number(stimulus.CountPValue, 2);
        var text =
            $"{found} follows the stimulus significantly ({level}, corrected within each subject). "
            + $"Chance alone would give that many subjects with probability {chance}"
            + (stimulus.CountIsSignificant ? "." : ", so this is no evidence of a response in the group.");
        return new(FindingKind.Stimulus, text, stimulus.CountIsSignificant, stimulus.CountPValue);
    }

    private static IEnumerable<string> Clusters(CohortResult result)
    {
        var sketch = new Sketch(result);
        var ofInterest = result.Maps.Clusters.Index().Where(cluster => cluster.Item.OfInterest).ToArray();
        var caveat =
            result.Stimulus!.Settings.Correction == Correction.None
                ? " At uncorrected thresholds chance alone can do that."
                : "";
        if (ofInterest.Length == 0)
        {
            var most = result.Maps.Clusters.Max(cluster => cluster.Subjects.Length);
            return
            [
                "No cluster of shared maps follows the stimulus in more than half of the subjects, so none is of interest. "
                    + $"The most that any reaches is {Words.Count(most, "subject")}.",
            ];
        }

        if (ofInterest.Length > MostClustersNamed)
        {
            var places = Words.List(ofInterest.Select(cluster => sketch.Place(cluster.Item.Map)));
            return
            [
                $"{Words.Count(ofInterest.Length, "cluster")} of shared maps follow the stimulus in more than half of the subjects. "
                    + $"They peak at {places}.{caveat}",
            ];
        }

        return ofInterest.Select(cluster =>
            $"Cluster {Words.Number(cluster.Index)}, {Band(result.Activities[cluster.Index].BandCounts)}at {sketch.Place(cluster.Item.Map)}, "
            + $"is of interest: it follows the stimulus in {Words.Number(cluster.Item.Subjects.Length)} of "
            + $"{Words.Count(result.Names.Length, "subject")} ({sketch.Evidence(cluster.Item.Components)}).{caveat}"
        );
    }

    private static string Band(int[] counts)
    {
        var most = counts.DefaultIfEmpty().Max();
        var often = most < counts.Sum() ? "most often " : "";
        return most == 0 ? "" : $"{often}{Bands.Names[Array.IndexOf(counts, most)]} ";
    }
}
