using System.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Signals.Phase;

/// <summary>Evenly spaced samples of a signal.</summary>
internal readonly record struct SampleSteps(int First, int Step, int Count)
{
    public int At(int index) => First + index * Step;
}

/// <summary>
/// The phase locking value |mean exp(i(φa - φb))| (Lachaux et al. 1999) of every pair of channels, averaged over a
/// transform's bins.
/// Results are time x edge. T is the precision of the products.
/// </summary>
internal static class PhaseLocking<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int TrialsAtOnce = 32;
    private const int TimesWorthSharing = 16;

    /// <summary>
    /// The mean is over the samples of a window. A transform shorter than the signals takes each window by itself.
    /// </summary>
    /// <param name="signals">Channel x sample.</param>
    public static Matrix OverWindows(IPhaseTransform transform, Matrix signals, SampleSteps starts, int window)
    {
        var locking = new Matrix(starts.Count, Edges.Count(signals.Rows));
        if (transform.Length == signals.Columns)
        {
            AddWindows(transform, signals, starts, window, locking.View);
        }
        else
        {
            Parallelism.For(starts.Count, index =>
            {
                var part = Matrix.Create(signals.Rows, window, (channel, sample) =>
                    signals[channel, starts.At(index) + sample]
                );
                AddWindows(transform, part, new SampleSteps(0, 1, 1), window, locking.View.SliceRows(index, 1));
            });
        }

        return locking;
    }

    /// <summary>The mean is over trials, which are read once and a few at a time.</summary>
    /// <param name="trials">At least one, each channel x sample.</param>
    public static Matrix OverTrials(
        IPhaseTransform transform,
        int channels,
        IEnumerable<Matrix> trials,
        SampleSteps times
    )
    {
        var phasors = Parallelism.Map(transform.Bins, _ => new Phasors<T>(channels, times.Count * TrialsAtOnce));
        Strided<T>[] sums =
        [
            .. phasors.Select(bin => new AlignedBuffer<T>().Reserve(times.Count * channels, bin.Width)),
        ];
        var count = 0;
        foreach (var batch in trials.Chunk(TrialsAtOnce))
        {
            Parallelism.For(batch.Length, trial =>
            {
                foreach (var (bin, coefficients) in transform.Coefficients(batch[trial]).Index())
                {
                    for (var time = 0; time < times.Count; time++)
                    {
                        phasors[bin].Set(time * TrialsAtOnce + trial, coefficients, times.At(time));
                    }
                }
            });
            ForEach(times.Count, transform.Bins, (time, bin) =>
                phasors[bin].Cross(time * TrialsAtOnce, batch.Length, SumOf(time, bin), accumulate: count > 0)
            );
            count += batch.Length;
        }

        var locking = new Matrix(times.Count, Edges.Count(channels));
        ForEach(times.Count, transform.Bins, (time, bin) =>
            phasors[bin].AddMagnitudes(SumOf(time, bin), 1.0 / count / transform.Bins, locking.Row(time))
        );
        return locking;

        Strided<T> SumOf(int time, int bin) => sums[bin].SliceRows(time * channels, channels);
    }

    /// <summary>About the most memory that <see cref="OverTrials"/> takes.</summary>
    public static long TrialBytes(int channels, int length, int times, int bins)
    {
        var paddedChannels = channels + 32L;
        var phasorsAndSums = (long)bins * times * (4 * TrialsAtOnce + channels);
        var result = (long)times * channels;
        var batch = 4L * TrialsAtOnce * length;
        return paddedChannels * sizeof(double) * (phasorsAndSums + result + batch);
    }

    private static void ForEach(int times, int bins, Action<int, int> body) =>
        Parallelism.ForRanges(times, TimesWorthSharing, (first, last) =>
        {
            for (var index = first * bins; index < last * bins; index++)
            {
                body(index / bins, index % bins);
            }
        });

    private static void AddWindows(
        IPhaseTransform transform,
        Matrix signals,
        SampleSteps starts,
        int window,
        Strided<double> locking
    )
    {
        var phasors = new Phasors<T>(signals.Rows, signals.Columns);
        foreach (var coefficients in transform.Coefficients(signals))
        {
            ForEach(signals.Columns, 1, (sample, _) => phasors.Set(sample, coefficients, sample));
            Parallelism.ForRanges(starts.Count, 1, (first, last) =>
            {
                var cross = new AlignedBuffer<T>().Reserve(signals.Rows, phasors.Width);
                for (var index = first; index < last; index++)
                {
                    phasors.Cross(starts.At(index), window, cross, accumulate: false);
                    phasors.AddMagnitudes(cross, 1.0 / window / transform.Bins, locking.Row(index));
                }
            });
        }
    }
}
