using System.Diagnostics;
using Polyad.Analyses.Results;
using Polyad.Analyses.Storage;
using Polyad.Analyses.Studies;
using Polyad.Analyses.Sweeps;
using Polyad.Analyses.Workflows;

namespace Polyad.Analyses;

/// <param name="Files">The whole results folder but study.toml, whose paths depend on where the folder lies.</param>
/// <param name="Findings">The report's opening sentences.</param>
internal sealed record JobResult(ResultFile[] Files, string[] Findings, string[] Warnings);

/// <summary>The workflow of a whole job: a study or a sweep, then its results.</summary>
internal static class StudyJob
{
    public static async Task<JobResult> RunAsync(StudyDocument document, Job job, InputFile[] inputs)
    {
        var clock = Stopwatch.StartNew();
        var results = new ResultWriter(job.Store, document);
        if (document.Sweep is null)
        {
            results.Report.Warnings.AddRange(document.Plan(job.Files).Warnings);
            var outcome = await document.Analysis.RunAsync(document.Study, job);
            await outcome.WriteAsync(results);
            return results.Finish(inputs, clock.Elapsed.TotalSeconds, job.FitSeconds);
        }

        var scores = await SweepRun.RunAsync(document, job, simulated: inputs.Length == 0);
        var cellSeconds = clock.Elapsed.TotalSeconds;
        SweepFiles.Write(document, scores, results);
        return results.Finish(inputs, clock.Elapsed.TotalSeconds, cellSeconds);
    }
}
