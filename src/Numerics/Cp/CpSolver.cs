using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Cp;

/// <summary>How a caller follows a list of starts, each known by its place in the list.</summary>
/// <param name="IsFinished">Whether a start's result is already known, so that it need not run.</param>
internal sealed record CpObserver(Func<int, bool> IsFinished, Action<int, CpSolution> Finish, Action<double> Report);

internal sealed record CpCheckpoint(CpRunControl[] Runs);

/// <summary>
/// Coupled CP (FDC-NTD, Wang et al. 2020): minimises Σs |Xs - [[Cs, As, Bs, ...]]|², where block s has its own rank and
/// the leading columns of each later axis are the same in all blocks. Plain CP is the case of one block, or of
/// stretches that share every column. This is the coordinating half: for each shared axis it sums the blocks' terms and
/// updates the shared columns, in one exchange. Several runs advance in each message, and a finished run gives its
/// place to the next. An accelerated run first converges on compressed tensors, and ends on the whole ones.
/// </summary>
internal sealed class CpSolver
{
    /// <summary>
    /// Beyond this many columns in a batch the products gain nothing, and their results outgrow the cache.
    /// </summary>
    private const int BatchColumns = 96;

    private readonly IBlockSet blocks;
    private readonly CpProblem problem;
    private readonly IReadOnlyList<CpStart> starts;

    /// <summary>What counts as 1 in each block.</summary>
    private readonly double[] units;

    /// <summary>Each block's norm in those units.</summary>
    private readonly double[] norms;

    /// <summary>Of each block's compressed tensor; 0 for none.</summary>
    private readonly int[] widths;

    private CpSolver(IBlockSet blocks, CpProblem problem, IReadOnlyList<CpStart> starts)
    {
        this.blocks = blocks;
        this.problem = problem;
        this.starts = starts;
        var largest = blocks.Shapes.Max(block => block.Norm);
        units =
        [
            .. blocks
                .Shapes.Select(block => problem.UnitNorm ? block.Norm : largest)
                .Select(unit => unit > 0 ? unit : 1),
        ];
        norms = [.. blocks.Shapes.Zip(units, (block, unit) => block.Norm / unit)];
        widths = CpCompression.Widths([.. blocks.Shapes.Select(block => block.Shape)], problem);
    }

    /// <summary>Fits one start.</summary>
    public static async Task<CpSolution> FitAsync(IBlockSet blocks, CpProblem problem, CpStart start)
    {
        CpSolution? result = null;
        await RunAsync(
            blocks,
            problem,
            [start],
            new CpObserver(_ => false, (_, solution) => result = solution, _ => { })
        );
        return result!;
    }

    public static Task RunAsync(IBlockSet blocks, CpProblem problem, IReadOnlyList<CpStart> starts, CpObserver observer)
    {
        problem.Validate(blocks.Shapes);
        return new CpSolver(blocks, problem, starts).RunAsync(observer);
    }

    /// <summary>About how much memory a fit takes besides its tensors.</summary>
    public static long WorkingBytes(IReadOnlyList<int[]> shapes, CpProblem problem, int starts)
    {
        // A run keeps three sets of factors, its MTTKRPs, and copies for exchanges and checkpoints.
        const long CopiesOfFactors = 8;
        var widths = CpCompression.Widths(shapes, problem);
        var entries = 0L;
        foreach (var (index, shape) in shapes.Index())
        {
            var slice = shape.Skip(1).EntryCount();
            var columns = (long)problem.Ranks[index] * Math.Min(starts, BatchSize(problem));
            var filledCopy = problem.HasMissing ? slice * shape[0] : 0;
            entries += columns * (slice + CopiesOfFactors * shape.Sum()) + filledCopy;
            entries += CompressedTensor.WorkingEntries(shape, widths[index]);
        }

        return sizeof(double) * entries;
    }

    // Each run fills missing entries in its own way, so such runs cannot share a pass over the tensor.
    private static int BatchSize(CpProblem problem) =>
        problem.HasMissing ? 1 : Math.Max(1, BatchColumns / problem.Ranks.Max());

