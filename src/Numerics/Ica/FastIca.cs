using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Ica;

/// <param name="Rows">Sources x inputs.</param>
internal sealed record Unmixing(Matrix Rows, int Steps, bool Converged);

/// <summary>
/// Symmetric FastICA with the log cosh contrast (Hyvärinen 1999): the rotation W of white signals Z, each a row, that
/// takes every row of WZ as far from Gaussian as it can.
/// </summary>
internal static class FastIca
{
    /// <summary>The samples that go through both products of a step while they are in the cache.</summary>
    private const int Piece = 1024;

    /// <summary>Sums of pieces are added in this many groups, whatever the number of threads.</summary>
    private const int Groups = 16;

    /// <summary>A direction with less than this share of the largest variance is rounding, not a signal.</summary>
    private const double LeastVariance = 1e-7;

    /// <summary>The defaults of scikit-learn, so that the two stop at the same quality.</summary>
    private const int UsualSteps = 200;
    private const double UsualTolerance = 1e-4;

    /// <summary>
    /// Whitens the leading principal components, as many as the rank allows, and rotates them in float32. It starts
    /// from the principal axes, and so needs no seed.
    /// </summary>
    /// <param name="signals">Channel x sample, with means near zero.</param>
    public static Unmixing Unmix(Matrix signals, int mostSources)
    {
        var covariance = RowGram.Of(signals.View, 1.0 / signals.Columns);
        var (variances, axes) = SymmetricEigen.Leading(covariance, Math.Min(mostSources, signals.Rows));
        var rank = variances.Count(variance => variance > LeastVariance * variances[0]);
        var whitening = Matrix.Create(rank, signals.Rows, (row, channel) =>
            axes[channel, row] / Math.Sqrt(variances[row])
        );
        if (rank == 0)
        {
            return new Unmixing(whitening, 0, Converged: true);
        }

        var white = new Strided<float>[(signals.Columns + Piece - 1) / Piece];
        Parallelism.For(white.Length, index =>
        {
            var count = Math.Min(Piece, signals.Columns - index * Piece);
            using var wide = new Rented<double>(rank, count);
            Product.Multiply(whitening.View, signals.View.SliceColumns(index * Piece, count), wide.View);
            white[index] = new Strided<float>(new float[rank * count], rank, count);
            Vectors.Convert<double, float>(wide.Values.Span, 1, white[index].Values.Span);
        });

        var identity = Matrix.Create(rank, rank, (row, column) => row == column ? 1 : 0);
        var rotation = Rotate(white, identity, UsualSteps, UsualTolerance);
        return rotation with { Rows = rotation.Rows.Times(whitening) };
    }

    /// <summary>Repeats W ← E[g(WZ) Zᵀ] - diag(E[g'(WZ)]) W, with g = tanh, and makes W orthogonal again.</summary>
    /// <param name="white">Consecutive pieces of Z.</param>
    /// <param name="start">Any square matrix of full rank.</param>
    public static Unmixing Rotate<T>(Strided<T>[] white, Matrix start, int mostSteps, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var size = start.Rows;
        var samples = white.Sum(piece => piece.Columns);
        var groups = white.Chunk((white.Length + Groups - 1) / Groups).ToArray();
        var rotation = Decorrelate(start);
        var weights = new Strided<T>(new T[size * size], size, size);
        var change = 1.0;
        var steps = 0;
        for (; steps < mostSteps && change > tolerance; steps++)
        {
            var previous = rotation;
            Vectors.Convert<double, T>(previous.Values, 1, weights.Values.Span);
            var sums = Matrix.Sum(Parallelism.Map(groups.Length, group => Moments(weights, groups[group])));
            rotation = Decorrelate(
                Matrix.Create(size, size, (row, column) =>
                    (sums[row, column] - (samples - sums[row, size]) * previous[row, column]) / samples
                )
            );
            var agreement = rotation.TimesTranspose(previous);
            change = Enumerable.Range(0, size).Max(row => 1 - Math.Abs(agreement[row, row]));
        }

        return new Unmixing(rotation, steps, change <= tolerance);
    }

    /// <summary>g(WZ) Zᵀ, then a last column with the sums of g², since g' = 1 - g².</summary>
    private static Matrix Moments<T>(Strided<T> weights, Strided<T>[] pieces)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var size = weights.Rows;
        var sums = new Matrix(size, size + 1);
        using var pull = new Rented<T>(size, size);
        foreach (var (index, piece) in pieces.Index())
        {
            using var squashed = new Rented<T>(size, piece.Columns);
            Product.Multiply(weights, piece, squashed.View);
            TensorPrimitives.Tanh<T>(squashed.Values.Span, squashed.Values.Span);
            Product.Multiply(squashed.View, piece.Transposed, pull.View, accumulate: index > 0);
            for (var row = 0; row < size; row++)
            {
                sums[row, size] += double.CreateTruncating(Vectors.Dot<T>(squashed.Row(row), squashed.Row(row)));
            }
        }

        for (var row = 0; row < size; row++)
        {
            Vectors.Convert<T, double>(pull.Row(row), 1, sums.Row(row));
        }

        return sums;
    }

    /// <summary>The nearest orthogonal matrix, (WWᵀ)^(-1/2) W.</summary>
    private static Matrix Decorrelate(Matrix rows)
    {
        const double Negligible = 1e-15;
        var (values, vectors) = SymmetricEigen.All(rows.TimesTranspose(rows));
        var scaled = Matrix.Create(rows.Rows, rows.Rows, (i, j) =>
            values[j] > Negligible * values[0] ? vectors[i, j] / Math.Sqrt(values[j]) : 0
        );
        return scaled.TimesTranspose(vectors).Times(rows);
    }
}
