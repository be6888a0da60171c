using Polyad.Numerics.Kernels;
using Polyad.Numerics.Seizures;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Seizures;

public class ReducerTests
{
    private const int Edges = 21;
    private const int Seizures = 3;
    private const int Times = 37;

    private static readonly double[] Weights = [2 / 3.0, 2 / 3.0, 1 / 3.0];

    /// <summary>
    /// The authors' alternation, a lasso on A and a projected step on each d, must find nothing left to improve.
    /// </summary>
    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(0.05, 4)]
    [InlineData(0.3, 0)]
    public void TheSparseSvdIsAFixedPointOfTheConstrainedProblem(double gamma1, double gamma2)
    {
        var data = new Matrix(Edges, Seizures * Times, Planted(0.1).ToArray());
        var fit = Reducer.Fit(Planted(0.1), new(ReductionMethod.Ssvd, 2, gamma1, gamma2, 0, 2000), 1, 0);
        var model = fit.Edge.TimesTranspose(fit.Time!);
        var residual = Matrix.Create(data.Rows, data.Columns, (edge, time) => data[edge, time] - model[edge, time]);
        var objective = Vectors.Dot<double>(residual.Values, residual.Values) / 2;
        for (var k = 0; k < 2; k++)
        {
            var sum = gamma2 * fit.Time!.Column(k).Sum(Math.Abs);
            var length = (Math.Sqrt(sum * sum + 4) - sum) / 2;
            double[] d = [.. fit.Time.Column(k).Select(value => value * length)];
            double[] a = [.. fit.Edge.Column(k).Select(value => value / length)];
            objective += gamma1 * a.Sum(Math.Abs);
            Assert.All(Enumerable.Range(0, Edges), edge =>
                Assert.Equal(
                    a[edge],
                    Vectors.Soft(a[edge] * length * length + Vectors.Dot<double>(residual.Row(edge), d), gamma1)
                        / length
                        / length,
                    1e-4 * a.Max()
                )
            );
            var step = Projected(
                [
                    .. d.Select(
                        (value, time) =>
                            value + Vectors.Dot<double>(residual.Column(time), a) / Vectors.Dot<double>(a, a)
                    ),
                ],
                gamma2
            );
            Assert.All(d.Zip(step), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * d.Max()));
        }

        Assert.Equal(objective, fit.Objective(), 1e-8);
    }

    [Theory]
    [InlineData((int)ReductionMethod.Mhooi)]
    [InlineData((int)ReductionMethod.Hossvd)]
    [InlineData((int)ReductionMethod.Nncp)]
    public void TensorMethodsRecoverTheSeizuresWeights(int method)
    {
        var fit = Reducer.Fit(Planted(0.01), new((ReductionMethod)method, 2, 0.05, 1, 1e-6, 500), 1, 0);
        Assert.All(Weights.Zip(fit.Seizure!.Column(0)), pair => Assert.Equal(pair.First, pair.Second, 0.005));
    }

    [Theory]
    [InlineData((int)ReductionMethod.Hossvd)]
    [InlineData((int)ReductionMethod.Mhooi)]
    [InlineData((int)ReductionMethod.Ssvd)]
    [InlineData((int)ReductionMethod.Svd)]
    [InlineData((int)ReductionMethod.Nncp)]
    [InlineData((int)ReductionMethod.Nmf)]
    public void TheErrorIsThatOfTheFactorsInAnyUnit(int method)
    {
        var problem = new ReductionProblem((ReductionMethod)method, 2, 0.05, 1, 1e-6, 200);
        var values = Planted(0.1).ToArray();
        var fit = Reducer.Fit(Planted(0.1), problem, 1, 0);
        var error = values
            .Select(
                (value, index) =>
                    Math.Pow(
                        (problem.Method == ReductionMethod.Nmf ? Math.Max(0, value) : value) - Model(fit, index),
                        2
                    )
            )
            .Sum();
        Assert.Equal(error, fit.SquaredError, 1e-8);
        var tiny = Reducer.Fit(
            DenseTensor.FromValues([.. values.Select(value => value * 1e-26)], [Edges, Seizures, Times]),
            problem with
            {
                EdgeSparsity = 0.05e-26,
            },
            1,
            0
        );
        Assert.All(Enumerable.Range(0, values.Length), index =>
            Assert.Equal(Model(fit, index), Model(tiny, index) * 1e26, 1e-3)
        );

        // A nonnegative matrix has many equally good pairs of factors, and rounding decides between them.
        if (problem.Method != ReductionMethod.Nmf)
        {
            Assert.All(fit.Edge.Values.Zip(tiny.Edge.Values), pair =>
                Assert.Equal(pair.First, pair.Second * 1e26, 0.01)
            );
        }

        static double Model(Reduction fit, int index)
        {
            var edge = index / Times / Seizures;
            var seizure = index / Times % Seizures;
            var time = index % Times;
            return Enumerable
                .Range(0, 2)
                .Sum(k =>
                    fit.Edge[edge, k]
                    * (
                        fit.Seizure is { } w
                            ? w[seizure, k % w.Columns] * fit.Time![time, k]
                            : fit.Time![seizure * Times + time, k]
                    )
                );
        }
    }

    [Fact]
    public void APenaltyZeroesWhatIsWeakerThanItself()
    {
        var fit = Reducer.Fit(Planted(0.01), new(ReductionMethod.Hossvd, 4, 5, 1, 1e-3, 30), 1, 3);
        Assert.Equal(4, fit.Unused());
        Assert.All(fit.Time!.Values, value => Assert.Equal(0, value));
        var strong = Reducer.Fit(Planted(0.01), new(ReductionMethod.Hossvd, 2, 1.6, 1, 1e-3, 30), 1, 3).Edge;
        Assert.Equal([0, 1, 2, 3, 4], Enumerable.Range(0, Edges).Where(edge => strong.Row(edge).ContainsAnyExcept(0)));
    }

    [Fact]
    public void TheSimplestCandidateWithinOneStandardErrorIsChosen() =>
        Assert.Equal(
            1,
            HeldOutSeizure.Choose([
                [0.1, 0.2, 0.3],
                [0.45, 0.4, 0.58],
                [0.4, 0.5, 0.6],
            ])
        );

    /// <summary>Edges 0 to 4 are at 2 early, and 5 to 12 at 1 late, in the seizures' weighted sum.</summary>
    private static DenseTensor Planted(double noise)
    {
        var random = new SeededRandom(7);
        var values = Matrix.Create(Edges, Seizures * Times, (edge, column) => Weights[column / Times]
                * (edge, column % Times) switch
                {
                    (< 5, < 15) => 2,
                    (>= 5 and < 13, >= 12 and < 30) => 1,
                    _ => 0,
                }
            + noise * random.NextNormal());
        return DenseTensor.FromValues(values.Values, [Edges, Seizures, Times], Precision.Double);
    }

    /// <summary>The nearest point with |d|² + γ|d|₁ ≤ 1, by bisection on the multiplier.</summary>
    private static double[] Projected(double[] u, double gamma)
    {
        var low = 0.0;
        var high = 1e3;
        for (var halving = 0; halving < 60; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) =
                At(middle).Sum(value => value * value + gamma * Math.Abs(value)) > 1 ? (middle, high) : (low, middle);
        }

        return At(high);

        double[] At(double multiplier) =>
            [.. u.Select(value => Vectors.Soft(value, multiplier * gamma) / (1 + 2 * multiplier))];
    }
}
