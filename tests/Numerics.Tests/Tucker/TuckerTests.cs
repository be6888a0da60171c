using MathNet.Numerics.LinearAlgebra.Double;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Tests.Tucker;

public class TuckerTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, 5, 2)]
    [InlineData(66, 300, 4)]
    [InlineData(90, 12, 12)]
    public void LeftVectorsEqualThoseOfAFullSvd(int rows, int columns, int count)
    {
        var matrix = Normal(rows, columns, 1);
        var expected = new DenseMatrix(columns, rows, [.. matrix.Values]).Svd();
        var left = LeadingVectors.Left(matrix, count);
        for (var k = 0; k < count; k++)
        {
            Assert.Equal(1, Math.Abs(expected.VT.Row(k).DotProduct(new DenseVector(left.Column(k)))), 1e-10);
        }
    }

    [Theory]
    [InlineData(30, new[] { 5.0, 5, 5, 2, 0, 0 })]
    [InlineData(6, new[] { 1.0, 1, 1, 1, 1, 1 })]
    [InlineData(8, new[] { 0.0, 0, 0 })]
    [InlineData(40, new[] { 1e-52, 1e-55, 1e-58 })]
    [InlineData(LeadingVectors.DirectLimit + 1, new[] { 9.0, 8.9, 4, 0 })]
    public void RepeatedZeroAndTinyEigenvaluesGetOrthonormalVectors(int size, double[] spectrum)
    {
        var basis = LeadingVectors.Basis(Normal(spectrum.Length, size, 2), spectrum.Length);
        var gram = Matrix
            .Create(size, spectrum.Length, (row, column) => basis[row, column] * spectrum[column])
            .TimesTranspose(basis);
        var (values, vectors) = LeadingVectors.OfGram(gram, spectrum.Length);
        AssertOrthonormal(vectors);
        var image = gram.Times(vectors);
        for (var k = 0; k < spectrum.Length; k++)
        {
            Assert.Equal(spectrum[k], values[k], 1e-12 * (spectrum[0] > 0 ? spectrum[0] : 1));
            Assert.All(Enumerable.Range(0, size), row =>
                Assert.Equal(spectrum[k] * vectors[row, k], image[row, k], 1e-11 * spectrum[0])
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task TheHosvdHasEachUnfoldingsSingularVectors(int stretches)
    {
        int[] shape = [24, 5, 6, 4];
        int[] ranks = [4, 2, 3, 2];
        var values = Planted(shape, ranks, noise: 0.3);
        var solution = await TuckerSolver.FitAsync(
            Cut(values, shape, stretches, Precision.Double),
            new TuckerProblem(ranks) { MaxIterations = 0 }
        );
        for (var axis = 0; axis < shape.Length; axis++)
        {
            var unfolding = ModeProduct.Unfold(DenseTensor.FromValues(values, shape, Precision.Double), axis);
            var expected = new DenseMatrix(unfolding.Columns, unfolding.Rows, unfolding.Values).Svd().VT;
            Assert.All(Enumerable.Range(0, ranks[axis]), k =>
                Assert.Equal(
                    1,
                    Math.Abs(expected.Row(k).DotProduct(new DenseVector(solution.Factors[axis].Column(k)))),
                    1e-7
                )
            );
        }

        Assert.Equal(Fit(values, Expand(solution.Core, solution.Factors)), solution.Fit, 1e-12);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1e-26)]
    public async Task HooiRisesAboveTheHosvdWhateverTheBlocksAndUnit(double unit)
    {
        int[] shape = [20, 9, 8];
        int[] ranks = [3, 2, 3];
        double[] values = [.. Planted(shape, [5, 5, 5], noise: 3).Select(value => value * unit)];
        var hosvd = await TuckerSolver.FitAsync(Cut(values, shape, 1), new TuckerProblem(ranks) { MaxIterations = 0 });
        var whole = await TuckerSolver.FitAsync(Cut(values, shape, 1), new TuckerProblem(ranks));
        var cut = await TuckerSolver.FitAsync(Cut(values, shape, 4), new TuckerProblem(ranks));
        Assert.Equal(StopReason.Converged, whole.Stop);
        Assert.True(whole.Fit > hosvd.Fit + 1e-3);
        Assert.Equal(whole.Fit, cut.Fit, 1e-5);
        Assert.Equal(Fit(values, Expand(cut.Core, cut.Factors)), cut.Fit, 1e-6);
        Assert.All(cut.FitHistory.Zip(cut.FitHistory.Skip(1)), pair => Assert.True(pair.Second > pair.First - 1e-6));
        Assert.All(cut.Factors, AssertOrthonormal);
    }

    [Theory]
    [InlineData(200, 60, 90)]
    [InlineData(60, 90, 200)]
    public async Task ALargeTensorsCheapStartEndsAboveTheHosvd(params int[] shape)
    {
        var blocks = Cut(Planted(shape, [1, 2, 2], noise: 4), shape, 2);
        var hosvd = await TuckerSolver.FitAsync(blocks, new TuckerProblem([1, 2, 2]) { MaxIterations = 0 });
        Assert.InRange((await TuckerSolver.FitAsync(blocks, new TuckerProblem([1, 2, 2]))).Fit - hosvd.Fit, 0, 0.01);
    }

    [Fact]
    public async Task MissingEntriesComeBack()
    {
        int[] shape = [20, 9, 8];
        int[] ranks = [3, 2, 3];
        var values = Planted(shape, ranks, noise: 0);
        var random = new SeededRandom(5);
        var blocks = Cut([.. values.Select(value => random.NextDouble() < 0.3 ? double.NaN : value)], shape, 2);
        var solution = await TuckerSolver.FitAsync(blocks, new TuckerProblem(ranks) { HasMissing = true });
        Assert.True(Fit(values, Expand(solution.Core, solution.Factors)) > 0.9999);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task AConstantTensorAndSpareRanksGiveAnExactModel(double value)
    {
        var solution = await TuckerSolver.FitAsync(
            Cut([.. Enumerable.Repeat(value, 6 * 4 * 3)], [6, 4, 3], 2),
            new TuckerProblem([5, 2, 1])
        );
        Assert.Equal(1, solution.Fit, 1e-6);
        Assert.All(solution.Factors, AssertOrthonormal);
    }

    private static void AssertOrthonormal(Matrix vectors) =>
        Assert.All(vectors.TransposeTimes(vectors).Values, (value, index) =>
            Assert.Equal(index % (vectors.Columns + 1) == 0 ? 1 : 0, value, 1e-12)
        );

    private static Matrix Normal(int rows, int columns, int seed)
    {
        var random = new SeededRandom(seed);
        return Matrix.Create(rows, columns, (_, _) => random.NextNormal());
    }

    private static double[] Planted(int[] shape, int[] ranks, double noise)
    {
        var clean = Expand(
            Normal(1, ranks.Aggregate((a, b) => a * b), 3).Values,
            [.. shape.Select((length, axis) => Normal(length, ranks[axis], 10 + axis))]
        );
        return [.. clean.Zip(Normal(1, clean.Length, 4).Values, (value, error) => value + noise * error)];
    }

    /// <summary>The model's entries by their definition.</summary>
    private static double[] Expand(double[] core, Matrix[] factors) =>
        [
            .. Enumerable
                .Range(0, (int)factors.Select(factor => factor.Rows).EntryCount())
                .Select(entry =>
                    core.Select(
                            (term, place) =>
                            {
                                for (
                                    int axis = factors.Length - 1, rest = entry;
                                    axis >= 0;
                                    rest /= factors[axis].Rows, place /= factors[axis].Columns, axis--
                                )
                                {
                                    term *= factors[axis][rest % factors[axis].Rows, place % factors[axis].Columns];
                                }

                                return term;
                            }
                        )
                        .Sum()
                ),
        ];

    private static double Fit(double[] values, double[] model) =>
        1 - Math.Sqrt(values.Zip(model, (x, y) => (x - y) * (x - y)).Sum() / values.Sum(x => x * x));

    private static LocalBlocks Cut(
        double[] values,
        int[] shape,
        int stretches,
        Precision precision = Precision.Single
    ) =>
        new([
            .. values
                .Chunk(values.Length / stretches)
                .Select(part => DenseTensor.FromValues(part, [shape[0] / stretches, .. shape[1..]], precision)),
        ]);
}
