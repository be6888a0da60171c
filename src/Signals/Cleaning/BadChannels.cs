using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.Cleaning;

/// <summary>Why a channel is bad.</summary>
internal enum Fault
{
    Flat,
    Noisy,
    Outlying,
    Unpredictable,

    /// <summary>It holds NaN or infinity outside the spans marked bad.</summary>
    NotFinite,

    /// <summary>By the file or the study.</summary>
    Marked,

    /// <summary>Other recordings have it.</summary>
    Missing,
}

/// <param name="Faults">For each judged channel; null if it is good.</param>
/// <param name="IsNoise">Whether most channels have nothing to do with their neighbours, or a white spectrum.</param>
internal sealed record ChannelVerdict(Fault?[] Faults, bool IsNoise);

/// <summary>
/// Finds bad channels by the criteria of PREP (Bigdely-Shamlo et al. 2015), each a ratio or a correlation and so free
/// of units. The reference is first the median of the channels, then the mean of those that passed against it.
/// </summary>
internal static class BadChannels
{
    /// <summary>A channel that fails in this share of the windows is bad. Briefer faults are left to frames.</summary>
    private const double Often = 0.2;

    /// <summary>Amplitudes, as multiples of the typical channel's in the same window.</summary>
    private const double FlatBelow = 0.02;
    private const double NoisyAbove = 3;
    private const double UnpredictedAbove = 2.5;
    private const double OftenUnpredictedAbove = 5;

    /// <summary>Without neighbours to compare with, as within the skull, healthy channels differ much more.</summary>
    private const double UnplacedAbove = 6;

    /// <summary>Correlations with the neighbours' prediction.</summary>
    private const double UnrelatedBelow = 0.4;
    private const double OftenUnrelatedBelow = 0.25;
    private const double ReferencedUnrelatedBelow = 0.2;
    private const double StructuredAbove = 0.6;

    /// <summary>Noise is measured from this frequency up, where white noise has 53% of its power.</summary>
    private const double FastFrom = 20;
    private const double WhiteAbove = 0.42;

    private const int FewestWindows = 3;
    private const int FewestToCompare = 4;
    private const int FewestForAReference = 8;
    private const int FewestForNeighbours = 12;

    /// <param name="sample">Its first rows are the cap's channels, in the recorded reference.</param>
    /// <param name="known">The faults that take no measuring.</param>
    public static ChannelVerdict Find(Windows sample, Cap cap, Fault?[] known)
    {
        if (sample.Count < FewestWindows || Good(known) is [])
        {
            return new ChannelVerdict(known, IsNoise: false);
        }

        // A window in which most channels are loud or dead says nothing about any one of them.
        var live = sample.Pick(LoudWindows.Calm(sample.Swings(), Good(known), double.PositiveInfinity));
        var flat = WithFlat(live, known);
        if (Good(flat).Length < FewestToCompare)
        {
            return new ChannelVerdict(flat, IsNoise: false);
        }

        var first = Judge(live, MedianOf(live, Good(flat)), cap, flat, Good(flat));
        var passed = Good(first.Faults);
        return passed.Length < FewestToCompare ? first : Judge(live, MeanOf(live, passed), cap, flat, passed);
    }

    public static int[] Good(Fault?[] faults) =>
        [.. Enumerable.Range(0, faults.Length).Where(index => faults[index] is null)];

    private static Fault?[] WithFlat(Windows live, Fault?[] known)
    {
        // The upper quartile is a working channel's even when half of them are dead.
        var relative = Relative(live.Amplitudes(), Good(known), 0.75);
        return [.. known.Select((fault, channel) => fault ?? (IsFlat(channel) ? Fault.Flat : null))];

        bool IsFlat(int channel) => live.Count == 0 || Quantile(relative, channel, Often) < FlatBelow;
    }

