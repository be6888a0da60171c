using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Inference;

/// <summary>
/// Correlates series with features that are shifted in time, wrapping round at the end. A shifted copy keeps a
/// feature's values and its autocorrelation, however sparse or skewed it is, so the copies are a fair null for
/// heavy-tailed power.
/// That needs both to be stationary, so each run first loses its mean, its trend and its slowest waves.
/// </summary>
internal sealed class ShiftedCorrelations
{
    private const int LagsAtOnce = 128;

    /// <summary>
    /// Waves of up to this many cycles in a run count as drift, if the run has enough frames for each.
    /// </summary>
    private const int DriftCycles = 2;
    private const int FramesForEachCycle = 30;

    /// <summary>What keeps less than this share of its variation was nothing but drift.</summary>
    private const double Vanished = 1e-6;

    private readonly Matrix series;
    private readonly Matrix features;

    /// <param name="series">Frame x series.</param>
    /// <param name="features">Frame x feature.</param>
    /// <param name="runs">Each frame's run.</param>
    public ShiftedCorrelations(Matrix series, Matrix features, int[] runs)
    {
        this.series = WithoutDrift(series, runs);
        this.features = WithoutDrift(features, runs);
    }

    public int Frames => series.Columns;

    /// <summary>Whether anything is left of a feature without its drift.</summary>
    public bool Varies(int feature) => features.Row(feature).ContainsAnyExcept(0.0);

    public static long WorkingBytes(int frames, int pairs, int copies) =>
        sizeof(double) * ((long)pairs * (frames + copies) + 2L * LagsAtOnce * frames);

    /// <summary>
    /// Lag 0, then every other lag, or as many as are wanted drawn from them. Lags run from -frames/2.
    /// </summary>
    public static int[] Lags(int frames, int copies, SeededRandom random)
    {
        int[] others = [.. Enumerable.Range(1, frames - 1).Select(lag => 2 * lag > frames ? lag - frames : lag)];
        random.Shuffle<int>(others);
        return [0, .. others.Take(copies)];
    }

    /// <summary>
    /// A row for each pair of series and feature, with the features running fastest; a column for each lag.
    /// </summary>
    public Matrix At(int[] lags)
    {
        var r = new Matrix(series.Rows * features.Rows, lags.Length);
        using var buffer = new Rented<double>(Math.Min(LagsAtOnce, lags.Length), Frames);
        foreach (var (group, some) in lags.Chunk(LagsAtOnce).Index())
        {
            Parallelism.ThrowIfCancelled();
            var shifted = buffer.View.SliceRows(0, some.Length);
            for (var feature = 0; feature < features.Rows; feature++)
            {
                foreach (var (row, lag) in some.Index())
                {
                    var cut = (lag + Frames) % Frames;
                    features.Row(feature)[..^cut].CopyTo(shifted.Row(row)[cut..]);
                    features.Row(feature)[^cut..].CopyTo(shifted.Row(row));
                }

                // This feature's rows of the result lie as far apart as there are features.
                var first = feature * lags.Length + group * LagsAtOnce;
                Strided<double> products = new(
                    r.Values.AsMemory(first),
                    series.Rows,
                    some.Length,
                    features.Rows * lags.Length
                );
                Product.Multiply(series.View, shifted.Transposed, products);
            }
        }

        return r;
    }

    /// <summary>The columns as rows of length 1.</summary>
    private static Matrix WithoutDrift(Matrix columns, int[] runs)
    {
        var rows = Correlation.StandardizedColumnsAsRows(columns);
        var start = 0;
        foreach (var (_, length) in runs.CountBy(run => run))
        {
            var drift = GramSchmidt.WithinSpan(Drift(length));
            for (var row = 0; row < rows.Rows; row++)
            {
                var run = rows.Row(row).Slice(start, length);
                foreach (var shape in drift)
                {
                    Vectors.AddScaled(shape, -Vectors.Dot<double>(shape, run), run);
                }
            }

            start += length;
        }

        for (var row = 0; row < rows.Rows; row++)
        {
            if (Vectors.Normalize(rows.Row(row)) < Vanished)
            {
                rows.Row(row).Clear();
            }
        }

        return rows;
    }

    private static IEnumerable<double[]> Drift(int frames)
    {
        double[] Shape(Func<double, double> at) =>
            [.. Enumerable.Range(0, frames).Select(frame => at((double)frame / frames))];
        yield return Shape(_ => 1);
        yield return Shape(time => time);
        foreach (var cycles in Enumerable.Range(1, Math.Min(DriftCycles, frames / FramesForEachCycle)))
        {
            yield return Shape(time => double.CosPi(2 * cycles * time));
            yield return Shape(time => double.SinPi(2 * cycles * time));
        }
    }
}
