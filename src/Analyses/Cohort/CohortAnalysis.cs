using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Reports;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort;

/// <summary>The components that subjects share (Wang et al. 2020), and what their amplitudes depend on.</summary>
[Recorded("cohort/scores", Revision = 3)]
internal sealed class CohortAnalysis : Analysis<CohortStudy, CohortResult, CohortSummary>
{
    public override string Name => "cohort";

    public override string Purpose =>
        "Which rhythms do subjects share, and do they differ with a condition, a group or a stimulus?";

    public override string Starter =>
        """
            [input]
            files = "recordings/{subject}_{condition}.edf"

            [clean]
            bad_channels = "interpolate"
            ica = ["eye"]

            [contrasts]
            task = { conditions = ["task", "rest"] }

            [model]
            method = "rhythms"
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => CohortDemo.Write(write);

    public override StudyPlan Plan(CohortStudy study, IFileSource files) => CohortPlanner.Plan(study, files);

    public override async Task<Outcome<CohortResult>> RunAsync(CohortStudy study, Job job)
    {
        var result = await CohortWorkflow.RunAsync(study, job);
        return new(result.Scores(), result);
    }

    protected override CohortSummary Summarize(CohortResult result) => CohortSummary.Of(result);

    protected override IEnumerable<Finding> Conclude(CohortResult result) => CohortFindings.Of(result);

    protected override void WriteFiles(CohortResult result, IStore store, ResultWriter results) =>
        CohortFiles.Write(result, store, results);

    protected override void WriteReport(CohortResult result, Report report) => CohortReport.Write(result, report);
}
