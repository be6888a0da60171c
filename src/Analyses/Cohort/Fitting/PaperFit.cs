using Polyad.Analyses.Framework;
using Polyad.Numerics.Cp;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>
/// The recipe of Wang et al. (2020): shared and own components of power, from as many runs as are asked for.
/// </summary>
internal static class PaperFit
{
    public static async Task<CohortFit> RunAsync(CohortStudy study, TensorRef[] tensors, Job job)
    {
        var size = await ModelSize.ChooseAsync(study, tensors, job);
        var startsOfARun = study.Model.StartCount();
        CpStart[] starts =
        [
            .. Enumerable
                .Range(0, startsOfARun * (study.Stability?.Runs ?? 1))
                .Select(number => new CpStart(study.Seed, number)),
        ];
        var fits = await job.FitCpAsync("Fitting", tensors, study.Problem(size.Ranks, size.Shared), starts);
        CpRun[] runs = [.. fits.Chunk(startsOfARun).Select(CpFits.Best)];
        var kept = Array.IndexOf(runs, runs.Best());
        var layout = new CohortLayout(size.Shared, [.. tensors.Select(tensor => tensor.Norm())]);
        return new CohortFit(size, layout, [.. runs.Select(run => run.Solution)], kept)
        {
            Replication = await SplitHalf.RunAsync(study, tensors, size, runs[kept].Solution, layout, job),
        };
    }
}
