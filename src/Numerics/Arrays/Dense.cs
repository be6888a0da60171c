using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Polyad.Numerics;

/// <summary>Eigenvalues in descending order, and their vectors as columns.</summary>
internal sealed record Eigenpairs(double[] Values, Matrix Vectors);

/// <summary>Small dense factorisations, through MathNet.</summary>
internal static class Dense
{
    // MathNet's own parallelism would run on the thread pool that messages need.
    static Dense()
    {
        Control.UseManaged();
        Control.MaxDegreeOfParallelism = 1;
    }

    /// <summary>Of a symmetric matrix. Each vector's entry of largest magnitude is positive.</summary>
    public static Eigenpairs Eigen(Matrix symmetric)
    {
        var size = symmetric.Rows;
        var decomposition = new DenseMatrix(size, size, [.. symmetric.Values]).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(index => decomposition.EigenValues[index].Real)];
        var vectors = order.Select(index =>
        {
            var vector = decomposition.EigenVectors.Column(index);
            return (vector[vector.AbsoluteMaximumIndex()] < 0 ? -vector : vector).ToArray();
        });
        return new Eigenpairs([.. order.Select(index => decomposition.EigenValues[index].Real)], Matrix.FromColumns([.. vectors]));
    }

    /// <summary>Of a symmetric positive semi-definite matrix; eigenvalues below the given fraction of the largest count as zero.</summary>
    public static Matrix PseudoInverseOfGram(Matrix gram, double relativeCutoff = 1e-12)
    {
        var (values, vectors) = Eigen(gram);
        var scaled = Matrix.Create(gram.Rows, gram.Rows, (row, column) => values[column] > relativeCutoff * values[0] ? vectors[row, column] / values[column] : 0);
        return scaled.TimesTranspose(vectors);
    }

    /// <summary>Of a tall matrix: columns x rows.</summary>
    public static Matrix PseudoInverse(Matrix tall) => PseudoInverseOfGram(tall.TransposeTimes(tall)).TimesTranspose(tall);
}
