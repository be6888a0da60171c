using MathNet.Numerics.LinearAlgebra.Double;

namespace Polyad.Numerics.Tests.Library;

public class MatrixTests
{
    [Fact]
    public void ToMathNetCopiesEachEntryToItsPlace()
    {
        var matrix = new Matrix(2, 3, [1, 2, 3, 4, 5, 6]);
        var converted = matrix.ToMathNet();
        matrix[0, 0] = 9;
        Assert.Equal(DenseMatrix.OfRowArrays([1, 2, 3], [4, 5, 6]), converted);
    }

    [Fact]
    public void FromMathNetTakesDenseAndSparseMatrices()
    {
        var dense = DenseMatrix.OfRowArrays([1, 0, 3], [0, 5, 6]);
        Matrix[] converted = [Matrix.FromMathNet(dense), Matrix.FromMathNet(SparseMatrix.OfMatrix(dense))];
        dense[0, 0] = 9;
        Assert.All(converted, matrix =>
        {
            Assert.Equal((2, 3), (matrix.Rows, matrix.Columns));
            Assert.Equal([1, 0, 3, 0, 5, 6], matrix.Values);
        });
    }
}
