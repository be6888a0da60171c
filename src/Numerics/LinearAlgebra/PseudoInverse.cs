namespace Polyad.Numerics.LinearAlgebra;

/// <summary>The Moore-Penrose inverse of a small matrix.</summary>
internal static class PseudoInverse
{
    /// <summary>Of a tall matrix: columns x rows.</summary>
    public static Matrix Of(Matrix tall) => OfGram(tall.TransposeTimes(tall)).TimesTranspose(tall);

    /// <summary>
    /// Of a positive semi-definite matrix; eigenvalues below the given fraction of the largest count as zero.
    /// </summary>
    public static Matrix OfGram(Matrix gram, double relativeCutoff = 1e-12)
    {
        var (values, vectors) = SymmetricEigen.All(gram);
        var cutoff = relativeCutoff * values[0];
        return Matrix
            .Create(gram.Rows, gram.Rows, (row, k) => values[k] > cutoff ? vectors[row, k] / values[k] : 0)
            .TimesTranspose(vectors);
    }
}
