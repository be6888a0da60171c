using System.Diagnostics;
using System.Reflection;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Analyses.Sweeps;
using Polyad.Formats.Sources;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses;

/// <summary>The workflow of a whole job: a study or a sweep, then its results.</summary>
internal static class StudyJob
{
    /// <summary>
    /// Checks the settings against each other and the files' headers, and opens every file that a run will read.
    /// </summary>
    public static StudyPlan Plan(this StudyDocument document, IFileSource files) =>
        document.Locating(() =>
            document.Sweep is null ? document.Analysis.Plan(document.Study, files) : SweepPlanner.Plan(document, files)
        ) with
        {
            Channels = ChannelLedger.Of(files),
        };

    public static async Task<JobResult> RunAsync(StudyDocument document, Job job, InputFile[] inputs)
    {
        var clock = Stopwatch.StartNew();
        var results = new ResultWriter(job.Store, document);
        if (document.Sweep is null)
        {
            results.Report.Warnings.AddRange(document.Plan(job.Files).Warnings);
            await document.Analysis.RunAsync(document.Study, job, results);
            ChannelSection.Write(ChannelLedger.Of(job.Files), results.Report);
            if (job.Noted<CohortQuality>() is { } quality)
            {
                QualitySection.Write(quality, results);
            }

            return results.Finish(inputs, (job.Earlier + clock.Elapsed).TotalSeconds, job.FitSeconds);
        }

        var scores = await SweepRun.RunAsync(document, job, inputs);
        var cellSeconds = clock.Elapsed.TotalSeconds;
        SweepFiles.Write(document, scores, results);
        ChannelSection.Write(ChannelLedger.Of(job.Files), results.Report);
        return results.Finish(inputs, (job.Earlier + clock.Elapsed).TotalSeconds, cellSeconds) with
        {
            HasFailures = scores.FailedCount > 0,
        };
    }
}

/// <summary>This release's analyses, as a silo sees them.</summary>
internal sealed class StudyWorkflows : IWorkflows
{
    public static StudyWorkflows Instance { get; } = new();

    public string Release => Summary.Version + Revisions;

    public Revisions Revisions { get; } = Revisions.In([typeof(StudyJob).Assembly, typeof(InputPlan).Assembly]);

    public IReadOnlyList<Assembly> Assemblies { get; } =
    [typeof(Matrix).Assembly, typeof(Recording).Assembly, typeof(InputPlan).Assembly, typeof(StudyJob).Assembly];

    public Task<JobResult> RunAsync(string study, string fileName, Job job, InputFile[] inputs) =>
        StudyJob.RunAsync(AnalysisCatalog.Parse(study, fileName, []), job, inputs);
}
