using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Tests.Cp;

public class CpCompressionTests
{
    private static readonly int[] Ranks = [4, 3];
    private static readonly CpProblem Coupled = new(Ranks, [0, 2, 2]);
    private static readonly Matrix[][] Truth = Planted.Cohort(new SeededRandom(1), Ranks, Coupled.Shared, 32, 28, 300);

    [Theory]
    [InlineData(14, 9)]
    [InlineData(14, 5, 7)]
    [InlineData(14, 3, 6, 4)]
    public void ContractionsAndResidualAreThoseOfTheProjectedTensor(params int[] shape)
    {
        var random = new SeededRandom(2);
        var tensor = Planted.Tensor(Planted.Factors(random, 3, shape), random, 0.5);
        var compressed = CompressedTensor.Of(tensor, 6);
        var basis = new Matrix(6, shape[0], compressed.Basis.Stored<double>().ToArray());
        var unfolded = new Matrix(shape[0], tensor.Length / shape[0], tensor.Stored<double>().ToArray());
        var projected = basis.TransposeTimes(basis.Times(unfolded)).Values;
        Matrix[][] models = [Planted.Factors(random, 2, shape), Planted.Factors(random, 2, shape)];
        Matrix[][] stored = [.. models.Select(factors => factors.Select(factor => factor.Transpose()).ToArray())];
        var contractions = compressed.NewContractions();
        contractions.ContractFirstAxis(stored);
        foreach (var axis in Enumerable.Range(1, shape.Length - 1).Append(0))
        {
            if (axis == 0)
            {
                contractions.ContractLaterAxes(stored);
            }

            var expected = new Matrix(2, shape[axis]);
            foreach (var (index, value) in Planted.Indices(shape).Zip(projected))
            {
                expected[0, index[axis]] += 3 * value * Planted.Term(models[1], index, 0, skip: axis);
                expected[1, index[axis]] += 3 * value * Planted.Term(models[1], index, 1, skip: axis);
            }

            var result = new Matrix(2, shape[axis]);
            contractions.Mttkrp(1, stored[1], axis, 3, result);
            Assert.InRange(Planted.Distance(expected.Values, result.Values), 0, 1e-12);
        }

        var squares = projected.Zip(Planted.Model(models[0]), (x, model) => (x - model) * (x - model)).Sum();
        Assert.Equal(squares, compressed.Residual(stored[0]), 1e-10 * squares);
    }

    [Fact]
    public void OnlyLargeCompleteAcceleratedProblemsAreCompressed()
    {
        int[][] paper =
        [
            [510, 64, 46],
            [510, 64, 46],
            [510, 64, 46],
        ];
        var problem = new CpProblem([1, 10, 36], [0, 0, 0]);
        Assert.Equal([16, 16, 56], CpCompression.Widths(paper, problem));
        Assert.Equal([16, 16, 0], CpCompression.Widths([paper[0], paper[1], [120, 64, 46]], problem));
        Assert.Equal(
            [0, 0, 0],
            CpCompression.Widths(
                [
                    [100, 64, 46],
                    [50, 64, 46],
                    [120, 64, 46],
                ],
                problem
            )
        );
        Assert.Equal([0, 0, 0], CpCompression.Widths(paper, problem with { Accelerate = false }));
        Assert.Equal([0, 0, 0], CpCompression.Widths(paper, problem with { HasMissing = true }));
        Assert.Equal([0, 0, 0], CpCompression.Widths(paper, problem with { MaxIterations = 20 }));
    }

    // The least noise takes the fit above 0.95, where errors come from residuals.
    [Theory]
    [InlineData(0.002, Precision.Single, true)]
    [InlineData(0.1, Precision.Single, true)]
    [InlineData(0.1, Precision.Double, false)]
    public async Task AFewWholeSweepsReachThePlainRulesFit(double noise, Precision precision, bool nonnegative)
    {
        var tensors = Tensors(noise, precision);
        var problem = Coupled with { Nonnegative = nonnegative };
        var start = new CpStart(1, 0) { Initial = Disturbed() };
        var (solution, wholeSweeps) = await FitAsync(tensors, problem, start);
        var (plain, _) = await FitAsync(tensors, problem with { Accelerate = false }, start);

        Assert.InRange(wholeSweeps, 3, 6);
        Assert.Equal(StopReason.Converged, solution.Stop);
        Assert.InRange(solution.Fit, plain.Fit - 2e-5, 1);
        foreach (var (block, factors) in solution.Factors.Index())
        {
            Assert.Equal(
                1 - Planted.Distance(tensors[block].ToArray(), Model(factors)),
                solution.BlockFits[block],
                1e-7
            );
            Assert.InRange(Congruence.Recovery(Truth[block], factors).Min(), 0.99, 1.0001);
            Assert.False(nonnegative && factors.Any(factor => factor.Values.Min() < 0));
        }
    }

    [Fact]
    public async Task NoiseWhichNoBasisHoldsIsFittedByWholeSweeps()
    {
        var random = new SeededRandom(3);
        double[] values = [.. Enumerable.Range(0, 300 * 32 * 28).Select(_ => random.NextNormal())];
        DenseTensor[] tensors = [DenseTensor.FromValues(values, [300, 32, 28])];
        var problem = CpProblem.OfStretches(1, 3, 6) with { Nonnegative = false };
        var (solution, wholeSweeps) = await FitAsync(tensors, problem, new CpStart(1, 0));
        var (plain, _) = await FitAsync(tensors, problem with { Accelerate = false }, new CpStart(1, 0));

        // One whole sweep shows the loss, and the run then starts again.
        Assert.Equal(solution.FitHistory.Length + 1, wholeSweeps);
        Assert.InRange(solution.Fit / plain.Fit, 0.97, 1.05);
    }

