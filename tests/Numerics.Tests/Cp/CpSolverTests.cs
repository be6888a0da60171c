using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Tests.Cp;

public class CpSolverTests
{
    private static readonly int[] Ranks = [4, 3, 5];

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 2)]
    [InlineData(3, 1)]
    [InlineData(0, 3)]
    public async Task OnePlainSweepIsThePapersRule(int sharedChannels, int sharedFrequencies)
    {
        var random = new SeededRandom(1);
        var shared = new[] { 0, sharedChannels, sharedFrequencies };
        var truth = Planted.Cohort(random, Ranks, shared);
        DenseTensor[] tensors = [.. truth.Select(factors => Planted.Tensor(factors, random, 0.05))];
        Matrix[][] factors =
        [
            .. truth.Zip(Planted.Cohort(random, Ranks, shared), (a, b) =>
                a.Zip(b, (x, y) => Matrix.Create(x.Rows, x.Columns, (i, r) => 0.7 * x[i, r] + 0.3 * y[i, r])).ToArray()
            ),
        ];
        var problem = new CpProblem(Ranks, shared)
        {
            Accelerate = false,
            Tolerance = 0,
            MaxIterations = 1,
        };
        var solution = await CpSolver.FitAsync(
            new LocalBlocks(tensors),
            problem,
            new CpStart(1, 0) { Initial = factors }
        );

        foreach (var axis in new[] { 1, 2, 0 })
        {
            for (var r = 0; r < Ranks.Max(); r++)
            {
                var owners = Enumerable.Range(0, Ranks.Length).Where(subject => r < Ranks[subject]).ToArray();
                foreach (var group in r < shared[axis] ? [owners] : owners.Chunk(1))
                {
                    NaiveUpdate(tensors, factors, group, axis, r);
                }
            }
        }

        Assert.All(Enumerable.Range(0, 3), subject =>
            Assert.InRange(
                Planted.Distance(Planted.Model(factors[subject]), Planted.Model(solution.Factors[subject])),
                0,
                1e-11
            )
        );
    }

    [Theory]
    [InlineData(Precision.Single, 1e-26)]
    [InlineData(Precision.Single, 1e26)]
    [InlineData(Precision.Double, 1)]
    public async Task PlantedFactorsComeBackInAnyUnit(Precision precision, double unit)
    {
        var random = new SeededRandom(2);
        var truth = Planted.Cohort(random, Ranks, [0, 2, 2], 16, 14, 30);
        DenseTensor[] tensors = [.. truth.Select(factors => Planted.Tensor(factors, random, 0.002, precision, unit))];
        var solution = (await FitAll(tensors, new CpProblem(Ranks, [0, 2, 2]) { UnitNorm = true }, 6)).MinBy(run =>
            run.RelativeError
        )!;
        for (var subject = 0; subject < 3; subject++)
        {
            Assert.InRange(Congruence.Recovery(truth[subject], solution.Factors[subject]).Min(), 0.97, 1.0001);
            Assert.Equal(
                1 - Planted.Distance(tensors[subject].ToArray(), Planted.Model(solution.Factors[subject])),
                solution.BlockFits[subject],
                1e-5
            );
            Assert.Equal(solution.Factors[0][1].Column(1), solution.Factors[subject][1].Column(1));
        }
    }

    [Theory]
    [InlineData(false, true, Precision.Double, 1e-12)]
    [InlineData(true, true, Precision.Double, 1e-12)]
    [InlineData(true, false, Precision.Double, 1e-12)]
    [InlineData(false, true, Precision.Single, 3e-6)]
    [InlineData(true, true, Precision.Single, 3e-6)]
    public async Task TheErrorNeverRises(bool accelerate, bool nonnegative, Precision precision, double rounding)
    {
        var problem = new CpProblem(Ranks, [0, 3, 1])
        {
            Accelerate = accelerate,
            Nonnegative = nonnegative,
            Tolerance = 0,
            MaxIterations = 150,
        };
        foreach (var solution in await FitAll(Noisy(precision), problem, 5))
        {
            Assert.Equal((150, StopReason.MaxIterations), (solution.ErrorHistory.Length, solution.Stop));
            Assert.InRange(
                solution.ErrorHistory.Zip(solution.ErrorHistory.Skip(1), (before, after) => after - before).Max(),
                -1,
                rounding
            );
        }
    }

    [Fact]
    public async Task ARunIsTheSameBitsAloneInABatchAndOnAnyThreads()
    {
        var random = new SeededRandom(4);
        DenseTensor[] tensors =
        [
            .. Planted
                .Cohort(random, [3, 3], [0, 1, 1], 40, 30, 50)
                .Select(factors => Planted.Tensor(factors, random, 0.3, Precision.Single)),
        ];
        var problem = new CpProblem([17, 20], [0, 9, 4]) { Tolerance = 1e-4 };
        using ComputePool one = new(1);
        using ComputePool three = new(3);
        var batched = await new ComputeScheduler(new ComputeLane(three), default).RunAsync(() =>
            FitAll(tensors, problem, 7)
        );
        var alone = await new ComputeScheduler(new ComputeLane(one), default).RunAsync(() =>
            CpSolver.FitAsync(new LocalBlocks(tensors), problem, new CpStart(1, 5))
        );
        Assert.Equal(Flatten(alone), Flatten(batched[5]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ARunResumedFromAnyCheckpointIsTheSameBits(bool missing)
    {
        var tensors = Noisy(Precision.Single, missing);
        var problem = new CpProblem(Ranks, [0, 2, 2])
        {
            Tolerance = 0,
            MaxIterations = 60,
            HasMissing = missing,
        };
        var expected = Flatten(await CpSolver.FitAsync(new LocalBlocks(tensors), problem, new CpStart(1, 0)));
        var checkpoints = new CrashingBlocks.Checkpoints();
        Task<CpSolution> Resume() =>
            CpSolver.FitAsync(new CrashingBlocks(tensors, checkpoints), problem, new CpStart(1, 0));
        for (var sweep = 1; sweep < problem.MaxIterations; sweep++)
        {
            await Assert.ThrowsAsync<OperationCanceledException>(Resume);
        }

        Assert.Equal(expected, Flatten(await Resume()));
    }

    [Theory]
    [InlineData(0.0, true)]
    [InlineData(5.0, true)]
    [InlineData(5.0, false)]
    public async Task AConstantTensorAtARankAboveItsAxesStaysFinite(double value, bool nonnegative)
    {
        var tensor = DenseTensor.FromValues([.. Enumerable.Repeat(value, 24)], [4, 3, 2]);
        var solution = await CpSolver.FitAsync(
            new LocalBlocks(tensor, tensor),
            new CpProblem([9, 9], [0, 4, 4]) { Nonnegative = nonnegative },
            new CpStart(1, 0)
        );
        Assert.All(Flatten(solution), number => Assert.True(double.IsFinite(number)));
        Assert.InRange(solution.Fit, 0.999, 1);
        Assert.All(Planted.Model(solution.Factors[0]), entry => Assert.Equal(value, entry, 0.01));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASmoothColumnMeetsItsOptimalityCondition(bool nonnegative)
    {
        var random = new SeededRandom(6);
        for (var trial = 0; trial < 200; trial++)
        {
            double[] a = [.. Enumerable.Range(0, 1 + random.Next(40)).Select(_ => random.NextNormal())];
            var c = a.ToArray();
            var smoothness = Math.Pow(10, 4 * random.NextDouble() - 2);
            var threshold = trial % 3 * 0.2;
            SmoothColumn.Solve(c, smoothness, threshold, nonnegative);
            for (var i = 0; i < a.Length; i++)
            {
                var slope =
                    a[i]
                    - c[i]
                    - smoothness * ((i > 0 ? c[i] - c[i - 1] : 0) + (i + 1 < a.Length ? c[i] - c[i + 1] : 0));
                var (low, high) =
                    c[i] == 0
                        ? (nonnegative ? double.MinValue : -threshold, threshold)
                        : (Math.Sign(c[i]) * threshold, Math.Sign(c[i]) * threshold);
                Assert.InRange(slope, low - 1e-9, high + 1e-9);
                Assert.False(nonnegative && c[i] < 0);
            }
        }
    }

    private static DenseTensor[] Noisy(Precision precision, bool missing = false)
    {
        var random = new SeededRandom(3);
        var tensors = Planted.Cohort(random, Ranks, [0, 2, 2]).Select(factors => Planted.Tensor(factors, random, 0.1));
        return
        [
            .. tensors.Select(tensor =>
                DenseTensor.FromValues(
                    [.. tensor.ToArray().Select(value => missing && random.Next(5) == 0 ? double.NaN : value)],
                    tensor.Shape,
                    precision
                )
            ),
        ];
    }

    private static double[] Flatten(CpSolution solution) =>
        [.. solution.Factors.SelectMany(block => block.SelectMany(factor => factor.Values)), .. solution.FitHistory];

    private static async Task<CpSolution[]> FitAll(DenseTensor[] tensors, CpProblem problem, int count)
    {
        var solutions = new CpSolution[count];
        CpStart[] starts = [.. Enumerable.Range(0, count).Select(number => new CpStart(1, number))];
        await CpSolver.RunAsync(
            new LocalBlocks(tensors),
            problem,
            starts,
            new CpObserver(_ => false, (index, solution) => solutions[index] = solution, _ => { })
        );
        return solutions;
    }

    /// <summary>
    /// Wang et al.'s rule from the explicit residual without column r, summed over the subjects that share it.
    /// </summary>
    private static void NaiveUpdate(DenseTensor[] tensors, Matrix[][] factors, int[] subjects, int axis, int r)
    {
        var length = factors[subjects[0]][axis].Rows;
        var numerator = new double[length];
        var denominator = new double[length];
        foreach (var subject in subjects)
        {
            foreach (
                var (index, value, model) in Planted
                    .Indices(tensors[subject].Shape)
                    .Zip(tensors[subject].ToArray(), Planted.Model(factors[subject]))
            )
            {
                var others = Planted.Term(factors[subject], index, r, skip: axis);
                numerator[index[axis]] += (value - model + Planted.Term(factors[subject], index, r)) * others;
                denominator[index[axis]] += others * others;
            }
        }

        foreach (
            var (subject, i) in subjects.SelectMany(subject => Enumerable.Range(0, length).Select(i => (subject, i)))
        )
        {
            factors[subject][axis][i, r] = Math.Max(0, numerator[i] / denominator[i]);
        }
    }
}