    private async Task RunAsync(CpObserver observer)
    {
        var checkpoint = await blocks.RestoreAsync<CpCheckpoint>();
        List<CpRunControl> active = [.. checkpoint?.Runs.Where(run => !observer.IsFinished(run.Run)) ?? []];
        Queue<int> pending = new(
            Enumerable
                .Range(0, starts.Count)
                .Where(run => !observer.IsFinished(run) && active.All(other => other.Run != run))
        );
        await blocks.MapAsync(index => new OpenCp(
            problem with
            {
                Ranks = [problem.Ranks[index]],
            },
            units[index],
            norms.Length > 1,
            widths[index]
        ));
        while (active.Count + pending.Count > 0)
        {
            while (active.Count < BatchSize(problem) && pending.TryDequeue(out var run))
            {
                active.Add(await StartAsync(run, compressed: widths.Any(width => width > 0)));
            }

            await SweepAsync(active);
            for (var place = 0; place < active.Count; place++)
            {
                if (active[place].LostMuch())
                {
                    active[place] = await StartAsync(active[place].Run, compressed: false);
                }
            }

            foreach (var run in active.Where(run => run.Stop is not null))
            {
                observer.Finish(run.Run, await FinishAsync(run));
            }

            active.RemoveAll(run => run.Stop is not null);
            var runsLeft = pending.Count + active.Sum(run => 1 - (double)run.Fits.Count / problem.MaxIterations);
            observer.Report(1 - runsLeft / starts.Count);
            if (blocks.CheckpointDue && active.Count > 0)
            {
                await blocks.MapAsync(new SaveRuns([.. active.Select(run => run.Run)]));
                await blocks.CheckpointAsync(new CpCheckpoint([.. active]));
            }
        }
    }

    private async Task<CpRunControl> StartAsync(int run, bool compressed)
    {
        var start = starts[run];
        await blocks.MapAsync(index => new StartRun(
            run,
            start.Seed,
            start.Number,
            start.Initial?[index],
            start.FrozenIn(index)
        ));
        return new CpRunControl(run) { Compressed = compressed };
    }

    private async Task SweepAsync(List<CpRunControl> active)
    {
        var replies = await blocks.MapAsync(new BeginSweep([.. active.Select(run => run.NextOrder(problem))]));

        // The blocks stop at each axis with shared columns, and answer with axis 0 when the sweep is done.
        while (replies[0].Axis is > 0 and var axis)
        {
            var shared = new Matrix?[active.Count];
            Parallelism.ForRanges(active.Count, 1, (first, last) =>
            {
                for (var run = first; run < last; run++)
                {
                    var repeats = active[run].SharedRepeats(problem, starts[active[run].Run]);
                    shared[run] = UpdateShared(axis, replies, run, repeats);
                }
            });
            replies = await blocks.MapAsync(new ContinueSweep(axis, shared));
        }

        for (var run = 0; run < active.Count; run++)
        {
            var (_, fit, error) = Score([.. replies.Select(reply => reply.Reports[run].SquaredError)]);
            active[run].Judge(problem, fit, error, replies.Max(reply => reply.Reports[run].Change));
        }

        WorkMeter.AddSweeps(active.Count);
    }

    private Matrix? UpdateShared(int axis, SweepReply[] replies, int run, int repeats)
    {
        if (replies[0].Terms[run]?.Columns?.Copy() is not { } columns)
        {
            return null;
        }

        var terms = replies.Select(reply => reply.Terms[run]!);
        var p = Matrix.Sum(terms.Select(term => term.P));
        var q = Matrix.Sum(terms.Select(term => term.Q));
        FactorUpdate.For(problem, axis, repeats).Apply(columns, p, q, 0, columns.Rows);
        return columns;
    }

    private async Task<CpSolution> FinishAsync(CpRunControl run)
    {
        var parts = await blocks.MapAsync(new FinishRun(run.Run, run.AcceptLast));
        var (fits, fit, error) = Score([.. parts.Select(part => part.SquaredError)]);
        return new CpSolution(
            [.. parts.Select(part => part.Factors)],
            fits,
            fit,
            error,
            [.. run.Fits],
            [.. run.Errors],
            run.Stop!.Value
        );
    }

    private (double[] BlockFits, double Fit, double RelativeError) Score(double[] squaredErrors)
    {
        double[] fits = [.. squaredErrors.Zip(norms, (squares, norm) => 1 - Relative(squares, norm))];
        var error = Relative(squaredErrors.Sum(), Vectors.Norm(norms));
        return (fits, problem.OneTensor ? 1 - error : fits.Average(), error);

        static double Relative(double squares, double norm) => norm > 0 ? Math.Sqrt(Math.Max(0, squares)) / norm : 0;
    }
}
