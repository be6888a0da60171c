using System.Numerics.Tensors;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.States;

/// <summary>
/// Ψ = λΘ + (1 - λ)Δ (Mahyari and Aviyente 2014, eq. 9): Θ is the closeness of two times, and Δ the cosine between
/// their projected networks. Both are held as factors, Θ = R Rᵀ and Δ = Z Zᵀ, so that their eigenvectors come from a
/// small Gram matrix.
/// </summary>
/// <param name="Closeness">R, time x its rank.</param>
/// <param name="Patterns">Z, time x features, with unit rows.</param>
internal sealed record TimeSimilarity(Matrix Closeness, Matrix Patterns, double TimeWeight)
{
    /// <summary>
    /// A change is abrupt when it is this many times the median change, each taken between neighbouring stretches of
    /// one width.
    /// </summary>
    private const double Abrupt = 10;

    private const double Rounding = 1e-12;

    /// <summary>R for Θ = exp(-(t1 - t2)² / 2σ²).</summary>
    public static Matrix ClosenessOf(double[] times, double scale) =>
        GramRoot.Of(times.Length, (a, b) => Math.Exp(-Math.Min(200, Math.Pow((times[a] - times[b]) / scale, 2) / 2)));

    /// <summary>Ψ itself.</summary>
    public Matrix ToMatrix()
    {
        var factor = Factor();
        return factor.TimesTranspose(factor);
    }

    /// <summary>
    /// The leading eigenpairs of D^-½ Ψ D^-½, with D the row sums; fewer when Ψ has no more. The vector of a value too
    /// small to be told from zero is zero.
    /// </summary>
    public Eigenpairs Spectrum(int count)
    {
        var factor = Factor();
        var degrees = factor.TimesTranspose(Matrix.Create(1, factor.Rows, (_, _) => 1).Times(factor)).Values;
        for (var time = 0; time < factor.Rows; time++)
        {
            // Only signed data can sum to less than a time's similarity to itself.
            TensorPrimitives.Multiply(factor.Row(time), 1 / Math.Sqrt(Math.Max(1, degrees[time])), factor.Row(time));
        }

        var (vectors, values, _) = TruncatedSvd.Of(factor.View, Math.Min(count, Math.Min(factor.Rows, factor.Columns)));
        return new(
            [.. values.Select(value => value * value)],
            Matrix.Create(vectors.Rows, vectors.Columns, (time, k) => values[k] > 0 ? vectors[time, k] : 0)
        );
    }

    /// <summary>
    /// Each state's first time. It embeds the times as Ng, Jordan and Weiss (2002) do, and then minimises k-means' cost
    /// over contiguous states only. Θ draws boundaries towards even spacing, even away from a clean step. So those that
    /// Δ alone puts at an abrupt change are pinned, and each of the others ends at Δ's best split, within 1 - λ of the
    /// way to its neighbours.
    /// </summary>
    public int[] Cut(int states)
    {
        var embedding = Spectrum(states).Vectors;
        for (var time = 0; time < embedding.Rows; time++)
        {
            Vectors.Normalize(embedding.Row(time));
        }

        var sums = Segmentation.RunningSums(Patterns);
        var pinned = TimeWeight < 1 ? AbruptChanges(sums, states) : [];
        int[] ends = [.. Segmentation.UpTo(embedding, states, pinned)[^1].Starts, Patterns.Rows];
        foreach (var state in Enumerable.Range(1, states - 1).Where(state => !pinned.Contains(ends[state])))
        {
            var before = ends[state - 1];
            var at = ends[state];
            var after = ends[state + 1];
            var earliest = at - (int)((1 - TimeWeight) * (at - before - 1));
            var latest = at + (int)((1 - TimeWeight) * (after - at - 1));
            ends[state] = Enumerable
                .Range(earliest, latest - earliest + 1)
                .Prepend(at)
                .MaxBy(time => Math.Max(Rounding, Segmentation.SplitGain(sums, before, time, after)));
        }

        return ends[..^1];
    }

    private int[] AbruptChanges(Matrix sums, int states)
    {
        var times = Patterns.Rows;
        int[] ends = [.. Segmentation.UpTo(Patterns, states)[^1].Starts, times];
        var abrupt = new bool[states];
        for (var width = 1; width <= Math.Max(1, times / 16) && states > 1; width *= 2)
        {
            double[] changes =
            [
                .. Enumerable
                    .Range(width, times - 2 * width + 1)
                    .Select(time => Segmentation.SplitGain(sums, time - width, time, time + width)),
            ];
            var usual = Math.Max(changes.UpperMedian(), Rounding);
            for (var state = 1; state < states; state++)
            {
                var fits = ends[state] - width >= ends[state - 1] && ends[state] + width <= ends[state + 1];
                abrupt[state] |= fits && changes[ends[state] - width] > Abrupt * usual;
            }
        }

        return [.. ends.Take(states).Where((_, state) => abrupt[state])];
    }

    private Matrix Factor()
    {
        var near = TimeWeight > 0 ? Closeness.Columns : 0;
        var alike = TimeWeight < 1 ? Patterns.Columns : 0;
        var factor = new Matrix(Patterns.Rows, near + alike);
        for (var time = 0; time < factor.Rows; time++)
        {
            TensorPrimitives.Multiply(Closeness.Row(time)[..near], Math.Sqrt(TimeWeight), factor.Row(time));
            TensorPrimitives.Multiply(Patterns.Row(time)[..alike], Math.Sqrt(1 - TimeWeight), factor.Row(time)[near..]);
        }

        return factor;
    }
}
