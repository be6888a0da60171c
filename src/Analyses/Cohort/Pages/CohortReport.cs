using Polyad.Analyses.Results;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The page of a cohort study: its headline numbers, and its sections in order.</summary>
internal static class CohortReport
{
    public static void Write(CohortResult result, IStore store, ResultWriter results)
    {
        var (maps, spectra) = result.Size.Shared;
        var shared =
            maps == spectra
                ? Words.Number(maps)
                : $"{Words.Count(maps, "map")}, {Words.Count(spectra, "spectrum", "spectra")}";
        results.Report.Facts.AddRange([
            new("Subjects", Words.Number(result.Names.Length)),
            new("Channels", Words.Number(result.Data.Channels.Length)),
            new("Rank", Words.Range(result.Size.Ranks)),
            new("Shared", shared),
            new("Mean fit", Words.Fixed(result.Solution.Fit, 3)),
        ]);

        var sketch = new Sketch(result.Data);
        var stimulus = result.Stimulus is null ? null : new StimulusPages(result, sketch, store);
        new ComponentPages(result, sketch).Write(results);
        stimulus?.Write(results);
        new ClusterPages(result, sketch, stimulus).Write(results);
        if (result.Stability is { } stability)
        {
            new StabilityPages(result, sketch, stability).Write(results);
        }

        new FitPages(result).Write(results);
        MethodsParagraph.Write(result, results);
    }
}
