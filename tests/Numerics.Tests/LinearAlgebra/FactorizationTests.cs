using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.LinearAlgebra;

public class FactorizationTests
{
    [Theory]
    [InlineData(1, 1, 1.0)]
    [InlineData(2, 5, 1.0)]
    [InlineData(40, 60, 1e-26)]
    [InlineData(33, 3, 1e26)]
    public void GivesTheTopOfAFullDecomposition(int size, int rank, double unit)
    {
        var random = new SeededRandom(size);
        var root = Matrix.Create(size, rank, (_, _) => unit * random.NextNormal());
        AssertLeading(root.TimesTranspose(root), Math.Min(size, 6));
    }

    [Fact]
    public void SeparatesEqualEigenvalues()
    {
        AssertLeading(Matrix.Create(9, 9, (a, b) => a == b ? 1 : 0), 9);
        AssertLeading(Matrix.Create(12, 12, (a, b) => a / 4 == b / 4 ? 1 : 0), 7);
        AssertLeading(new Matrix(5, 5), 3);
    }

    [Theory]
    [InlineData(30, 7)]
    [InlineData(7, 30)]
    public void SingularTripletsRebuildAMatrixOfTheirRank(int rows, int columns)
    {
        var random = new SeededRandom(rows);
        var matrix = Matrix
            .Create(rows, 3, (_, _) => random.NextNormal())
            .Times(Matrix.Create(3, columns, (_, _) => random.NextNormal()));
        var (left, values, right) = TruncatedSvd.Of(matrix.View, 4);
        Assert.Equal(0, values[3]);
        var rebuilt = Matrix.Create(rows, 4, (row, k) => left[row, k] * values[k]).TimesTranspose(right);
        Assert.All(rebuilt.Values.Zip(matrix.Values), pair => Assert.Equal(pair.Second, pair.First, 1e-10));
    }

    [Fact]
    public void TheRootOfAGramMatrixHasItsRank()
    {
        var random = new SeededRandom(1);
        var points = Matrix.Create(20, 4, (_, _) => random.NextNormal());
        var gram = points.TimesTranspose(points);
        var root = GramRoot.Of(20, (a, b) => gram[a, b]);
        Assert.Equal(4, root.Columns);
        Assert.All(RowGram.Of(root.View).Values.Zip(gram.Values), pair => Assert.Equal(pair.Second, pair.First, 1e-12));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(41, 60)]
    [InlineData(41, 5)]
    public void EigenvaluesAgreeWithMathNet(int size, int rank)
    {
        var random = new SeededRandom(size);
        var root = Matrix.Create(size, rank, (row, _) => row == 7 ? 0 : random.NextNormal());
        var gram = root.TimesTranspose(root);
        var expected = ByMathNet(gram);
        Assert.Equal(expected, SymmetricEigen.Values(gram), (left, right) =>
            Math.Abs(left - right) <= 1e-13 * expected[0]
        );
    }

    // Eigenvalues that fall away to a floor, as those of a spline's matrix do to its ridge, are the hard case for
    // inverse iteration.
    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-5)]
    [InlineData(1.0)]
    public void AllPairsHoldWhereEigenvaluesCrowd(double floor)
    {
        for (var size = 2; size < 130; size += 1 + size / 8)
        {
            var random = new SeededRandom(size);
            var basis = GramSchmidt.Orthonormalize(Matrix.Create(size, size, (_, _) => random.NextNormal()));
            AssertLeading(
                Matrix
                    .Create(size, size, (k, column) => (floor + Math.Pow(0.1, k / 2)) * basis[k, column])
                    .TransposeTimes(basis),
                size
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void ThePseudoInverseOfASingularGramHoldsInAnyUnit(double unit)
    {
        // The pseudo-inverse of v vᵀ is v vᵀ / |v|⁴.
        double[] v = [1, 2, 2];
        var inverse = PseudoInverse.OfGram(Matrix.Create(3, 3, (i, j) => unit * v[i] * v[j]));
        var expected = Matrix.Create(3, 3, (i, j) => v[i] * v[j] / 81);
        Assert.Equal(expected.Values, inverse.Values.Select(value => value * unit), (left, right) =>
            Math.Abs(left - right) < 1e-14
        );
    }

    [Fact]
    public void ThePseudoInverseOfZerosIsZeroAndOfNaNIsNaN()
    {
        Assert.Equal(new double[4], PseudoInverse.OfGram(new Matrix(2, 2)).Values);
        Assert.All(PseudoInverse.OfGram(new Matrix(2, 2, [1, 0, 0, double.NaN])).Values, value =>
            Assert.Equal(double.NaN, value)
        );
    }

    [Fact]
    public void ThePseudoInverseOfDependentColumnsEqualsMathNets()
    {
        var random = new SeededRandom(2);
        var tall = Matrix.Create(12, 3, (_, _) => random.NextNormal()).SelectColumns([0, 1, 2, 1, 0]);
        var expected = DenseMatrix.Create(12, 5, (row, column) => tall[row, column]).PseudoInverse().ToRowMajorArray();
        Assert.Equal(expected, PseudoInverse.Of(tall).Values, (left, right) => Math.Abs(left - right) < 1e-12);
    }

    [Fact]
    public void ADependentVectorIsRedrawnForABasisAndZeroedForASpan()
    {
        double[][] vectors =
        [
            [2, 0, 0],
            [-1, 0, 0],
            [3, 0, 4],
        ];
        Assert.Equal(
            [1, 0, 0, 0, 0, 0, 0, 0, 1],
            GramSchmidt.WithinSpan(vectors).SelectMany(row => row).Select(value => Math.Round(value, 12))
        );
        var basis = GramSchmidt.Orthonormalize(Matrix.FromRows(vectors));
        Assert.All(basis.TimesTranspose(basis).Values, (value, index) =>
            Assert.Equal(index % 4 == 0 ? 1 : 0, value, 1e-14)
        );
    }

    private static double[] ByMathNet(Matrix symmetric) =>
        [
            .. new DenseMatrix(symmetric.Rows, symmetric.Rows, [.. symmetric.Values])
                .Evd(Symmetricity.Symmetric)
                .EigenValues.Select(value => value.Real)
                .OrderDescending(),
        ];

    private static void AssertLeading(Matrix symmetric, int count)
    {
        var (values, vectors) = SymmetricEigen.Leading(symmetric, count);
        var expected = ByMathNet(symmetric);
        var image = symmetric.Times(vectors);
        var overlaps = vectors.TransposeTimes(vectors);
        var tolerance = 1e-11 * expected[0];
        for (var k = 0; k < count; k++)
        {
            Assert.Equal(expected[k], values[k], tolerance);
            Assert.All(Enumerable.Range(0, symmetric.Rows), row =>
                Assert.Equal(values[k] * vectors[row, k], image[row, k], tolerance)
            );
            Assert.All(Enumerable.Range(0, count), other =>
                Assert.Equal(other == k ? 1 : 0, overlaps[k, other], 1e-10)
            );
        }
    }
}
