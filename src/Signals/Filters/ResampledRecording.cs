using MathNet.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Filters;

/// <summary>
/// A recording at another rate, through the polyphase filter of SciPy's resample_poly: a sinc cut off at the lower
/// Nyquist frequency, ten zero crossings to a side, under a Kaiser window with β = 5. Each phase is scaled to unit
/// gain, so that an amplifier's offset makes no tones. Where the rates have no simple ratio, a sample's time is rounded
/// to the nearest phase.
/// </summary>
internal sealed class ResampledRecording : SegmentedRecording
{
    private const int MostPhases = 4096;
    private const int ZeroCrossings = 10;
    private const int MostSourceSamples = 1 << 15;
    private const double KaiserBeta = 5;
    private const double SampleRounding = 1e-6;

    private readonly int phases;
    private readonly int half;
    private readonly double phasesPerSample;
    private readonly Lazy<Matrix> weights;
    private readonly IReadOnlyList<Segment> sourceSegments;

    public ResampledRecording(Recording source, double rate)
        : base(source, SegmentsAt(source, rate))
    {
        // New samples fall on as many places between the old ones as the ratio of the rates has for its denominator.
        var step = source.Rate / rate;
        phases = Enumerable
            .Range(1, MostPhases)
            .FirstOrDefault(count => Math.Abs(count * step - Math.Round(count * step)) < 1e-9, MostPhases);
        var width = Math.Max(1, step);
        Rate = rate;
        sourceSegments = source.Segments;
        phasesPerSample = step * phases;
        half = (int)Math.Ceiling(ZeroCrossings * width);
        weights = new(() =>
            Matrix.FromRows([.. Enumerable.Range(0, phases).Select(phase => Weights((double)phase / phases, width))])
        );
    }

    public override double Rate { get; }

    protected override void ReadSegment(
        int[] channels,
        int segment,
        long offset,
        int count,
        Span<double> destination,
        int stride
    )
    {
        var table = weights.Value;
        var most = (int)Math.Max(1, MostSourceSamples * Math.Min(1, Rate / Source.Rate));
        for (var done = 0; done < count; done += most)
        {
            var first = offset + done;
            var length = Math.Min(most, count - done);
            var origin = PhaseIndex(first) / phases;
            var span = (int)(PhaseIndex(first + length - 1) / phases - origin) + table.Columns;
            var input = Source.ReadPadded(channels, sourceSegments[segment], origin - half, span, Edge.Odd);
            var output = new Matrix(channels.Length, length);
            Parallelism.For(channels.Length, row =>
            {
                Span<double> signal = input.Row(row);
                Span<double> result = output.Row(row);
                for (var i = 0; i < length; i++)
                {
                    var (sample, phase) = Math.DivRem(PhaseIndex(first + i), phases);
                    var near = signal.Slice((int)(sample - origin), table.Columns);

                    // A flat stretch stays exactly flat.
                    result[i] = near.ContainsAnyExcept(near[0])
                        ? Vectors.Dot<double>(near, table.Row((int)phase))
                        : near[0];
                }
            });
            for (var row = 0; row < channels.Length; row++)
            {
                output.Row(row).CopyTo(destination[(row * stride + done)..]);
            }
        }
    }

    private static double WindowedSinc(double x)
    {
        if (Math.Abs(x) >= ZeroCrossings)
        {
            return 0;
        }

        var kaiser = SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - x * x / (ZeroCrossings * ZeroCrossings)));
        return Trig.Sinc(x) * kaiser;
    }

    private static Segment[] SegmentsAt(Recording source, double rate)
    {
        return Join(source.Segments.Select(segment => (Resampled(segment.Length), segment.Time)));

        long Resampled(long samples) => (long)Math.Ceiling(samples * rate / source.Rate - SampleRounding);
    }

    private long PhaseIndex(long sample) => (long)Math.Round(sample * phasesPerSample);

    private double[] Weights(double fraction, double width)
    {
        double[] row = [.. Enumerable.Range(-half, 2 * half + 1).Select(i => WindowedSinc((i - fraction) / width))];
        var gain = row.Sum();
        return [.. row.Select(weight => weight / gain)];
    }
}
