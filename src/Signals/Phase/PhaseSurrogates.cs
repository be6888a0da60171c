using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Signals.Phase;

/// <summary>
/// Tests correlations against copies of the features whose Fourier phases are turned at random (Theiler et al. 1992).
/// All features get the same turns, so the copies keep their autocorrelations and their correlations with each other.
/// No copy is ever formed: with Z the cross-spectrum of a series and a feature, a copy's r is Σk (cos φk Re Zk + sin φk
/// Im Zk), so the whole null distribution is one product, (pairs x frames) by (frames x copies).
/// </summary>
internal static class PhaseSurrogates
{
    private const int CopiesAtOnce = 256;

    /// <summary>
    /// The null is computed in float32, and a copy that ties with the data must not pass for a weaker one.
    /// </summary>
    private const double Rounding = 1e-6;

    /// <summary>
    /// How many copies may reach a significant r. It is negative when there are too few copies for any r to be
    /// significant.
    /// </summary>
    public static int Exceedances(double alpha, int copies) => (int)Math.Floor(alpha * (copies + 1) + 1e-9) - 1;

    /// <summary>
    /// The cross-spectra, the null and the turns in float32; the spectra and the transform's buffers in float64.
    /// </summary>
    public static long WorkingBytes(int frames, int pairs, int copies) =>
        sizeof(float) * ((long)pairs * (frames + copies) + (long)CopiesAtOnce * frames)
        + sizeof(double) * (4L * pairs + 20) * frames;

    /// <param name="series">frames x series.</param>
    /// <param name="features">frames x features.</param>
    /// <param name="familywise">
    /// Judge every pair against each copy's largest |r| over all pairs, not against its own null.
    /// </param>
    public static SurrogateTest Test(
        Matrix series,
        Matrix features,
        int copies,
        double alpha,
        bool familywise,
        SeededRandom random
    )
    {
        var r = Correlation.OfColumns(series, features);
        var nulls = Null(series, features, copies, random);
        var thresholds = new Matrix(r.Rows, r.Columns);
        var pValues = new Matrix(r.Rows, r.Columns);
        var sorted = familywise ? Largest(nulls) : new float[copies];
        for (var pair = 0; pair < r.Values.Length; pair++)
        {
            if (!familywise)
            {
                nulls.Row(pair).CopyTo(sorted);
            }

            if (!familywise || pair == 0)
            {
                Array.Sort(sorted);
            }

            thresholds.Values[pair] = sorted[copies - 1 - Exceedances(alpha, copies)] + Rounding;
            pValues.Values[pair] = (1.0 + Reaching(sorted, Math.Abs(r.Values[pair]))) / (copies + 1);
        }

        return new SurrogateTest(r, thresholds, pValues);
    }

    /// <summary>
    /// For each feature, the effective number of frequencies that carry it: (Σ power)² / Σ power². With very few, its
    /// copies are little more than the feature shifted in time, and the test can hardly tell a response from chance.
    /// </summary>
    public static double[] EffectiveFrequencies(Matrix features)
    {
        var spectra = Spectra(features);
        return
        [
            .. Enumerable
                .Range(0, spectra.Rows)
                .Select(feature =>
                {
                    double[] power =
                    [
                        .. spectra.Row(feature).ToArray().Chunk(2).Select(bin => bin[0] * bin[0] + bin[1] * bin[1]),
                    ];
                    return power.Sum() > 0 ? Math.Pow(power.Sum(), 2) / Vectors.Dot<double>(power, power) : 0;
                }),
        ];
    }

    /// <summary>|r| of every copy: a row for each (series, feature), a column for each copy.</summary>
    internal static Strided<float> Null(Matrix series, Matrix features, int copies, SeededRandom random)
    {
        var cross = CrossSpectra(Spectra(series), Spectra(features));
        var bins = cross.Columns / 2;
        var nulls = new Strided<float>(new float[cross.Rows * copies], cross.Rows, copies);
        var turns = new Strided<float>(new float[2 * bins * CopiesAtOnce], 2 * bins, CopiesAtOnce);
        var angles = new float[CopiesAtOnce];
        for (var first = 0; first < copies; first += CopiesAtOnce)
        {
            Parallelism.ThrowIfCancelled();
            for (var bin = 0; bin < bins; bin++)
            {
                // The Nyquist bin is real, so it can only change its sign.
                var isNyquist = 2 * (bin + 1) == series.Rows;
                foreach (ref var angle in angles.AsSpan())
                {
                    angle = (float)(Math.PI * (isNyquist ? random.Next(2) : 2 * random.NextDouble() - 1));
                }

                TensorPrimitives.Cos<float>(angles, turns.Row(2 * bin));
                TensorPrimitives.Sin<float>(angles, turns.Row(2 * bin + 1));
            }

            var count = Math.Min(CopiesAtOnce, copies - first);
            Product.Multiply(cross, turns.SliceColumns(0, count), nulls.SliceColumns(first, count));
        }

        TensorPrimitives.Abs<float>(nulls.Values.Span, nulls.Values.Span);
        return nulls;
    }

    private static int Reaching(float[] ascending, double observed)
    {
        var count = 0;
        while (count < ascending.Length && ascending[^(count + 1)] + Rounding >= observed)
        {
            count++;
        }

        return count;
    }

    private static float[] Largest(Strided<float> nulls)
    {
        var largest = new float[nulls.Columns];
        for (var pair = 0; pair < nulls.Rows; pair++)
        {
            TensorPrimitives.Max<float>(largest, nulls.Row(pair), largest);
        }

        return largest;
    }

    private static Strided<float> CrossSpectra(Matrix series, Matrix features)
    {
        var cross = new Strided<float>(
            new float[series.Rows * features.Rows * series.Columns],
            series.Rows * features.Rows,
            series.Columns
        );
        for (var pair = 0; pair < cross.Rows; pair++)
        {
            var x = series.Row(pair / features.Rows);
            var y = features.Row(pair % features.Rows);
            var z = cross.Row(pair);
            for (var k = 0; k < z.Length; k += 2)
            {
                z[k] = (float)(x[k] * y[k] + x[k + 1] * y[k + 1]);
                z[k + 1] = (float)(x[k + 1] * y[k] - x[k] * y[k + 1]);
            }
        }

        return cross;
    }

    /// <summary>
    /// Each standardised column in the orthonormal basis of cosines and sines, as a row: (cos, sin) for bins 1 to
    /// frames/2.
    /// </summary>
    private static Matrix Spectra(Matrix columns)
    {
        var rows = Correlation.StandardizedColumnsAsRows(columns);
        var frames = columns.Rows;
        var bins = columns.Rows / 2;
        var spectra = new Matrix(rows.Rows, 2 * bins);
        var values = new Complex[frames];
        var transform = new ChirpZ(frames, first: 1.0 / frames, spacing: 1.0 / frames, bins);
        for (var row = 0; row < rows.Rows; row++)
        {
            for (var frame = 0; frame < frames; frame++)
            {
                values[frame] = rows[row, frame];
            }

            transform.Transform(values, values);
            for (var bin = 0; bin < bins; bin++)
            {
                var isNyquist = 2 * (bin + 1) == frames;
                spectra[row, 2 * bin] = Math.Sqrt((isNyquist ? 1.0 : 2.0) / frames) * values[bin].Real;
                spectra[row, 2 * bin + 1] = isNyquist ? 0 : -Math.Sqrt(2.0 / frames) * values[bin].Imaginary;
            }
        }

        return spectra;
    }
}
