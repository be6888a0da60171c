using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Tests.Library;

public class DecomposeTests
{
    private static readonly int[] Shape = [7, 30, 9];

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(1e-26, false)]
    [InlineData(1e26, false)]
    public void CpFactorsAddUpToTheTensorWithTheStatedScalesAndSigns(double unit, bool nonnegative)
    {
        var truth = Planted(Shape, 3, 1);
        double[] values = [.. Expand(truth).Select(value => value * unit)];
        var result = Decompose.Cp(
            DenseTensor.FromValues(values, Shape),
            new CpOptions
            {
                Rank = 3,
                Nonnegative = nonnegative,
                Starts = 2,
            }
        );
        Assert.Equal(StopReason.Converged, result.Stop);
        Assert.True(result.Fit > 0.999 && Congruence.Recovery(truth, result.Factors).Min() > 0.999);
        Assert.Equal(result.Fit, Fit(values, Expand(result.Factors)), 1e-5);
        var columns = result.Factors.Take(2).SelectMany(factor => Enumerable.Range(0, 3).Select(factor.Column));
        Assert.All(columns, column =>
            Assert.True(Math.Abs(column.Sum(x => x * x) - 1) < 1e-12 && column.MaxBy(Math.Abs) > 0)
        );
        var weights = Enumerable
            .Range(0, 3)
            .Select(component => result.Factors[2].Column(component).Sum(x => x * x))
            .ToArray();
        Assert.Equal(weights.OrderDescending(), weights);
    }

    [Fact]
    public void SrscpdRisesWithEachRankAndCoreConsistencyFallsPastTheTrueOne()
    {
        var random = new SeededRandom(2);
        var tensor = DenseTensor.FromValues(
            [.. Expand(Planted(Shape, 3, 1)).Select(value => value + 0.01 * random.NextNormal())],
            Shape
        );
        var path = Decompose.Srscpd(tensor, new CpOptions { Rank = 5 });
        Assert.Equal([1, 2, 3, 4, 5], path.Select(model => model.Factors[0].Columns));
        Assert.All(path.Zip(path.Skip(1)), pair => Assert.True(pair.Second.Fit > pair.First.Fit));
        Assert.Equal(100, Decompose.CoreConsistency(tensor, path[0]), 1e-3);
        Assert.True(Decompose.CoreConsistency(tensor, path[2]) > 99);
        Assert.True(Decompose.CoreConsistency(tensor, path[4]) < 90);
    }

    [Fact]
    public void CoreConsistencyEqualsItsDefinition()
    {
        var values = Expand(Planted(Shape, 5, 3));
        var tensor = DenseTensor.FromValues(values, Shape, Precision.Double);
        var model = Decompose.Cp(tensor, new CpOptions { Rank = 3, MaxIterations = 4 });
        double[] weights =
        [
            .. Enumerable.Range(0, 3).Select(r => Math.Sqrt(model.Factors[2].Column(r).Sum(x => x * x))),
        ];
        Matrix[] inverses =
        [
            .. model.Factors.Select((factor, axis) => PseudoInverse.Of(Matrix.Create(factor.Rows, 3, (row, r) => factor[
                                row,
                                r
                            ]
                            * Math.Pow(
                                weights[r],
                                axis == 0 ? 1
                                    : axis == 2 ? -1
                                    : 0
                            )))),
        ];
        var squares = Enumerable
            .Range(0, 27)
            .Sum(entry =>
                Math.Pow(
                    (entry % 13 == 0 ? -1 : 0)
                        + values
                            .Select(
                                (value, index) =>
                                    value
                                    * inverses[0][entry / 9, index / 270]
                                    * inverses[1][entry / 3 % 3, index / 9 % 30]
                                    * inverses[2][entry % 3, index % 9]
                            )
                            .Sum(),
                    2
                )
            );
        Assert.Equal(100 * (1 - squares / 3), Decompose.CoreConsistency(tensor, model), 1e-6);
    }

    [Fact]
    public void CoupledTensorsShareTheirLeadingColumns()
    {
        var first = Planted(Shape, 3, 1);
        Matrix[] second = [first[0], first[1], Planted([12], 3, 2)[0]];
        DenseTensor[] tensors =
        [
            DenseTensor.FromValues(Expand(first), Shape),
            DenseTensor.FromValues(Expand(second), [7, 30, 12]),
        ];
        var results = Decompose.CoupledCp(
            tensors,
            new CoupledCpOptions
            {
                Ranks = [3, 3],
                Shared = [3, 3],
                Nonnegative = true,
                Starts = 2,
            }
        );
        Assert.Equal(results[0].Factors[0].Values, results[1].Factors[0].Values);
        Assert.True(Fit(Expand(second), Expand(results[1].Factors)) > 0.999);
    }

    [Fact]
    public void PenaltiesActOnTheAxesThatTheyName()
    {
        var random = new SeededRandom(2);
        var tensor = DenseTensor.FromValues(
            [.. Expand(Planted(Shape, 2, 1)).Select(value => value + 0.2 * random.NextDouble())],
            Shape
        );
        var plain = Decompose.Cp(tensor, new CpOptions { Rank = 1 }).Factors;
        var penalised = Decompose
            .Cp(
                tensor,
                new CpOptions
                {
                    Rank = 1,
                    Sparsity = [0.5, 0, 0],
                    Smoothness = [0, 5, 0],
                }
            )
            .Factors;
        Assert.DoesNotContain(0, plain[0].Values);
        Assert.Contains(0, penalised[0].Values);
        Assert.True(Roughness(penalised[1].Values) < 0.2 * Roughness(plain[1].Values));

        static double Roughness(double[] column) => column.Zip(column.Skip(1), (a, b) => (a - b) * (a - b)).Sum();
    }

    [Fact]
    public void MissingEntriesAreLeftOutAndTheTensorIsNotChanged()
    {
        var values = Expand(Planted(Shape, 2, 1));
        var random = new SeededRandom(4);
        var tensor = DenseTensor.FromValues(
            [.. values.Select(value => random.NextDouble() < 0.25 ? double.NaN : value)],
            Shape
        );
        var before = tensor.ToArray();
        Assert.True(Fit(values, Expand(Decompose.Cp(tensor, new CpOptions { Rank = 2 }).Factors)) > 0.999);
        Assert.True(Decompose.Tucker(tensor, new TuckerOptions { Ranks = [2, 2, 2] }).Fit > 0.999);
        Assert.Contains(
            "needs every entry",
            Assert.Throws<InputException>(() => Decompose.Hosvd(tensor, 2, 2, 2)).Message
        );
        Assert.Equal(before, tensor.ToArray());
    }

    // That axis's Gram matrix would have more entries than an array can.
    [Fact]
    public void TuckerModelsTakeALongLastAxis()
    {
        int[] shape = [3, 4, 50_000];
        var values = Expand(Planted(shape, 2, 1));
        var tensor = DenseTensor.FromValues(values, shape);
        Assert.All(
            [Decompose.Hosvd(tensor, 3, 4, 2), Decompose.Tucker(tensor, new TuckerOptions { Ranks = [3, 4, 2] })],
            model =>
            {
                Assert.Equal([3, 4, 2], model.Core.Shape);
                var rebuilt = ModeProduct.Project(model.Core, [.. model.Factors.Select(factor => factor.Transpose())]);
                Assert.Equal(1, Fit(values, rebuilt.ToArray()), 1e-5);
            }
        );
        Assert.Contains("3 x 4 x 50000", Assert.Throws<InputException>(() => Decompose.Hosvd(tensor, 2, 2)).Message);
    }

    [Fact]
    public void UnusableOptionsAreRefusedByName()
    {
        var tensor = DenseTensor.FromValues(Expand(Planted(Shape, 1, 1)), Shape);
        (string Expected, Action Call)[] cases =
        [
            ("Rank is 0", () => Decompose.Cp(tensor, new CpOptions { Rank = 0 })),
            ("Starts is 0", () => Decompose.Srscpd(tensor, new CpOptions { Rank = 1, Starts = 0 })),
            ("Sparsity", () => Decompose.Cp(tensor, new CpOptions { Rank = 1, Sparsity = [0.1] })),
            ("MaxIterations", () =>
                Decompose.Tucker(tensor, new TuckerOptions { Ranks = [1, 1, 1], MaxIterations = 0 })
            ),
            ("7 x 30 x 9", () => Decompose.Hosvd(tensor, 8, 2, 2)),
            ("Ranks has 2", () =>
                Decompose.CoupledCp([tensor], new CoupledCpOptions { Ranks = [1, 1], Shared = [1, 1] })
            ),
            ("infinite", () =>
                Decompose.Cp(DenseTensor.FromValues([1, double.PositiveInfinity], [1, 2]), new CpOptions { Rank = 1 })
            ),
            ("two axes", () => Decompose.Cp(DenseTensor.FromValues([1], []), new CpOptions { Rank = 1 })),
            ("two axes", () => Decompose.Cp(DenseTensor.FromValues([1, 2], [2]), new CpOptions { Rank = 1 })),
        ];
        Assert.All(cases, bad => Assert.Contains(bad.Expected, Assert.Throws<InputException>(bad.Call).Message));
    }

    [Fact]
    public void TheManualShowsTheExampleAndWhatItPrints()
    {
        var manual = File.ReadAllText(Path.Combine(Prerequisite.Repository, "docs", "library.md"));
        var (status, output, error) = Prerequisite.Run(
            Prerequisite.Program("dotnet", "dotnet.exe"),
            Path.Combine(AppContext.BaseDirectory, "Polyad.LibraryExample.dll")
        );
        Assert.True(status == 0, error);
        Assert.True(manual.Contains($"```\n{output.ReplaceLineEndings("\n")}```", StringComparison.Ordinal), output);
        Assert.Contains(
            File.ReadAllText(Path.Combine(Prerequisite.Repository, "examples", "library", "Program.cs")),
            manual
        );
    }

    private static Matrix[] Planted(int[] shape, int rank, int seed)
    {
        var random = new SeededRandom(seed);
        return [.. shape.Select(length => Matrix.Create(length, rank, (_, _) => Math.Pow(random.NextDouble(), 2)))];
    }

    private static double[] Expand(IReadOnlyList<Matrix> factors) =>
        [
            .. from i in Enumerable.Range(0, factors[0].Rows)
            from j in Enumerable.Range(0, factors[1].Rows)
            from k in Enumerable.Range(0, factors[2].Rows)
            select Enumerable
                .Range(0, factors[0].Columns)
                .Sum(r => factors[0][i, r] * factors[1][j, r] * factors[2][k, r]),
        ];

    private static double Fit(double[] values, double[] model) =>
        1 - Math.Sqrt(values.Zip(model, (x, y) => (x - y) * (x - y)).Sum() / values.Sum(x => x * x));
}
