using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Analyses.Framework;
using Polyad.Numerics.Cp;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort;

/// <summary>The tasks of a cohort study, from its files to its result.</summary>
internal static class CohortWorkflow
{
    public static async Task<CohortResult> RunAsync(CohortStudy study, Job job)
    {
        var data = await CohortData.Plan(study, job.Files).PrepareAsync(study.Model.Precision, job);
        var tensors = data.Blocks();
        var stimulus = StimulusPlan.Make(study, data, job.Files);
        var aligned = stimulus is null ? null : await stimulus.AlignAsync(job);

        var size = await ModelSize.ChooseAsync(study, tensors, job);
        var startCount = study.Model.Starts * (study.Stability?.Runs ?? 1);
        CpStart[] starts = [.. Enumerable.Range(0, startCount).Select(number => new CpStart(study.Seed, number))];
        var fits = await job.FitCpAsync("Fitting", tensors, study.Problem(size.Ranks, size.Shared), starts);
        CpRun[] runs = [.. fits.Chunk(study.Model.Starts).Select(CpFits.Best)];
        var kept = Array.IndexOf(runs, runs.Best());

        var layout = new CohortLayout(size.Shared, [.. tensors.Select(tensor => tensor.Norm())]);
        var test = stimulus?.Test(aligned!, study.Seed);
        var bytes = ModelSize.SolutionBytes([.. tensors.Select(tensor => tensor.Shape)], size.Ranks);
        var examined = await job.RunAllAsync(
            runs.Select(run => new ExamineRun(run.Solution, layout, test, bytes, size.Ranks.Max()))
        );
        FinishedRun[] finished = [.. runs.Zip(examined, (run, found) => new FinishedRun(run.Solution, found))];
        var stability = study.Stability is null
            ? null
            : job.Store.Get(await job.RunAsync(new CompareRuns(finished, kept, layout, data.Frequencies, bytes)));
        var halves = await SplitHalf.RunAsync(study, tensors, size, runs[kept].Solution, layout, job);
        var recovery = data.Planted is { } planted
            ? await job.RunAsync(new ScoreSimulation(runs[kept].Solution, planted, data.Names))
            : null;

        var solution = job.Store.Get(runs[kept].Solution);
        var model = layout.Arrange(solution);
        var findings = job.Store.Get(examined[kept]);
        var anatomy = new Anatomy(data);
        var components = Enumerable
            .Range(0, size.Shared.OnEither())
            .Select(number =>
                SharedComponent.Of(number, model, anatomy) with
                {
                    Similarity = stability?.SharedSimilarity(model, number),
                    Replication = number < halves?.Length ? halves[number] : null,
                }
            );
        return new CohortResult
        {
            Study = study,
            Data = data,
            Anatomy = anatomy,
            Size = size,
            Solution = solution,
            Model = model,
            Norms = layout.Norms,
            Components = [.. components],
            Subjects = SubjectFit.Of(model, solution.BlockFits, layout.Norms, study.Model.Scale),
            Maps = findings.Maps,
            Activities =
            [
                .. findings.Maps.Clusters.Select(cluster =>
                    ClusterActivity.Of(cluster, model, findings, layout.Norms, data.Frequencies)
                ),
            ],
            Stimulus = aligned is null
                ? null
                : new StimulusEvidence(study.Stimulus ?? new(), aligned, findings.Tests!, job.Store),
            Stability = stability,
            SplitHalf = halves,
            Recovery = study.Truth is { } truth ? KnownComponents.Read(truth, data, job.Files).Score(model) : recovery,
        };
    }
}
