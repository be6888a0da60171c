using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Reports;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort;

/// <summary>
/// The group study of Wang et al. (2020): components that subjects share, and which of them follow a stimulus.
/// </summary>
[Recorded("cohort/scores")]
internal sealed class CohortAnalysis : Analysis<CohortStudy, CohortResult, CohortSummary>
{
    private const int MostStarts = 100_000;

    public override string Name => "cohort";

    public override string Purpose => "Which rhythms do subjects share, and do they follow a stimulus?";

    public override string Starter =>
        """
            [input]
            files = "recordings/{subject}.edf"

            [transform]
            method = "stft"
            window = 3.0
            step = 1.0
            band = [4, 13]
            resolution = 0.2

            [model]
            rank = 10
            shared = 6
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => CohortDemo.Write(write);

    public override StudyPlan Plan(CohortStudy study, IFileSource files)
    {
        var data = CohortData.Plan(study, files);
        var model = study.Model;
        var subjects = data.Subjects.Length;
        var runs = study.Stability?.Runs ?? 1;
        if (model.Starts * runs > MostStarts)
        {
            throw new InputException(
                $"stability.runs times model.starts is {Words.Count(model.Starts * runs, "fit")}, and the limit "
                    + $"is {Words.Count(MostStarts, "fit")}. Lower either."
            );
        }

        var (ranks, shared) = ModelSize.Check(study, subjects);
        var stimulus = StimulusPlan.Make(study, data, files);
        var splits = SplitHalf.Check(study, subjects, shared.OnEither() > 0);
        if (study.Truth is { } truth)
        {
            KnownComponents.Read(truth, data, files);
        }

        int[][] shapes =
        [
            .. data.Subjects.Select(subject =>
                new[] { subject.Frames, data.Channels.Length, data.FrequencyAxis.Length }
            ),
        ];
        var tensorBytes = PlannedTensor.Bytes(data.Tensors, model.Precision);
        var solution = ModelSize.SolutionBytes(shapes, ranks);
        var starts = model.Starts * runs;
        var solutions = starts + splits * model.Starts + (model.Shared.IsAuto() ? ModelSize.SeparateStarts : 0);
        string?[] tasks =
        [
            model.Rank.IsAuto() ? $"R-D MDL for {Words.Count(subjects, "subject")}" : null,
            model.Shared.IsAuto()
                ? $"{Words.Count(ModelSize.SeparateStarts, "start")} of each subject alone, to count what is shared"
                : null,
            $"{(runs > 1 ? $"{Words.Count(runs, "run")} of " : "")}{Words.Count(model.Starts, "start")} "
                + $"at rank {(model.Rank.IsAuto() ? "up to " : "")}{Words.Range(ranks)}",
            stimulus is null ? null : $"tests against {Words.List(stimulus.Features)}",
            splits == 0 ? null : $"{Words.Count(splits, "split")} into halves",
        ];
        return new StudyPlan(
            PlannedTensor.Of(data.Tensors),
            [.. tasks.OfType<string>()],
            tensorBytes + CpSolver.WorkingBytes(shapes, study.Problem(ranks, shared), solutions) + 6 * solution,
            tensorBytes * (study.Output.Tensors ? 3 : 1) + solution * (solutions + 4),
            [.. StudyPlan.WarningsOf(data.Inputs, study.Preprocess), .. stimulus?.Warnings ?? []]
        );
    }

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
