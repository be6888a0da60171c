using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Pages;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort;

/// <summary>The page of a cohort study: its headline numbers, and its sections in order.</summary>
internal static class CohortReport
{
    public static void Write(CohortResult result, Report report)
    {
        var (maps, spectra) = result.Size.Shared;
        var shared =
            maps == spectra
                ? Words.Number(maps)
                : $"{Words.Count(maps, "map")}, {Words.Count(spectra, "spectrum", "spectra")}";
        report.Facts.AddRange([
            new("Subjects", Words.Number(result.Names.Length)),
            new("Channels", Words.Number(result.Data.Channels.Length)),
            new("Rank", Words.Range(result.Size.Ranks)),
            new("Shared", shared),
            new("Mean fit", Words.Fixed(result.Solution.Fit, 3)),
        ]);

        new ContrastPages(result).Write(report);
        new ComponentPages(result).Write(report);
        RhythmPages.Write(result, report);
        if (result.Stimulus is { } stimulus)
        {
            new StimulusPages(result, stimulus).Write(report);
        }

        new ClusterPages(result).Write(report);
        if (result.Stability is { } stability)
        {
            new StabilityPages(result, stability).Write(report);
        }

        new FitPages(result).Write(report);
        MethodsParagraph.Write(result, report);
    }
}
