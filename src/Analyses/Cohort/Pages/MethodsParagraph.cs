using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>What was done, in words that a user can adapt for a paper.</summary>
internal static class MethodsParagraph
{
    public static void Write(CohortResult result, Report report)
    {
        var paragraph = Words.Paragraph([
            result.Data.Subjects[0].Tensor.Method,
            .. Decomposition(result),
            .. Statistics(result),
        ]);
        report.Describe(paragraph, References.FdcNtd, References.Hals);
    }

    private static IEnumerable<string> Decomposition(CohortResult result)
    {
        var model = result.Study.Model;
        var size = result.Size;
        var scaled = model.Scale == SubjectScale.Subject ? ", each scaled to unit norm," : "";
        yield return $"The channel x frequency x time tensors of {Words.Count(result.Names.Length, "subject")}{scaled} were decomposed "
            + "together by fast double-coupled nonnegative tensor decomposition (Wang et al. 2020), with hierarchical alternating least "
            + $"squares (Cichocki and Phan 2009){(model.Accelerate ? " and extrapolation between sweeps" : "")}.";

        var ranked = size.RankEvidence is null ? "" : ", after R-dimensional minimum description length";
        var counted = size.SharedEvidence is null
            ? ""
            : ", the mean numbers that correlated at 0.7 or more between two subjects' separate fits";
        yield return $"A subject had {Words.Range(size.Ranks)} components{ranked}; {Words.Count(size.Shared.Channel, "map")} and "
            + $"{Words.Count(size.Shared.Frequency, "spectrum", "spectra")} were common to all{counted}.";
        var converged =
            model.Tolerance > 0
                ? $"when it changed by less than {Words.Number(model.Tolerance)} a sweep over ten sweeps, or "
                : "";
        yield return $"A fit ended {converged}after {Words.Count(model.MaxIterations, "sweep")}.";
        if (model.Starts > 1)
        {
            yield return $"The best of {Words.Count(model.Starts, "random start")} was taken.";
        }
    }

    private static IEnumerable<string> Statistics(CohortResult result)
    {
        var stimulus = result.Study.Stimulus ?? new();
        if (result.Stimulus is { } evidence)
        {
            var correction =
                stimulus.Correction == Correction.Max
                    ? "using the largest |r| over each subject's components and features"
                    : "with no correction for multiple comparisons";
            yield return $"Time courses were correlated with {Words.List(evidence.Features)}, averaged over the same frames, and tested "
                + $"at p ≤ {Words.Number(stimulus.Alpha)} against {Words.Count(stimulus.Surrogates, "phase-randomised surrogate")}, {correction}.";
        }

        if (stimulus.Audio is not null)
        {
            yield return "The musical features were computed in 3 s frames every second, after the definitions of MIRtoolbox but not with it.";
        }

        if (result.Size.Shared.Channel > 0)
        {
            yield return "Shared maps were clustered by complete linkage on their correlations.";
        }

        if (result.Stability is { Runs.Length: var runs })
        {
            yield return $"The analysis was repeated {Words.Count(runs, "time")} from new starts, and the run with the least error is reported.";
        }

        if (result.SplitHalf is not null)
        {
            yield return "Random halves of the subjects were fitted apart, and their shared components compared by congruence.";
        }
    }
}
