using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Cp;

/// <summary>
/// The local half of <see cref="CpSolver"/>: one block's side of a sweep, for all runs of a batch together.
/// </summary>
internal sealed class CpBlock
{
    /// <summary>
    /// Below this relative squared error, rounding in float32 swamps the free error, so the residual is formed instead.
    /// </summary>
    private const double FreeErrorLimitSingle = 2.5e-3;
    private const double FreeErrorLimitDouble = 1e-11;

    private readonly Block block;
    private readonly CpBlockSetup setup;
    private readonly Contractions whole;
    private readonly CompressedTensor? compressed;
    private readonly IContractions throughBasis;
    private readonly Dictionary<int, CpBlockRun> runs = [];
    private readonly Stack<CpBlockRun> spent = [];
    private CpBlockRun[] batch = [];

    /// <summary>For each run of the batch, the tensor that it sweeps and its place among the runs that do.</summary>
    private (IContractions Tensor, int Model)[] seats = [];

    public CpBlock(Block block, CpBlockSetup setup, CompressedTensor? compressed)
    {
        this.block = block;
        this.setup = setup;
        this.compressed = compressed;
        whole = Contractions.Of(setup.Problem.HasMissing ? block.Tensor.Copy() : block.Tensor);
        throughBasis = compressed?.NewContractions() ?? whole;
    }

    private double SquaredNorm => Math.Pow(setup.Weight * block.Tensor.StoredNorm, 2);

    public void Restore(IEnumerable<CpBlockSnapshot> snapshots)
    {
        foreach (var snapshot in snapshots)
        {
            var run = runs[snapshot.Run] = new CpBlockRun(setup, snapshot, spent.Count > 0 ? spent.Pop() : null);
            FillMissing(run.Trial);
        }
    }

    public CpBlockSnapshot[] Snapshot() => [.. runs.Values.Select(run => run.Snapshot())];

    public void Start(int run, long seed, int number, Matrix[]? initial, int frozen)
    {
        var factors = CpInitialization.Create(block, setup, seed, number, initial);
        Restore([new CpBlockSnapshot(run, frozen, factors, factors, factors)]);
    }

    /// <summary>Begins a sweep, and works up to the first axis that needs the coordinator.</summary>
    public SweepReply Begin(SweepOrder[] orders)
    {
        batch = [.. orders.Select(order => runs[order.Run])];
        IContractions[] tensors = [.. orders.Select(order => order.Compressed ? throughBasis : whole)];
        seats = [.. tensors.Select((tensor, index) => (tensor, tensors.Take(index).Count(other => other == tensor)))];
        ForEachRun(
            (run, index) =>
            {
                run.Settle(orders[index].AcceptLast);
                run.Begin(orders[index].Beta, orders[index].Repeats);
            }
        );
        // Missing entries were filled from the last sweep's model, which is not where this one starts.
        if (orders is [{ AcceptLast: false } or { Beta: > 0 }])
        {
            FillMissing(batch[0].Trial);
        }

        ForEachTensor((tensor, models) => tensor.ContractFirstAxis(models));
        return Advance(1);
    }

    /// <summary>Takes an axis's shared columns, and works up to the next such axis or the end of the sweep.</summary>
    public SweepReply Continue(int axis, Matrix?[] shared)
    {
        ForEachRun(
            (run, index) =>
            {
                if (shared[index] is not null)
                {
                    run.Complete(axis, shared[index]);
                }
            }
        );
        return Advance(axis + 1);
    }

    /// <summary>
    /// Ends a run, with its factors as length x rank in the data's units and the error of the true residual.
    /// </summary>
    public BlockSolution Finish(int number, bool acceptLast)
    {
        runs.Remove(number, out var run);
        run!.Settle(acceptLast);
        spent.Push(run);
        Matrix[] factors = [.. run.Accepted.Select(factor => factor.Transpose())];
        TensorPrimitives.Multiply(factors[0].Values, block.Tensor.Scale / setup.Weight, factors[0].Values);
        return new BlockSolution(factors, Residual(run.Accepted, fill: false));
    }

    private SweepReply Advance(int firstAxis)
    {
        for (var axis = firstAxis; axis < block.Tensor.Shape.Count; axis++)
        {
            var terms = new SharedTerms?[batch.Length];
            var shared = setup.Exchanges ? setup.Problem.Shared[axis] : 0;
            var withColumns = block.Index == 0;
            ForEachRun((run, index) => terms[index] = run.Offer(axis, seats[index], shared > run.Frozen, withColumns));
            if (terms.Any(term => term is not null))
            {
                return new SweepReply(axis, terms, []);
            }
        }

        // Axis 0 comes last. It is never shared, and its update gives the error almost for free.
        ForEachRun((run, _) => run.Normalize());
        var reports = new SweepReport[batch.Length];
        ForEachTensor((tensor, models) => tensor.ContractLaterAxes(models));
        ForEachRun(
            (run, index) =>
            {
                run.Offer(0, seats[index], exchange: false, withColumns: false);
                reports[index] = new SweepReport(
                    run.SquaredError(SquaredNorm),
                    setup.Problem.JudgesFactors() ? run.Change() : 0
                );
            }
        );
        var limit =
            SquaredNorm * (block.Tensor.Precision == Precision.Single ? FreeErrorLimitSingle : FreeErrorLimitDouble);
        for (var index = 0; index < batch.Length; index++)
        {
            if (setup.Problem.HasMissing || reports[index].SquaredError < limit)
            {
                var factors = batch[index].Trial;
                var error =
                    seats[index].Tensor == whole
                        ? Residual(factors, setup.Problem.HasMissing)
                        : CompressedResidual(factors);
                reports[index] = reports[index] with { SquaredError = error };
            }
        }

        return new SweepReply(0, [], reports);
    }

    private void FillMissing(Matrix[] factors)
    {
        if (setup.Problem.HasMissing)
        {
            Residual(factors, fill: true);
        }
    }

    private double Residual(Matrix[] factors, bool fill) =>
        setup.Weight * setup.Weight * whole.Residual(InStoredUnits(factors), block.Tensor, fill);

    /// <summary>
    /// What the free error of a compressed sweep stands for: the residual, and all that the basis left out.
    /// </summary>
    private double CompressedResidual(Matrix[] factors)
    {
        var leftOut = Math.Max(0, Math.Pow(block.Tensor.StoredNorm, 2) - Math.Pow(compressed!.Core.StoredNorm, 2));
        return setup.Weight * setup.Weight * (leftOut + compressed.Residual(InStoredUnits(factors)));
    }

    private Matrix[] InStoredUnits(Matrix[] factors)
    {
        var stored = factors[0].Copy();
        TensorPrimitives.Divide(stored.Values, setup.Weight, stored.Values);
        return [stored, .. factors[1..]];
    }

    private void ForEachTensor(Action<IContractions, Matrix[][]> contract)
    {
        foreach (var tensor in seats.Where(seat => seat.Model == 0).Select(seat => seat.Tensor))
        {
            contract(tensor, [.. batch.Where((_, index) => seats[index].Tensor == tensor).Select(run => run.Trial)]);
        }
    }

    private void ForEachRun(Action<CpBlockRun, int> body) => Parallelism.ForRanges(batch.Length, 1, (first, last) =>
        {
            for (var index = first; index < last; index++)
            {
                body(batch[index], index);
            }
        });
}
