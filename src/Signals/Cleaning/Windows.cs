using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Signals.Cleaning;

/// <summary>Windows of a <see cref="WorkingCopy"/>, side by side in memory.</summary>
/// <param name="Values">Channel x sample.</param>
/// <param name="Length">The samples of a window.</param>
internal sealed record Windows(Matrix Values, int Length)
{
    /// <summary>Those of <see cref="Spectra"/>: every hertz of the working copy's band.</summary>
    public static double[] Frequencies { get; } = FrequencyGrid.Of(WorkingCopy.Lowest, WorkingCopy.Highest, 1);

    public int Count => Values.Columns / Length;

    public double Seconds => Values.Columns / WorkingCopy.Rate;

    public Span<double> this[int channel, int window] => Values.Row(channel).Slice(window * Length, Length);

    public static Windows Join(IReadOnlyList<Windows> parts)
    {
        var values = new Matrix(parts[0].Values.Rows, parts.Sum(part => part.Values.Columns));
        var start = 0;
        foreach (var part in parts)
        {
            for (var channel = 0; channel < values.Rows; channel++)
            {
                part.Values.Row(channel).CopyTo(values.Row(channel)[start..]);
            }

            start += part.Values.Columns;
        }

        return new Windows(values, parts[0].Length);
    }

    /// <summary>At most so many of these, in even groups of neighbours, so that a heartbeat can be followed.</summary>
    public static T[] Spread<T>(IReadOnlyList<T> items, int most)
    {
        const int Together = 10;
        if (items.Count <= most)
        {
            return [.. items];
        }

        var groups = Math.Max(1, most / Together);
        return
        [
            .. Enumerable
                .Range(0, groups)
                .SelectMany(group => items.Skip((int)((long)items.Count * group / groups)).Take(Together)),
        ];
    }

    /// <summary>For each window, a quantile over some rows of a channel x window table.</summary>
    public static double[] AcrossChannels(Matrix table, int[] channels, double quantile = 0.5) =>
        [
            .. Enumerable
                .Range(0, table.Columns)
                .Select(window => channels.Select(channel => table[channel, window]).Quantile(quantile)),
        ];

    public Windows Pick(IReadOnlyList<int> windows)
    {
        if (windows.Count == Count)
        {
            return this;
        }

        var picked = this with { Values = new Matrix(Values.Rows, windows.Count * Length) };
        for (var channel = 0; channel < Values.Rows; channel++)
        {
            foreach (var (place, window) in windows.Index())
            {
                this[channel, window].CopyTo(picked[channel, place]);
            }
        }

        return picked;
    }

    public Windows Times(Matrix weights) => this with { Values = weights.Times(Values) };

    /// <summary>Channel x window: the root mean square.</summary>
    public Matrix Amplitudes() =>
        Matrix.Create(Values.Rows, Count, (channel, window) => Vectors.Norm(this[channel, window]) / Math.Sqrt(Length));

    /// <summary>Channel x window: from the least value to the greatest.</summary>
    public Matrix Swings() => Matrix.Create(Values.Rows, Count, (channel, window) =>
        {
            var (least, greatest) = Vectors.Range(this[channel, window]);
            return greatest - least;
        });

    /// <summary>For each channel in turn, window x frequency: the density of power.</summary>
    public IEnumerable<Matrix> Spectrograms()
    {
        var transform = new ShortTimeFourier(WorkingCopy.Rate, Frequencies, Tapers.Hamming(Length));
        for (var channel = 0; channel < Values.Rows; channel++)
        {
            var power = new Matrix(Count, Frequencies.Length);
            transform.Power(Values.Values.AsMemory(channel * Values.Columns, Values.Columns), Length, power.View);
            yield return power;
        }
    }

    /// <summary>For each channel, the density of power at each frequency, averaged over the windows.</summary>
    public double[][] Spectra() =>
        [.. Spectrograms().Select(power => Frequencies.Select((_, bin) => power.Column(bin).Average()).ToArray())];
}
