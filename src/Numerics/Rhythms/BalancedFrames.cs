using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Rhythms;

/// <summary>Consecutive frames of one run.</summary>
internal readonly record struct FrameStretch(int Run, int First, int Count)
{
    /// <summary>
    /// Cuts each run evenly, into its share of the stretches wanted, or fewer if they would be too short.
    /// </summary>
    /// <param name="runs">Each frame's run.</param>
    public static FrameStretch[] Cut(int[] runs, int wanted, int leastFrames)
    {
        int[] lengths = [.. runs.CountBy(run => run).Select(run => run.Value)];
        var stretches = new List<FrameStretch>();
        var start = 0;
        foreach (var (run, length) in lengths.Index())
        {
            var count = Math.Max(1, Math.Min(wanted / lengths.Length, length / leastFrames));
            int Edge(int part) => (int)((long)length * part / count);
            stretches.AddRange(
                Enumerable
                    .Range(0, count)
                    .Select(part => new FrameStretch(run, start + Edge(part), Edge(part + 1) - Edge(part)))
            );
            start += length;
        }

        return [.. stretches];
    }
}

/// <summary>
/// What the search for rhythms is fitted to: one subject's magnitudes, averaged over stretches and weighted by one
/// rule: what is more than one and a half times the median of its kind is scaled down to that, be it a frame, a stretch
/// or a run. Runs count alike whatever their length, and every subject gets the same norm. So no loud or long person,
/// run or frame decides the components.
/// </summary>
internal static class BalancedFrames
{
    private const double Loudest = 1.5;

    /// <param name="power">Frame x channel x frequency.</param>
    /// <param name="hertz">With them, spectra are blurred and tilted.</param>
    /// <returns>Stretch x channel x frequency, of norm 1; and the sum of all power, with no weights.</returns>
    public static (DenseTensor Magnitudes, double TotalPower) Of(
        DenseTensor power,
        FrameStretch[] stretches,
        double[]? hertz
    )
    {
        var channels = power.Shape[1];
        var frequencies = power.Shape[2];
        var rows = new Matrix(stretches.Length, channels * frequencies);
        var reading = hertz is null ? null : BlurredAndTilted(hertz);
        var total = 0.0;
        foreach (var (index, stretch) in stretches.Index())
        {
            var (mean, sum) = Pool(power, stretch);
            var plane = new Matrix(channels, frequencies, mean);
            TensorPrimitives.Sqrt((reading is null ? plane : plane.TimesTranspose(reading)).Values, rows.Row(index));
            total += sum;
        }

        Balance(rows, stretches);
        return (DenseTensor.FromValues(rows.Values, [stretches.Length, channels, frequencies], power.Precision), total);
    }

    private static Matrix BlurredAndTilted(double[] hertz)
    {
        var blur = FrequencyBlur.Of(hertz);
        var gains = SpectralTilt.Gains(hertz);
        return Matrix.Create(hertz.Length, hertz.Length, (to, from) => gains[to] * gains[to] * blur[to, from]);
    }

    private static void Balance(Matrix rows, FrameStretch[] stretches)
    {
        int[][] runs =
        [
            .. Enumerable.Range(0, stretches.Length).GroupBy(row => stretches[row].Run).Select(run => run.ToArray()),
        ];
        foreach (var run in runs)
        {
            foreach (var (row, weight) in run.Zip(Weights(Norms(run), Loudest)))
            {
                Vectors.Scale(rows.Row(row), weight / Math.Sqrt(run.Length), rows.Row(row));
            }
        }

        foreach (var (run, weight) in runs.Zip(Weights([.. runs.Select(run => Vectors.Norm(Norms(run)))], Loudest)))
        {
            Array.ForEach(run, row => Vectors.Scale(rows.Row(row), weight, rows.Row(row)));
        }

        Vectors.Normalize(rows.Values);

        double[] Norms(int[] run) => [.. run.Select(row => Vectors.Norm(rows.Row(row)))];
    }

    /// <summary>
    /// A stretch's mean power, in which a burst counts little more than the frames around it; and its plain sum.
    /// </summary>
    private static (double[] Mean, double Sum) Pool(DenseTensor power, FrameStretch stretch)
    {
        var frame = new double[power.Length / power.Shape[0]];
        double[] sums = [.. Enumerable.Range(stretch.First, stretch.Count).Select(index => Read(index).Sum())];
        var weights = Weights(sums, Loudest * Loudest);
        var mean = new double[frame.Length];
        foreach (var (offset, weight) in weights.Index())
        {
            Vectors.AddScaled(Read(stretch.First + offset), weight / stretch.Count, mean);
        }

        return (mean, sums.Sum());

        double[] Read(int index)
        {
            power.CopyTo(index * frame.Length, frame);
            return frame;
        }
    }

    private static double[] Weights(double[] sizes, double timesTheMedian)
    {
        // The lower median, so that of two runs the loud one does not set the limit.
        var most = timesTheMedian * sizes.LowerMedian();
        return [.. sizes.Select(size => size > most && most > 0 ? most / size : 1)];
    }
}