    /// <param name="trusted">The channels that serve as neighbours and as the measure of what is typical.</param>
    private static ChannelVerdict Judge(Windows recorded, double[] reference, Cap cap, Fault?[] known, int[] trusted)
    {
        var signals = trusted.Length >= FewestForAReference ? Less(recorded, reference) : recorded;
        var amplitudes = signals.Amplitudes();
        var fast = FastAmplitudes(signals);
        var size = Relative(amplitudes, trusted);
        var noise = Relative(fast, trusted);
        var isWhite = Good(known).Select(channel => FastShare(fast, amplitudes, channel)).Median() > WhiteAbove;

        var likeness = NeighbourFit.BestCorrelations(recorded, Good(known));
        int[] placed = [.. Good(known).Where(channel => cap.Directions[channel] is not null)];
        if (placed.Intersect(trusted).Count() < FewestForNeighbours)
        {
            return Verdict(Alone, isWhite);
        }

        // The recorded reference shows best that an electrode is off the skin: a new one would add a signal to it.
        var asRecorded = NeighbourFit.Of(recorded, cap, trusted).Correlations;
        if (placed.Select(channel => Quantile(asRecorded, channel)).Median() < StructuredAbove)
        {
            return Verdict(Alone, isNoise: true);
        }

        var referenced = NeighbourFit.Of(signals, cap, trusted);
        var unpredicted = Divide(referenced.Residuals, Windows.AcrossChannels(amplitudes, trusted));
        return Verdict(channel => placed.Contains(channel) ? AmongNeighbours(channel) : Alone(channel), isWhite);

        ChannelVerdict Verdict(Func<int, Fault?> faultOf, bool isNoise) =>
            new([.. known.Select((fault, channel) => fault ?? faultOf(channel))], isNoise);

        Fault? Alone(int channel)
        {
            // The contacts where a seizure starts are large and fast too, but they move together.
            if (likeness[channel] >= UnrelatedBelow)
            {
                return null;
            }

            if (Quantile(noise, channel) > UnplacedAbove)
            {
                return Fault.Noisy;
            }

            return Quantile(size, channel) > UnplacedAbove ? Fault.Outlying : null;
        }

        Fault? AmongNeighbours(int channel)
        {
            if (Quantile(noise, channel) > NoisyAbove)
            {
                return Fault.Noisy;
            }

            // Blinks are large too, but the neighbours predict them.
            if (
                Quantile(unpredicted, channel) > UnpredictedAbove
                || Quantile(unpredicted, channel, 1 - Often) > OftenUnpredictedAbove
            )
            {
                return Fault.Outlying;
            }

            var isUnrelated =
                Quantile(asRecorded, channel) < UnrelatedBelow
                || Quantile(asRecorded, channel, Often) < OftenUnrelatedBelow
                || Quantile(referenced.Correlations, channel) < ReferencedUnrelatedBelow;
            return isUnrelated ? Fault.Unpredictable : null;
        }
    }

    private static double Quantile(Matrix table, int channel, double quantile = 0.5) =>
        ArrayStatistics.QuantileInplace(table.Row(channel).ToArray(), quantile);

    private static Matrix Relative(Matrix table, int[] channels, double quantile = 0.5) =>
        Divide(table, Windows.AcrossChannels(table, channels, quantile));

    private static Matrix Divide(Matrix table, double[] typical) =>
        Matrix.Create(table.Rows, table.Columns, (channel, window) =>
            typical[window] > 0 ? table[channel, window] / typical[window] : 1
        );

    private static Matrix FastAmplitudes(Windows signals)
    {
        var first = Array.IndexOf(Windows.Frequencies, FastFrom);
        return Matrix.FromRows([
            .. signals
                .Spectrograms()
                .Select(power =>
                    power.Values.Chunk(power.Columns).Select(bins => Math.Sqrt(bins[first..].Sum())).ToArray()
                ),
        ]);
    }

    private static double FastShare(Matrix fast, Matrix amplitudes, int channel) =>
        Enumerable
            .Range(0, fast.Columns)
            .Select(window =>
                amplitudes[channel, window] > 0 ? Math.Pow(fast[channel, window] / amplitudes[channel, window], 2) : 0
            )
            .Median();

    private static double[] MedianOf(Windows signals, int[] channels)
    {
        var medians = new double[signals.Values.Columns];
        var column = new double[channels.Length];
        for (var sample = 0; sample < medians.Length; sample++)
        {
            for (var place = 0; place < column.Length; place++)
            {
                column[place] = signals.Values.Values[channels[place] * medians.Length + sample];
            }

            medians[sample] = ArrayStatistics.MedianInplace(column);
        }

        return medians;
    }

    private static double[] MeanOf(Windows signals, int[] channels)
    {
        var means = new double[signals.Values.Columns];
        foreach (var channel in channels)
        {
            Vectors.AddScaled<double>(signals.Values.Row(channel), 1.0 / channels.Length, means);
        }

        return means;
    }

    private static Windows Less(Windows signals, double[] reference)
    {
        var values = signals.Values.Copy();
        for (var channel = 0; channel < values.Rows; channel++)
        {
            Vectors.AddScaled<double>(reference, -1, values.Row(channel));
        }

        return signals with
        {
            Values = values,
        };
    }
}
