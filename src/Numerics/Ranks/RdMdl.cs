using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Ranks;

/// <param name="Eigenvalues">
/// The global eigenvalues behind the estimate, descending, as fractions of the largest.
/// </param>
/// <param name="Criterion">The description length at 0, 1, 2, ... components: one for each eigenvalue.</param>
internal sealed record RankEstimate(int Rank, double[] Eigenvalues, double[] Criterion)
{
    /// <summary>No more than the tensor's mean stood out from the noise.</summary>
    public bool Collapsed() => Rank <= 1;
}

/// <summary>
/// The number of components by R-dimensional minimum description length (da Costa et al. 2011, as used by Wang et al.
/// 2020).
/// For α descending eigenvalues and I the longest axis, MDL(P) = -I (α - P) ln(g / a) + ½ P (2α - P) ln I, where g and
/// a are the geometric and arithmetic means of the α - P smallest. The list starts as the longest axis's Gram
/// eigenvalues; while the estimate is below the next axis's length, it is cut to that length and multiplied by that
/// axis's. It assumes white noise.
/// </summary>
internal static class RdMdl
{
    /// <summary>Eigenvalues below this fraction of the largest are rounding, and count as equal.</summary>
    private const double Floor = 1e-13;

    public static RankEstimate Estimate(DenseTensor tensor)
    {
        // An axis of length 1 has nothing to say about the rank.
        double[][] lists =
        [
            .. Enumerable
                .Range(0, tensor.Shape.Count)
                .Select(axis => Spectrum(ModeGram.OfShortSide(tensor, axis)))
                .Where(list => list.Length > 1)
                .OrderByDescending(list => list.Length)
                .DefaultIfEmpty([1]),
        ];
        var estimate = Minimize(lists[0], tensor.Shape.Max());
        for (var next = 1; next < lists.Length && estimate.Rank < lists[next].Length; next++)
        {
            estimate = Minimize(
                [.. estimate.Eigenvalues.Zip(lists[next], (left, right) => left * right)],
                tensor.Shape.Max()
            );
        }

        return estimate;
    }

    public static long WorkingBytes(int[] shape)
    {
        var side = Math.Max(shape.Skip(1).Max(), Math.Min(shape[0], shape.Skip(1).EntryCount()));
        return 3 * sizeof(double) * side * side;
    }

    /// <summary>A slice of zeros, such as a flat channel, carries no noise, so it is left out.</summary>
    private static double[] Spectrum(Matrix gram)
    {
        int[] live = [.. Enumerable.Range(0, gram.Rows).Where(index => gram[index, index] > 0)];
        var values =
            live.Length == 0
                ? []
                : SymmetricEigen.Values(
                    Matrix.Create(live.Length, live.Length, (row, column) => gram[live[row], live[column]])
                );
        return [.. values.Select(value => Math.Max(Floor, value / values[0]))];
    }

    private static RankEstimate Minimize(double[] eigenvalues, int samples)
    {
        var count = eigenvalues.Length;
        var sum = 0.0;
        var logSum = 0.0;
        var criterion = new double[count];
        for (var signal = count - 1; signal >= 0; signal--)
        {
            sum += eigenvalues[signal];
            logSum += Math.Log(eigenvalues[signal]);
            var noise = count - signal;
            criterion[signal] =
                -samples * (logSum - noise * Math.Log(sum / noise))
                + 0.5 * signal * (2 * count - signal) * Math.Log(samples);
        }

        return new RankEstimate(Array.IndexOf(criterion, criterion.Min()), eigenvalues, criterion);
    }
}
