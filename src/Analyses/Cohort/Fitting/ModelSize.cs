using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>
/// The ranks and shared counts that are fitted, with the evidence for those that were chosen from the data.
/// </summary>
internal sealed record ModelSize(
    int[] Ranks,
    SharedCounts Shared,
    RankEstimate[]? RankEvidence,
    SharedEvidence? SharedEvidence
)
{
    public const int SeparateStarts = 10;

    /// <summary>
    /// Checks the settings, and returns the size that they give; for "auto", the largest that it can be.
    /// </summary>
    public static (int[] Ranks, SharedCounts Shared) Check(CohortStudy study, int subjects)
    {
        var model = study.Model;
        model.RefuseIdleMaxRank();
        if (model.Rank.IsAuto() && study.Input?.MasksEntries() == true)
        {
            throw new InputException(
                "model.rank = \"auto\" needs tensors with no missing entries. Set it to a number."
            );
        }

        if (model.Shared.IsAuto() && subjects < 2)
        {
            throw new InputException(
                "model.shared = \"auto\" compares subjects, and there is only one. "
                    + "Set it to a number, or use analysis = \"networks\"."
            );
        }

        if (subjects < 2)
        {
            study.RefuseIfSet("weights subjects against each other, and there is only one", "model.scale");
        }

        var ranks = PerSubject.Of("model.rank", model.Rank.IsAuto() ? [model.MostRank()] : model.Rank.Values, subjects);
        var limit = model.Rank.Values.Length switch
        {
            0 => "model.max_rank",
            1 => "model.rank",
            _ => "the least model.rank",
        };
        return (
            ranks,
            SharedCounts.Of(
                "model.shared",
                model.Shared.IsAuto() ? [ranks.Min()] : model.Shared.Values,
                ranks.Min(),
                limit
            )
        );
    }

    public static long SolutionBytes(int[][] shapes, int[] ranks) =>
        sizeof(double) * shapes.Zip(ranks, (shape, rank) => (long)rank * shape.Sum()).Sum();

    public static async Task<ModelSize> ChooseAsync(CohortStudy study, TensorRef[] tensors, Job job)
    {
        var model = study.Model;
        var given = Check(study, tensors.Length);
        var estimates = model.Rank.IsAuto()
            ? await job.RunAllAsync(tensors.Select(tensor => new EstimateRank(tensor)))
            : null;
        var least = Math.Max(1, model.Shared.Values.DefaultIfEmpty().Max());
        int[] ranks = estimates is null
            ? given.Ranks
            : [.. estimates.Select(estimate => Math.Clamp(estimate.Rank, least, model.MostRank()))];
        if (!model.Shared.IsAuto())
        {
            return new ModelSize(ranks, given.Shared, estimates, null);
        }

        CpStart[] starts = [.. Enumerable.Range(0, SeparateStarts).Select(number => new CpStart(study.Seed, number))];
        Task<CpRun[]>[] fits =
        [
            .. tensors.Select(
                (tensor, subject) =>
                    job.FitCpAsync(
                        "Fitting each subject alone",
                        [tensor],
                        study.Problem([ranks[subject]], default),
                        starts
                    )
            ),
        ];
        var separate = await Task.WhenAll(fits);
        var bytes = SolutionBytes([.. tensors.Select(tensor => tensor.Shape)], ranks);
        var evidence = await job.RunAsync(
            new CountShared([.. separate.Select(runs => runs.Select(run => run.Solution).ToArray())], bytes)
        );
        return new ModelSize(
            ranks,
            new SharedCounts(Count(evidence.Channel), Count(evidence.Frequency)),
            estimates,
            evidence
        );

        int Count(AxisAgreement axis) =>
            Math.Min(ranks.Min(), (int)Math.Round(axis.Count, MidpointRounding.AwayFromZero));
    }

    /// <summary>
    /// Whether MDL found signal in nearly every dimension of the shortest axis, and so no noise to tell it from.
    /// </summary>
    public static bool Saturates(RankEstimate estimate, int[] shape) =>
        !estimate.Collapsed() && estimate.Rank >= Math.Floor(0.9 * shape.Min());
}

[Recorded("cohort/estimate-rank")]
internal sealed record EstimateRank(TensorRef Tensor) : WorkerTask<RankEstimate>
{
    public override string Stage() => "Estimating ranks";

    public override long MemoryBytes() => RdMdl.WorkingBytes(Tensor.Shape);

    public override RankEstimate Run(WorkContext context) => RdMdl.Estimate(context.Store.GetTensor(Tensor));
}