    [Fact]
    public async Task FrozenColumnsAndPenaltiesEndAtThePlainRulesSolution()
    {
        var tensors = Tensors(0.1, Precision.Single)[..1];
        var problem = CpProblem.OfStretches(1, 3, 4) with
        {
            Penalties = [new(Smoothness: 0.2), new(Sparsity: 0.02), new(Smoothness: 0.2)],
        };
        Matrix[] given = [.. Truth[0].Select(factor => factor.SelectColumns([0, 1, 2]))];
        var start = new CpStart(1, 0) { Initial = [given], FreezeInitial = true };
        var (solution, wholeSweeps) = await FitAsync(tensors, problem, start);
        var (plain, _) = await FitAsync(tensors, problem with { Accelerate = false }, start);

        Assert.InRange(wholeSweeps, 1, solution.FitHistory.Length - 1);
        Assert.Equal(given[1].Column(2), solution.Factors[0][1].Column(2));
        Assert.InRange(Planted.Distance(Model(plain.Factors[0]), Model(solution.Factors[0])), 0, 1e-5);
    }

    [Fact]
    public async Task ARunIsTheSameBitsInABatchOnAnyThreadsAndAfterEveryCrash()
    {
        var tensors = Tensors(0.1, Precision.Single);
        var problem = Coupled with { Tolerance = 1e-5 };
        var batched = new CpSolution[5];
        using ComputePool three = new(3);
        await new ComputeScheduler(new ComputeLane(three), default).RunAsync(async () =>
        {
            CpObserver observer = new(_ => false, (index, solution) => batched[index] = solution, _ => { });
            await CpSolver.RunAsync(new LocalBlocks(tensors), problem, BestStart.Random(1, 5), observer);
            return batched;
        });

        // The quickest run sweeps whole tensors beside compressed runs, and the slowest the other way round.
        Assert.True(batched.DistinctBy(solution => solution.FitHistory.Length).Count() > 1);
        foreach (var (number, solution) in batched.Index())
        {
            Assert.Equal(
                Flatten(solution),
                Flatten((await FitAsync(tensors, problem, new CpStart(1, number))).Solution)
            );
        }

        var checkpoints = new CrashingBlocks.Checkpoints();
        Task<CpSolution> Resume() =>
            CpSolver.FitAsync(new CrashingBlocks(tensors, checkpoints), problem, new CpStart(1, 0));
        for (var sweep = 1; sweep < batched[0].FitHistory.Length; sweep++)
        {
            await Assert.ThrowsAsync<OperationCanceledException>(Resume);
        }

        Assert.Equal(Flatten(batched[0]), Flatten(await Resume()));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(5.0)]
    public async Task AConstantTensorHasABasisToo(double value)
    {
        var tensor = DenseTensor.FromValues([.. Enumerable.Repeat(value, 300 * 32 * 28)], [300, 32, 28]);
        var (solution, _) = await FitAsync([tensor], CpProblem.OfStretches(1, 3, 2), new CpStart(1, 0));
        Assert.InRange(Model(solution.Factors[0]).Max(entry => Math.Abs(entry - value)), 0, 0.01);
    }

    private static double[] Model(Matrix[] factors)
    {
        var (time, maps, spectra) = (factors[0], factors[1], factors[2]);
        var patterns = Matrix.Create(time.Columns, maps.Rows * spectra.Rows, (r, entry) =>
            maps[entry / spectra.Rows, r] * spectra[entry % spectra.Rows, r]
        );
        return time.Times(patterns).Values;
    }

    private static DenseTensor[] Tensors(double noise, Precision precision)
    {
        var random = new SeededRandom(4);
        return
        [
            .. Truth.Select(factors =>
                DenseTensor.FromValues(
                    [.. Model(factors).Select(value => value + noise * random.NextNormal())],
                    [.. factors.Select(factor => factor.Rows)],
                    precision
                )
            ),
        ];
    }

    /// <summary>Near enough to the truth that every rule ends in the same minimum.</summary>
    private static Matrix[][] Disturbed()
    {
        var others = Planted.Cohort(new SeededRandom(5), Ranks, Coupled.Shared, 32, 28, 300);
        static Matrix Mix(Matrix x, Matrix y) =>
            Matrix.Create(x.Rows, x.Columns, (i, r) => 0.6 * x[i, r] + 0.4 * y[i, r]);
        return [.. Truth.Zip(others, (own, other) => own.Zip(other, Mix).ToArray())];
    }

    private static double[] Flatten(CpSolution solution) =>
        [
            .. solution.Factors.SelectMany(block => block.SelectMany(factor => factor.Values)),
            .. solution.FitHistory,
            solution.Fit,
        ];

    private static async Task<(CpSolution Solution, int WholeSweeps)> FitAsync(
        DenseTensor[] tensors,
        CpProblem problem,
        CpStart start
    )
    {
        var blocks = new CountingBlocks(new LocalBlocks(tensors));
        return (await CpSolver.FitAsync(blocks, problem, start), blocks.WholeSweeps);
    }

    private sealed class CountingBlocks(IBlockSet inner) : IBlockSet
    {
        public int WholeSweeps { get; private set; }

        public IReadOnlyList<BlockShape> Shapes => inner.Shapes;

        public bool CheckpointDue => false;

        public Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
            where TResult : class
        {
            WholeSweeps += step(0) is BeginSweep { Orders: [{ Compressed: false }] } ? 1 : 0;
            return inner.MapAsync(step);
        }

        public Task CheckpointAsync<TState>(TState state)
            where TState : class => inner.CheckpointAsync(state);

        public Task<TState?> RestoreAsync<TState>()
            where TState : class => inner.RestoreAsync<TState>();
    }
}
