using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Tucker;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

[Recorded("decompose/tucker-fit")]
internal sealed record TuckerFit(TensorRef[] Blocks, TuckerProblem Problem) : Work<Stored<TuckerSolution>>
{
    public override string Stage() => "Fitting the core";

    public override bool IsFit() => true;

    public override TensorRef[] BlockTensors() => Blocks;

    public override long MemoryBytes() => TuckerSolver.WorkingBytes([.. Blocks.Select(block => block.Shape)], Problem);

    public override async Task<Stored<TuckerSolution>> RunAsync(WorkContext context) =>
        context.Store.Put(await TuckerSolver.FitAsync(context.Blocks, Problem));
}

[Recorded("decompose/rho-pca-fit", Revision = 2)]
internal sealed record RhoPcaFit(TensorRef[] Blocks, int Rank, AxisPenalty[][] Candidates, RhoOptions Options)
    : Work<Stored<RhoSolution>>
{
    public override string Stage() => "Fitting components";

    public override bool IsFit() => true;

    public override TensorRef[] BlockTensors() => Blocks;

    public override long MemoryBytes()
    {
        const int WorkingCopies = 4;
        var sliceAndColumn = Blocks.Sum(block => block.Bytes() / sizeof(float) / block.Shape[0] + block.Shape[0]);
        return sliceAndColumn * WorkingCopies * sizeof(double) * (Rank + Options.Starts);
    }

    public override async Task<Stored<RhoSolution>> RunAsync(WorkContext context) =>
        context.Store.Put(await RhoPca.FitAsync(context.Blocks, Rank, Candidates, Options, context.Report));
}

/// <summary>|X - model| / |X| for a sum of outer products whose solver does not give it.</summary>
[Recorded("decompose/model-error")]
internal sealed record ModelError(TensorRef[] Blocks, Stored<WholeModel> Model) : Work<double>
{
    public override string Stage() => "Measuring errors";

    public override TensorRef[] BlockTensors() => Blocks;

    public override async Task<double> RunAsync(WorkContext context)
    {
        var blocks = context.Blocks;
        var model = context.Store.Get(Model);
        var squares = await blocks.MapAsync(block => new CpResidual(model.Of(blocks, block).Factors, blocks.Unit()));
        return Math.Sqrt(squares.Sum(block => block[0]));
    }
}

[Recorded("decompose/measure-reach")]
internal sealed record MeasureReach(TensorRef[] Blocks, Stored<CpSolution> Pilot) : Work<int[]>
{
    public override string Stage() => "Measuring the noise";

    public override TensorRef[] BlockTensors() => Blocks;

    public override long MemoryBytes() => Blocks.Sum(block => block.Bytes());

    public override Task<int[]> RunAsync(WorkContext context)
    {
        var factors = CpModel.Joined(context.Store.Get(Pilot).Factors);
        return NoiseReach.OfAsync(context.Blocks, new WholeModel(factors, Core: null));
    }
}

/// <param name="First">Where the block starts on axis 0.</param>
[Recorded("decompose/hide-boxes", Revision = 2)]
internal sealed record HideBoxes(TensorRef Block, int First, AxisCut[] Cuts, int Fold, long Seed)
    : WorkerTask<TensorRef>
{
    public int Length => Cuts[0].Length;

    public override string Stage() => "Hiding entries";

    public override long MemoryBytes() => 2 * Block.Bytes();

    public override TensorRef Run(WorkContext context) =>
        context.Store.PutTensor(new HeldOutBoxes(Cuts, Seed).Hide(context.Store.GetTensor(Block), First, Fold));
}

/// <param name="Smaller">The model to beat; null for the tensor's mean.</param>
[Recorded("decompose/score-hidden")]
internal sealed record ScoreHidden(
    TensorRef[] Blocks,
    HeldOutBoxes Boxes,
    int Fold,
    Stored<WholeModel> Model,
    Stored<WholeModel>? Smaller
) : Work<HiddenScore>
{
    public override string Stage() => "Measuring errors";

    public override TensorRef[] BlockTensors() => Blocks;

    public override Task<HiddenScore> RunAsync(WorkContext context)
    {
        var smaller = Smaller is null ? null : context.Store.Get(Smaller);
        return HiddenScore.OfAsync(context.Blocks, Boxes, Fold, context.Store.Get(Model), smaller);
    }
}
