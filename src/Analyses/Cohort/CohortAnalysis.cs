using Polyad.Analyses.Framework;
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
internal sealed class CohortAnalysis : Analysis<CohortStudy>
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

    public override async Task<Outcome> RunAsync(CohortStudy study, Job job)
    {
        var data = await CohortData.Plan(study, job.Files).PrepareAsync(study.Model.Precision, job);
        var tensors = data.Blocks();
        var stimulus = StimulusPlan.Make(study, data, job.Files);
        var aligned = stimulus is null ? null : await stimulus.AlignAsync(job);
        var size = await ModelSize.ChooseAsync(study, tensors, job);

        CpStart[] starts =
        [
            .. Enumerable
                .Range(0, study.Model.Starts * (study.Stability?.Runs ?? 1))
                .Select(number => new CpStart(study.Seed, number)),
        ];
        var fits = await job.FitCpAsync("Fitting", tensors, study.Problem(size.Ranks, size.Shared), starts);
        CpRun[] runs = [.. fits.Chunk(study.Model.Starts).Select(CpFits.Best)];
        var kept = Array.IndexOf(runs, runs.Best());

        var layout = new CohortLayout(size.Shared, [.. tensors.Select(tensor => tensor.Norm())]);
        var test = stimulus?.Test(aligned!, study.Seed);
        var bytes = ModelSize.SolutionBytes([.. tensors.Select(tensor => tensor.Shape)], size.Ranks);
        var findings = await job.RunAllAsync(
            runs.Select(run => new ExamineRun(run.Solution, layout, test, bytes, size.Ranks.Max()))
        );
        FinishedRun[] finished = [.. runs.Zip(findings, (run, found) => new FinishedRun(run.Solution, found))];
        var stability = study.Stability is null
            ? null
            : await job.RunAsync(new CompareRuns(finished, kept, layout, data.Frequencies, bytes));
        var halves = await SplitHalf.RunAsync(study, tensors, size, runs[kept].Solution, layout, job);
        string[] names = [.. data.Subjects.Select(subject => subject.Name)];
        var recovery = data.Planted is { } planted
            ? await job.RunAsync(new ScoreSimulation(runs[kept].Solution, planted, names))
            : null;

        var solution = job.Store.Get(runs[kept].Solution);
        var model = layout.Arrange(solution);
        var result = new CohortResult(study, data, tensors, size, solution, model, job.Store.Get(findings[kept]))
        {
            Stimulus = aligned,
            Stability = stability is null ? null : job.Store.Get(stability),
            SplitHalf = halves,
            Recovery = study.Truth is { } truth ? KnownComponents.Read(truth, data, job.Files).Score(model) : recovery,
        };
        return new Outcome(result.Scores(), results =>
        {
            CohortFiles.Write(result, job.Store, results);
            return Task.CompletedTask;
        });
    }
}
