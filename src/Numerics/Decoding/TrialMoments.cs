using System.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The mean and variance over time of each electrode, trial and frequency of a block, in the data's units. One pass
/// finds them, and the statistics of any set of trials follow without another.
/// </summary>
internal sealed class TrialMoments
{
    /// <summary>A deviation below this fraction of the mean is rounding.</summary>
    private const double ConstantBelow = 1e-6;

    private readonly int electrodes;
    private readonly int trials;
    private readonly int frequencies;
    private readonly int times;
    private readonly double[] means;
    private readonly double[] variances;

    private TrialMoments(IReadOnlyList<int> shape)
    {
        electrodes = shape[0];
        trials = shape[1];
        frequencies = shape[2];
        times = shape[3];
        means = new double[electrodes * trials * frequencies];
        variances = new double[electrodes * trials * frequencies];
    }

    public static TrialMoments Of<T>(DenseTensor tensor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var moments = new TrialMoments(tensor.Shape);
        var lines = tensor.Unfold<T>(3);
        Parallelism.ForRanges(lines.Rows, (1 << 20) / lines.Columns + 1, (first, last) =>
        {
            var values = lines.Values.Span;
            for (var line = first; line < last; line++)
            {
                var (mean, variance) = Measure<T>(values.Slice(line * lines.Columns, lines.Columns));
                moments.means[line] = mean * tensor.Scale;
                moments.variances[line] = variance * tensor.Scale * tensor.Scale;
            }
        });
        return moments;
    }

    /// <summary>
    /// What gives each electrode and frequency zero mean and unit variance over these trials and all times.
    /// </summary>
    public Scaling Standardizing(int[] subset)
    {
        var mean = new Matrix(electrodes, frequencies);
        for (var electrode = 0; electrode < electrodes; electrode++)
        {
            foreach (var trial in subset)
            {
                Vectors.AddScaled(LinesOf(means, electrode, trial), 1.0 / subset.Length, mean.Row(electrode));
            }
        }

        var variance = MeanSquares(subset, mean);
        return new Scaling(mean, Matrix.Create(electrodes, frequencies, (electrode, frequency) =>
            {
                var deviation = Math.Sqrt(variance[electrode, frequency]);
                return deviation > ConstantBelow * Math.Abs(mean[electrode, frequency]) ? 1 / deviation : 0;
            }));
    }

    public double SquaredNorm(int[] subset, Scaling? scaling)
    {
        var meanSquares = MeanSquares(subset, scaling?.Mean ?? new Matrix(electrodes, frequencies));
        if (scaling is not null)
        {
            Vectors.MultiplyBy(scaling.Gain.Values, meanSquares.Values);
            Vectors.MultiplyBy(scaling.Gain.Values, meanSquares.Values);
        }

        return (double)subset.Length * times * meanSquares.Values.Sum();
    }

    // Sums are taken about the first value, which keeps a large mean from swamping the variance.
    private static (double Mean, double Variance) Measure<T>(ReadOnlySpan<T> line)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var origin = new Vector<T>(line[0]);
        var sums = Vector<T>.Zero;
        var squares = Vector<T>.Zero;
        var i = 0;
        for (; i + Vector<T>.Count <= line.Length; i += Vector<T>.Count)
        {
            var deviations = new Vector<T>(line[i..]) - origin;
            sums += deviations;
            squares += deviations * deviations;
        }

        var sum = Vector.Sum(sums);
        var square = Vector.Sum(squares);
        for (; i < line.Length; i++)
        {
            sum += line[i] - line[0];
            square += (line[i] - line[0]) * (line[i] - line[0]);
        }

        var shift = double.CreateTruncating(sum) / line.Length;
        return (
            double.CreateTruncating(line[0]) + shift,
            Math.Max(0, double.CreateTruncating(square) / line.Length - shift * shift)
        );
    }

    private ReadOnlySpan<double> LinesOf(double[] moments, int electrode, int trial) =>
        moments.AsSpan((electrode * trials + trial) * frequencies, frequencies);

    /// <summary>Over these trials and all times, about a centre for each electrode and frequency.</summary>
    private Matrix MeanSquares(int[] subset, Matrix centres)
    {
        var result = new Matrix(electrodes, frequencies);
        for (var electrode = 0; electrode < electrodes; electrode++)
        {
            var centre = centres.Row(electrode);
            var total = result.Row(electrode);
            foreach (var trial in subset)
            {
                var mean = LinesOf(means, electrode, trial);
                var variance = LinesOf(variances, electrode, trial);
                for (var frequency = 0; frequency < total.Length; frequency++)
                {
                    var deviation = mean[frequency] - centre[frequency];
                    total[frequency] += variance[frequency] + deviation * deviation;
                }
            }
        }

        Vectors.Scale<double>(result.Values, 1.0 / subset.Length, result.Values);
        return result;
    }
}
