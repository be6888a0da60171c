using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Rhythms;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Analyses.Results;
using Polyad.Numerics.Rhythms;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>What was done, in words that a user can adapt for a paper.</summary>
internal static class MethodsParagraph
{
    private const string FreedmanLane =
        "Freedman D, Lane D (1983). A nonstochastic interpretation of reported significance levels. "
        + "Journal of Business and Economic Statistics 1, 292–298.";

    public static void Write(CohortResult result, Report report)
    {
        var decomposition = result switch
        {
            { Study.Model.From: not null } => Fixed(result),
            { Search: { } search } => Rhythms(result, search),
            _ => Paper(result),
        };
        string[] sentences =
        [
            result.Data.Subjects[0].Tensor.Method,
            .. decomposition,
            .. Peaks(result),
            .. Contrasts(result),
            .. Stimulus(result),
            .. Repeats(result),
        ];
        string[] references =
        [
            References.FdcNtd,
            References.Hals,
            .. result.Contrasts.Length > 0 ? [FreedmanLane] : Array.Empty<string>(),
        ];
        report.Describe(Words.Paragraph(sentences), references);
    }

    private static IEnumerable<string> Fixed(CohortResult result) =>
        [
            $"The maps and spectra of {Words.Count(result.Components.Length, "component")}, found in an earlier sample "
                + "by coupled nonnegative tensor decomposition (Wang et al. 2020), were held fixed. Their time courses "
                + $"in these {Words.Count(result.Names.Length, "subject")} were found by nonnegative least squares "
                + "(Cichocki and Phan 2009).",
        ];

    private static IEnumerable<string> Rhythms(CohortResult result, RhythmSearch search)
    {
        var blurred = result.Data.Frequencies is null
            ? ""
            : $"smoothed by {Words.Percent(FrequencyBlur.Width)} of the frequency, multiplied by frequency, ";
        yield return $"For the decomposition, power was averaged over stretches of at least 4 s, {blurred}and turned "
            + "into magnitude. Frames, stretches and runs were limited to 1.5 times the median magnitude, and every "
            + "subject was given equal weight.";
        yield return $"The tensors of {Words.Count(result.Names.Length, "subject")} were decomposed together, blind to "
            + "the design, by coupled nonnegative tensor decomposition (Wang et al. 2020) with every map and spectrum "
            + "shared, using hierarchical alternating least squares (Cichocki and Phan 2009) from "
            + $"{Words.Starts(result.Study.Model.StartCount())}.";
        yield return search.Trials.Any(trial => trial.Replicates)
            ? $"The rank, {Words.Number(search.Rank)}, was the largest at which the worst component's congruence "
                + $"between random halves of the subjects had a median of at least {Words.Number(RankTrial.Enough)} "
                + $"over {Words.Count(RhythmRank.Splits, "split")}."
            : $"The rank was {Words.Number(search.Rank)}.";
        yield return $"Components whose maps correlated at {Words.Number(Slices.SameMap)} or more and whose peaks lay "
            + $"within a factor of {Words.Number(Slices.NeighbouringPeaks)} were joined, which left "
            + $"{Words.Number(result.Components.Length)}.";
        if (result.SplitHalf is not null)
        {
            yield return "Replication is the mean congruence of map and spectrum over "
                + $"{Words.Number(RhythmRank.Splits)} further splits.";
        }
    }

