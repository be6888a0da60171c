using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Rho;

public sealed class RhoPcaTests
{
    private static readonly int[] Shape = [12, 15, 20, 30];
    private static readonly AxisPenalty[][] Penalties =
    [
        [new(0.3)],
        [new()],
        [new(0.2, 2)],
        [new(0, 10)],
    ];
    private static readonly RhoOptions Exact = new() { Tolerance = 1e-15, MaxIterations = 2000 };

    [Fact]
    public void AnUpdateMeetsItsOptimalityCondition()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 2000; round++)
        {
            var drift = 0.0;
            double[] target =
            [
                .. Enumerable
                    .Range(0, 1 + random.Next(100))
                    .Select(_ => drift = round % 2 * drift + random.NextNormal()),
            ];
            var threshold = round % 5 * 0.2 * target.Max(Math.Abs);
            var smoothness = round % 7 == 0 ? 0 : Math.Pow(10, round % 7 - 3);
            AssertOptimal(target, PenalizedVector.Solve(target, threshold, smoothness), threshold, smoothness, 1e-9);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public async Task TheObjectiveNeverFallsAndEndsStationary(double strength)
    {
        var (values, _) = Planted(strength);
        var first = (await FitAsync(values, 1, Penalties, Exact)).Components[0];
        Assert.True(first.Objectives.Length > 3);
        Assert.All(first.Objectives.Zip(first.Objectives[1..]), pair => Assert.True(pair.Second >= pair.First - 1e-12));
        for (var axis = 0; axis < Shape.Length; axis++)
        {
            // The threshold is not returned, so it is read off the two largest entries' conditions.
            var target = Contract(values, first.Vectors, axis);
            var smoothness = Penalties[axis][0].Smoothness;
            var length = Math.Sqrt(Vectors.Dot<double>(first.Vectors[axis], Smooth(first.Vectors[axis], smoothness)));
            double[] x = [.. first.Vectors[axis].Select(value => value / length)];
            var pull = Smooth(x, smoothness);
            int[] top = [.. Enumerable.Range(0, x.Length).OrderByDescending(i => Math.Abs(x[i])).Take(2)];
            var i = top[0];
            var j = top[1];
            var threshold =
                (target[i] * pull[j] - target[j] * pull[i]) / (Math.Sign(x[i]) * pull[j] - Math.Sign(x[j]) * pull[i]);
            AssertOptimal(target, x, Penalties[axis][0].Sparsity > 0 ? threshold : 0, smoothness, 1e-4);
        }
    }

    [Fact]
    public async Task WithNoPenaltiesTheFirstComponentIsTheBestRankOneFit()
    {
        var (values, _) = Planted(14);
        var first = (await FitAsync(values, 1, RhoPca.NoPenalties(4), Exact)).Components[0];
        var blocks = Cut(values, 1, Precision.Double);
        var best = 0.0;
        for (var start = 0; start < 20; start++)
        {
            var problem = CpProblem.OfStretches(1, 4, 1) with
            {
                Nonnegative = false,
                Tolerance = 1e-14,
                MaxIterations = 100,
            };
            best = Math.Max(
                best,
                Vectors.Norm((await CpSolver.FitAsync(blocks, problem, new CpStart(1, start))).Factors[0][0].Values)
            );
        }

        Assert.Equal(best, first.Weight, 1e-6);
        Assert.Equal(Vectors.Dot<double>(values, OuterProduct.Of(first.Vectors)), first.Weight, 1e-9);
    }

    [Fact]
    public async Task BicRecoversPlantedElectrodesBandAndTimeCourse()
    {
        var (values, truth) = Planted(50);
        double[] sparsities = [0, 0.05, 0.1, 0.2, 0.4];
        double[] smoothnesses = [0, 1, 10];
        AxisPenalty[][] grid =
        [
            [.. sparsities.Select(sparsity => new AxisPenalty(sparsity))],
            [new()],
            [
                .. sparsities.SelectMany(sparsity =>
                    smoothnesses.Select(smoothness => new AxisPenalty(sparsity, smoothness))
                ),
            ],
            [.. smoothnesses.Select(smoothness => new AxisPenalty(0, smoothness))],
        ];
        var first = (await FitAsync(values, 1, grid, new())).Components[0];
        Assert.Equal(truth[0].Select(value => value != 0), first.Vectors[0].Select(value => value != 0));
        Assert.True(first.Vectors[2].Count(value => value == 0) >= 8);
        Assert.True(first.Penalties[3].Smoothness > 0);
        Assert.All(truth.Zip(first.Vectors), pair =>
            Assert.True(Math.Abs(Vectors.Cosine(pair.First, pair.Second)) > 0.98)
        );
    }

    [Fact]
    public async Task DeflationAndVarianceExplainedMatchTheirDefinitions()
    {
        var (values, _) = Planted(20);
        var (components, explained) = await FitAsync(values, 3, Penalties, new());
        var rest = values;
        var total = Vectors.Dot<double>(values, values);
        for (var k = 0; k < 3; k++)
        {
            var term = OuterProduct.Of(components[k].Vectors);
            Assert.Equal(Vectors.Dot<double>(rest, term), components[k].Weight, 1e-9);
            rest = [.. rest.Zip(term, (value, part) => value - components[k].Weight * part)];

            var projected = DenseTensor.FromValues(values, Shape, Precision.Double);
            for (var axis = 0; axis < Shape.Length; axis++)
            {
                var factor = Matrix.FromColumns([
                    .. components[..(k + 1)].Select(component => component.Vectors[axis]),
                ]);
                projected = Numerics.Tucker.ModeProduct.Project(
                    projected,
                    axis,
                    factor.Times(PseudoInverse.Of(factor))
                );
            }

            Assert.Equal(projected.Norm * projected.Norm / total, explained[k], 1e-9);
        }
    }

    [Theory]
    [InlineData(1e-26)]
    [InlineData(1e26)]
    public async Task NeitherTheUnitNorTheBlocksMatter(double unit)
    {
        var (values, _) = Planted(30);
        var expected = (await FitAsync(values, 1, Penalties, new())).Components[0];
        var found = (
            await RhoPca.FitAsync(
                Cut([.. values.Select(value => value * unit)], 3, Precision.Single),
                1,
                Penalties,
                new()
            )
        ).Components[0];
        Assert.Equal(expected.Weight, found.Weight / unit, 1e-2);
        Assert.All(expected.Vectors.Zip(found.Vectors), pair =>
            Assert.Equal(1, Vectors.Cosine(pair.First, pair.Second), 1e-5)
        );
    }

    [Fact]
    public async Task AMatrixGivesItsSingularValues()
    {
        var random = new SeededRandom(2);
        var matrix = Matrix.Create(9, 6, (_, _) => random.NextNormal());
        var fit = await RhoPca.FitAsync(
            new LocalBlocks(DenseTensor.FromValues(matrix.Values, [9, 6], Precision.Double)),
            6,
            RhoPca.NoPenalties(2),
            Exact
        );
        Assert.All(SymmetricEigen.All(matrix.TransposeTimes(matrix)).Values.Zip(fit.Components), pair =>
            Assert.Equal(Math.Sqrt(pair.First), pair.Second.Weight, 1e-6)
        );
        Assert.Equal(1, fit.VarianceExplained[^1], 1e-9);
    }

    [Fact]
    public async Task APenaltyThatZeroesAComponentIsNamedAndZeroDataAreNot()
    {
        var zeroed = (
            await FitAsync(
                Planted(20).Values,
                2,
                [
                    [new()],
                    [new()],
                    [new(1, 1)],
                    [new()],
                ],
                new()
            )
        ).Components;
        var empty = (await FitAsync(new double[Shape.Aggregate((a, b) => a * b)], 1, Penalties, new())).Components;
        Assert.Equal([2, 2, null], zeroed.Concat(empty).Select(component => component.ZeroedAxis));
        Assert.All(
            zeroed
                .Concat(empty)
                .SelectMany(component => component.Vectors.SelectMany(vector => vector).Append(component.Weight)),
            value => Assert.Equal(0, value)
        );
    }

    [Fact]
    public void DegreesOfFreedomAreTheTraceOfTheSmootherOnTheSupport()
    {
        int[] support = [0, 1, 2, 5, 7, 8];
        var system = Matrix.Create(6, 6, (i, j) => i == j ? 7
            : Math.Abs(support[i] - support[j]) == 1 ? -3
            : 0);
        Assert.Equal(
            SymmetricEigen.All(system).Values.Sum(value => 1 / value),
            PenalizedVector.DegreesOfFreedom([1, -2, 1, 0, 0, 3, 0, 1, 1], 3),
            1e-12
        );
    }

    /// <summary>xᵀSx = 1, and a - γSx is λ·sign(x) on the support and at most λ elsewhere, for some γ > 0.</summary>
    private static void AssertOptimal(
        double[] target,
        double[] x,
        double threshold,
        double smoothness,
        double tolerance
    )
    {
        var pull = Smooth(x, smoothness);
        var slack = tolerance * target.Max(Math.Abs);
        var multiplier = Vectors.Dot<double>(target, x) - threshold * x.Sum(Math.Abs);
        Assert.Equal(1, Vectors.Dot<double>(x, pull), 1e-9);
        Assert.True(multiplier > 0 && threshold >= 0);
        for (var i = 0; i < x.Length; i++)
        {
            var gradient = target[i] - multiplier * pull[i];
            Assert.True(
                x[i] == 0
                    ? Math.Abs(gradient) <= threshold + slack
                    : Math.Abs(gradient - threshold * Math.Sign(x[i])) <= slack,
                $"λ {threshold}, α {smoothness}"
            );
        }
    }

    private static double[] Smooth(double[] x, double smoothness) =>
        [
            .. x.Select(
                (value, i) =>
                    value + smoothness * (2 * value - x.ElementAtOrDefault(i - 1) - x.ElementAtOrDefault(i + 1))
            ),
        ];

    private static double[] Contract(double[] values, double[][] vectors, int axis)
    {
        var result = new double[Shape[axis]];
        for (var flat = 0; flat < values.Length; flat++)
        {
            var term = values[flat];
            var own = 0;
            for (int other = Shape.Length - 1, rest = flat; other >= 0; rest /= Shape[other--])
            {
                (term, own) =
                    other == axis ? (term, rest % Shape[other]) : (term * vectors[other][rest % Shape[other]], own);
            }

            result[own] += term;
        }

        return result;
    }

    private static (double[] Values, double[][] Truth) Planted(double strength)
    {
        var random = new SeededRandom(7);
        double[][] truth =
        [
            [.. Enumerable.Range(0, Shape[0]).Select(i => i is 2 or 3 or 9 ? 1.0 : 0)],
            [.. Enumerable.Range(0, Shape[1]).Select(_ => random.NextNormal())],
            [.. Enumerable.Range(0, Shape[2]).Select(i => i is > 6 and < 14 ? Math.Sin((i - 6) * Math.PI / 8) : 0)],
            [.. Enumerable.Range(0, Shape[3]).Select(i => Math.Exp(-Math.Pow((i - 14) / 5.0, 2)))],
        ];
        Array.ForEach(truth, vector => Vectors.Normalize(vector));
        return ([.. OuterProduct.Of(truth).Select(value => strength * value + random.NextNormal())], truth);
    }

    private static LocalBlocks Cut(double[] values, int blocks, Precision precision) =>
        new([
            .. values
                .Chunk(values.Length / blocks)
                .Select(part => DenseTensor.FromValues(part, [Shape[0] / blocks, .. Shape[1..]], precision)),
        ]);

    private static Task<RhoSolution> FitAsync(
        double[] values,
        int rank,
        AxisPenalty[][] candidates,
        RhoOptions options
    ) => RhoPca.FitAsync(Cut(values, 2, Precision.Double), rank, candidates, options);
}
