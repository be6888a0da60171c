using Polyad.Numerics;
using Polyad.Numerics.Cp;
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

[Recorded("decompose/rho-pca-fit")]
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

/// <summary>
/// |X - model| / |X| on the observed entries, for a model that was fitted to other data or in another way.
/// </summary>
[Recorded("decompose/model-error")]
internal sealed record ModelError(TensorRef[] Blocks, Stored<WholeModel> Model) : Work<double>
{
    public override string Stage() => "Measuring errors";

    public override TensorRef[] BlockTensors() => Blocks;

    public override async Task<double> RunAsync(WorkContext context)
    {
        var (factors, core) = context.Store.Get(Model);
        var norm = Blocks.Select(block => block.Norm()).Aggregate(double.Hypot);
        var unit = norm > 0 ? norm : 1;
        var unfolded = core is null
            ? null
            : new Matrix(factors[0].Columns, core.Length / factors[0].Columns, [.. core.Select(value => value / unit)]);
        var squares = await context.Blocks.MapAsync<double[]>(block =>
        {
            var first = Blocks.Take(block).Sum(earlier => earlier.Shape[0]);
            Matrix[] own = [factors[0].SliceRows(first, Blocks[block].Shape[0]), .. factors[1..]];
            return unfolded is null ? new CpResidual(own, unit) : new TuckerResidual(own, unfolded, Fill: false, unit);
        });
        return Math.Sqrt(squares.Sum(block => block[0]));
    }
}

/// <param name="Factors">For each axis as stored, with axis 0 running over all blocks.</param>
/// <param name="Core">Null for a sum of outer products.</param>
internal sealed record WholeModel(Matrix[] Factors, double[]? Core);