    private static IEnumerable<string> Paper(CohortResult result)
    {
        var model = result.Study.Model;
        var size = result.Size;
        var scaled = model.Scale == SubjectScale.Subject ? ", each scaled to unit norm," : "";
        var extrapolated = model.Accelerate ? " and extrapolation between sweeps" : "";
        yield return $"The channel x frequency x time tensors of {Words.Count(result.Names.Length, "subject")}{scaled} "
            + "were decomposed together by fast double-coupled nonnegative tensor decomposition (Wang et al. 2020), "
            + $"with hierarchical alternating least squares (Cichocki and Phan 2009){extrapolated}.";
        var ranked = size.RankEvidence is null ? "" : ", after R-dimensional minimum description length";
        var counted = size.SharedEvidence is null
            ? ""
            : ", the mean numbers that correlated at 0.7 or more between two subjects' separate fits";
        yield return $"A subject had {Words.Range(size.Ranks)} components{ranked}; "
            + $"{Words.Count(size.Shared.Channel, "map")} and "
            + $"{Words.Count(size.Shared.Frequency, "spectrum", "spectra")} were common to all{counted}.";
        var converged =
            model.Tolerance > 0
                ? $"when it changed by less than {Words.Number(model.Tolerance)} a sweep over ten sweeps, or "
                : "";
        yield return $"A fit ended {converged}after {Words.Count(model.MaxIterations, "sweep")}.";
        if (model.StartCount() > 1)
        {
            yield return $"The best of {Words.Count(model.StartCount(), "random start")} was taken.";
        }

        if (size.Shared.Channel > 0)
        {
            yield return "Shared maps were clustered by complete linkage on their correlations.";
        }
    }

    private static IEnumerable<string> Peaks(CohortResult result)
    {
        if (result.Components.Any(component => component.Peak is not null))
        {
            yield return "A component was called a rhythm if, under its map, power at its frequency exceeded that at "
                + "both flanks, and the 1/f line through them by a quarter (t tests over stretches of time, "
                + "Bonferroni-corrected).";
        }
    }

    private static IEnumerable<string> Contrasts(CohortResult result)
    {
        if (result.Contrasts.Length == 0)
        {
            yield break;
        }

        var plans = result.Contrasts.Select(contrast => contrast.Plan).ToArray();
        yield return "Each subject's root mean square amplitude of each shared component was found by nonnegative "
            + "least squares on the unweighted power of the frames of each condition.";
        var questions = plans.Select(plan =>
            $"{DesignWords.Question(plan)} (n = {Words.Number(plan.Subjects.Length)})"
        );
        yield return $"We tested {string.Join("; ", questions)}.";
        yield return "Amplitudes were tested as logarithms, by two-sided statistics that allow unequal variances "
            + "(paired t, Welch's t and F, or HC2 standard errors), against "
            + $"{Words.Range(plans.Select(plan => plan.Settings.Permutations))} permutations or sign flips, or all of "
            + "the latter where there were fewer. With covariates, residuals were permuted (Freedman and Lane 1983).";
        yield return "P-values were corrected over components by the maximum statistic"
            + (plans.Length > 1 ? ", and conclusions over contrasts by Holm's method." : ".")
            + " Intervals come from the t distribution and are not corrected.";
    }

    private static IEnumerable<string> Stimulus(CohortResult result)
    {
        if (result.Stimulus is not { Settings: var settings } stimulus)
        {
            yield break;
        }

        var correction = settings.Correction switch
        {
            Correction.Max => "using the largest |r| over each subject's components and features",
            Correction.Feature => "using the largest |r| over each subject's components for each feature",
            _ => "with no correction for multiple comparisons",
        };
        yield return $"Time courses were correlated with {Words.List(stimulus.Features)}, averaged over the same "
            + "frames, after each run's trend and slowest waves were removed from both. They were tested at p ≤ "
            + $"{Words.Number(settings.Alpha)} against up to {Words.Count(settings.Surrogates, "circular shift")} of "
            + $"the features, {correction}.";
        yield return "For the group, correlations were summed over all subjects but the strongest, with the same "
            + "shifts in everyone.";
        if (settings.Audio is not null)
        {
            yield return "The musical features were computed in 3 s frames every second, after the definitions of "
                + "MIRtoolbox but not with it.";
        }
    }

    private static IEnumerable<string> Repeats(CohortResult result)
    {
        if (result.Stability is not { Runs.Length: var runs })
        {
            yield break;
        }

        yield return $"The analysis was repeated {Words.Count(runs, "time")} from new starts, and the run with the "
            + "least error is reported.";
        if (result.SplitHalf is not null)
        {
            yield return "Random halves of the subjects were fitted apart, and their shared components compared by "
                + "congruence.";
        }
    }
}
