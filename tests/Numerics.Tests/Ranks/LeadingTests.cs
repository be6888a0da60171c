using Polyad.Numerics.Ranks;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Ranks;

public class LeadingTests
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
        var matrix = Matrix.Create(rows, 3, (_, _) => random.NextNormal()).Times(Matrix.Create(3, columns, (_, _) => random.NextNormal()));
        var (left, values, right) = Leading.Singular(matrix, 4);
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

    private static void AssertLeading(Matrix symmetric, int count)
    {
        var ((values, vectors), expected) = (Leading.Eigen(symmetric, count), Dense.Eigen(symmetric).Values);
        var (image, overlaps, tolerance) = (symmetric.Times(vectors), vectors.TransposeTimes(vectors), 1e-11 * expected[0]);
        for (var k = 0; k < count; k++)
        {
            Assert.Equal(expected[k], values[k], tolerance);
            Assert.All(Enumerable.Range(0, symmetric.Rows), row => Assert.Equal(values[k] * vectors[row, k], image[row, k], tolerance));
            Assert.All(Enumerable.Range(0, count), other => Assert.Equal(other == k ? 1 : 0, overlaps[k, other], 1e-10));
        }
    }
}
