using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

/// <summary>Squared errors as shares of the sum of squares of the entries that they are measured on.</summary>
internal sealed record HeldOutStep(int Rank, double HeldOut, double Training);

/// <param name="Steps">For ranks 1, 2, ...</param>
internal sealed record RankChoice(HeldOutStep[] Steps)
{
    public int Rank => HeldOutBoxes.Choose([.. Steps.Select(step => step.HeldOut)]);

    /// <summary>The share of the hidden entries' sum of squares that the chosen rank predicts.</summary>
    public double Predicted => 1 - Steps[Rank - 1].HeldOut;

    public bool Predicts => Predicted > HeldOutBoxes.LeastGain;
}

/// <summary>Tries rank after rank with boxes of entries hidden, until two more have brought nothing.</summary>
internal static class HeldOutRank
{
    private const int Patience = 2;

    // The error on hidden entries settles long before the factors do.
    private const double Tolerance = 1e-5;
    private const int MostSweeps = 300;

    public static async Task<RankChoice> ChooseAsync(DecomposeStudy study, SubjectTensor tensor, Job job)
    {
        var model = study.Model with
        {
            Tolerance = Math.Max(study.Model.Tolerance, Tolerance),
            MaxIterations = Math.Min(study.Model.MaxIterations, MostSweeps),
        };
        var folds = await Task.WhenAll(
            Enumerable
                .Range(0, HeldOutBoxes.Folds)
                .Select(async fold =>
                {
                    var blocks = await job.RunAllAsync(
                        tensor.Blocks.Select(
                            (block, index) =>
                                new HideBoxes(
                                    block,
                                    tensor.Blocks.Take(index).Sum(earlier => earlier.Shape[0]),
                                    tensor.Shape[tensor.BlockAxis],
                                    fold,
                                    study.Seed
                                )
                        )
                    );
                    var problem = model.CpProblem(tensor, blocks.Length, 1) with { HasMissing = true };
                    return (
                        Blocks: blocks,
                        Path: new CpPath(
                            job,
                            blocks,
                            problem,
                            model.Method == DecomposeMethod.Srscpd,
                            study.Seed,
                            model.Starts
                        )
                    );
                })
        );

        List<HeldOutStep> steps = [];
        var norm = tensor.Norm();
        for (
            var rank = 1;
            rank <= model.MaxRank && (rank == 1 || rank <= new RankChoice([.. steps]).Rank + Patience);
            rank++
        )
        {
            // Each entry is hidden in one fold and seen in the others, so the folds' errors add up to shares of the
            // whole.
            var errors = await Task.WhenAll(
                folds.Select(async fold =>
                {
                    var (fitted, fit) = await FitAsync(fold.Blocks, fold.Path, rank);
                    var seen =
                        norm > 0 ? Math.Pow((1 - fit) * (tensor with { Blocks = fold.Blocks }).Norm() / norm, 2) : 0;
                    return (
                        Hidden: Math.Pow(await job.RunAsync(new ModelError(tensor.Blocks, job.Store.Put(fitted))), 2)
                            - seen,
                        Seen: seen
                    );
                })
            );
            steps.Add(
                new HeldOutStep(
                    rank,
                    Math.Max(errors.Sum(error => error.Hidden), 0),
                    errors.Sum(error => error.Seen) / (HeldOutBoxes.Folds - 1)
                )
            );
        }

        return new RankChoice([.. steps]);

        async Task<(WholeModel Model, double Fit)> FitAsync(TensorRef[] blocks, CpPath path, int rank)
        {
            if (model.IsCp())
            {
                var solution = await path.SolutionAsync(rank);
                return (new WholeModel(CpModel.Joined(solution.Factors), null), solution.Fit);
            }

            var tucker = job.Store.Get(
                await job.RunAsync(new TuckerFit(blocks, model.TuckerProblem(tensor, rank) with { HasMissing = true }))
            );
            return (new WholeModel(tucker.Factors, tucker.Core), tucker.Fit);
        }
    }
}

[Recorded("decompose/hide-boxes")]
internal sealed record HideBoxes(TensorRef Block, int First, int Length, int Fold, long Seed) : WorkerTask<TensorRef>
{
    public override string Stage() => "Hiding entries";

    public override long MemoryBytes() => 2 * Block.Bytes();

    public override TensorRef Run(WorkContext context) =>
        context.Store.PutTensor(HeldOutBoxes.Hide(context.Store.GetTensor(Block), First, Length, Fold, Seed));
}
