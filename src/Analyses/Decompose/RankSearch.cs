using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Ranks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

/// <summary>Tries rank after rank with boxes of entries hidden, and tests each against the best below it.</summary>
/// <param name="tensors">How many the study tests.</param>
internal sealed class RankSearch(DecomposeStudy study, SubjectTensor tensor, int tensors, Job job)
{
    /// <summary>"auto" stops when so many more ranks have brought nothing.</summary>
    private const int Patience = 2;

    // The error on hidden entries settles long before the factors do.
    private const double Tolerance = 1e-5;
    private const int MostSweeps = 300;

    // A fit can run away into the hidden boxes, where nothing holds it. One with more than this many times the sum of
    // squares that the entries seen would account for is made again from other starts.
    private const double Runaway = 1.5;
    private const int MostAttempts = 3;

    // The model whose residual stands for the noise: enough to take the signal out, and too small to take the noise.
    private const int HighestPilotRank = 10;
    private const int EntriesPerPilotParameter = 10;
    private const int PilotSweeps = 40;

    private readonly DecomposeModelSettings model = study.Model with
    {
        Tolerance = Math.Max(study.Model.Tolerance, Tolerance),
        MaxIterations = Math.Min(study.Model.MaxIterations, MostSweeps),
    };

    public async Task<RankEvidence> RunAsync()
    {
        var order = tensor.StoredOrder();
        var reaches = await ReachesAsync();
        var boxes = HeldOutBoxes.For([.. order.Select(axis => tensor.Shape[axis])], reaches, study.Seed);
        var folds = await Task.WhenAll(Enumerable.Range(0, HeldOutBoxes.Folds).Select(fold => HideAsync(boxes, fold)));
        var comparisons = tensors * model.HighestRank();
        List<HeldOutStep> steps = [];
        var best = new Stored<WholeModel>?[folds.Length];
        for (var rank = 1; rank <= Math.Min(model.HighestRank(), RankOf(steps) + Patience); rank++)
        {
            var fits = await Task.WhenAll(folds.Select(fold => FitAsync(fold, rank)));
            var scoring = fits.Select(
                (fit, fold) => new ScoreHidden(tensor.Blocks, boxes, fold, fit.Model, best[fold])
            );
            var score = HiddenScore.Sum(await job.RunAllAsync(scoring));

            // Each entry is seen in all folds but one.
            var training = fits.Sum(fit => fit.Error) / (HeldOutBoxes.Folds - 1);
            double? pValue = boxes.Clears(reaches) ? Significance.Bonferroni(score.PValue(), comparisons) : null;
            steps.Add(new HeldOutStep(rank, score.Unexplained(), training, pValue));
            if (score.Gain > 0)
            {
                best = [.. fits.Select(fit => fit.Model)];
            }
        }

        int[] byAxis = [.. tensor.Axes.Select((_, axis) => reaches[Array.IndexOf(order, axis)])];
        return new RankEvidence([.. steps], RankOf(steps), byAxis);
    }

    private int RankOf(List<HeldOutStep> steps) =>
        model.Rank.IsAuto() ? HeldOutBoxes.Choose([.. steps.Select(step => step.HeldOut)]) : model.HighestRank();

    /// <summary>For each axis as stored.</summary>
    private async Task<int[]> ReachesAsync()
    {
        var affordable = tensor.Entries() / (EntriesPerPilotParameter * (long)tensor.Shape.Sum());
        var rank = (int)Math.Clamp(affordable, 1, HighestPilotRank);
        var problem = CpProblem.OfStretches(tensor.Blocks.Length, tensor.Shape.Length, rank) with
        {
            Nonnegative = false,
            HasMissing = tensor.Missing > 0,
            Tolerance = Tolerance,
            MaxIterations = PilotSweeps,
        };
        var pilot = await job.FitCpAsync("Measuring the noise", tensor.Blocks, problem, [new CpStart(study.Seed, 0)]);
        var reaches = await job.RunAsync(new MeasureReach(tensor.Blocks, pilot[0].Solution));

        // Neighbours on the head may lie anywhere in the list of channels.
        return [.. tensor.StoredOrder().Zip(reaches, Widened)];

        int Widened(int axis, int reach) =>
            tensor.Axes[axis] == "channel" && reach > 0 ? tensor.Shape[axis] - 1 : reach;
    }

    private async Task<Fold> HideAsync(HeldOutBoxes boxes, int fold)
    {
        var blocks = await job.RunAllAsync(tensor.Blocks.Select(Hide));
        var problem = model.CpProblem(tensor, blocks.Length, 1) with { HasMissing = true };
        var sequential = model.Method == DecomposeMethod.Srscpd;
        return new Fold(blocks, [.. Enumerable.Range(0, MostAttempts).Select(Attempt)]);

        CpPath Attempt(int number) =>
            new(job, blocks, problem, sequential, unchecked(study.Seed + number), model.Starts);

        HideBoxes Hide(TensorRef block, int index)
        {
            var first = tensor.Blocks.Take(index).Sum(earlier => earlier.Shape[0]);
            return new HideBoxes(block, first, boxes.Cuts, fold, boxes.Seed);
        }
    }

    private async Task<FoldFit> FitAsync(Fold fold, int rank)
    {
        var (fitted, fit) = model.IsCp() ? await CpAsync(fold, rank) : await TuckerAsync(fold, rank);
        var error = tensor.Norm() > 0 ? Math.Pow((1 - fit) * fold.Norm / tensor.Norm(), 2) : 0;
        return new FoldFit(job.Store.Put(fitted), error);
    }

    private async Task<(WholeModel Model, double Fit)> CpAsync(Fold fold, int rank)
    {
        var seenShare = (1 - (double)tensor.Missing / tensor.Entries()) * (1 - 1.0 / HeldOutBoxes.Folds);
        List<(WholeModel Model, double Fit)> attempts = [];
        foreach (var path in fold.Paths)
        {
            var solution = await path.SolutionAsync(rank);
            var fitted = new WholeModel(CpModel.Joined(solution.Factors), Core: null);
            var explained = 1 - Math.Pow(1 - solution.Fit, 2);
            if (fitted.Norm() <= fold.Norm * Math.Sqrt(Runaway * explained / seenShare))
            {
                return (fitted, solution.Fit);
            }

            attempts.Add((fitted, solution.Fit));
        }

        return attempts.MinBy(attempt => attempt.Model.Norm());
    }

    private async Task<(WholeModel Model, double Fit)> TuckerAsync(Fold fold, int rank)
    {
        var problem = model.TuckerProblem(tensor, rank) with { HasMissing = true };
        var solution = job.Store.Get(await job.RunAsync(new TuckerFit(fold.Blocks, problem)));
        return (new WholeModel(solution.Factors, solution.Core), solution.Fit);
    }

    /// <param name="Blocks">The tensor with the fold's boxes missing.</param>
    /// <param name="Paths">One for each attempt.</param>
    private sealed record Fold(TensorRef[] Blocks, CpPath[] Paths)
    {
        public double Norm => Blocks.Select(block => block.Norm()).Aggregate(double.Hypot);
    }

    /// <param name="Error">On the entries seen, as a share of the whole tensor's sum of squares.</param>
    private sealed record FoldFit(Stored<WholeModel> Model, double Error);
}
