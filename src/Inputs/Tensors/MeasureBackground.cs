using MathNet.Numerics.Statistics;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Spectra;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// The power that is usual at each frequency: the median over channels of their mean power, which a few loud channels
/// do not move, without its peaks, so that a rhythm stays one.
/// </summary>
/// <param name="Spec">Of plain power, with the step between these frames.</param>
[Recorded("measure-background", Runs = [typeof(StretchPower)])]
internal sealed record MeasureBackground(SignalSource Source, PowerSpec Spec, int Channels, FrameRange[] Frames)
    : SignalTask<double[]>(Source)
{
    private const int MostFrames = 1000;
    private const int MostEntries = 1 << 23;

    /// <summary>For an even sample of a tensor's frames.</summary>
    public static MeasureBackground Of(SubjectRecordings subject, PowerSpec spec, FrameRange[] frames)
    {
        var channels = subject.Channels.Length;
        var wanted = Math.Clamp(MostEntries / ((long)channels * spec.Frequencies.Length), 1, MostFrames);
        var stride = (int)((frames.Sum(range => (long)range.Count) + wanted - 1) / wanted);
        stride = Math.Min(stride, int.MaxValue / 4 / spec.Step);
        List<FrameRange> sample = [];
        var next = 0;
        foreach (var range in frames)
        {
            var count = (range.Count - next + stride - 1) / stride;
            if (count > 0)
            {
                sample.Add(range.Slice(next, count, spec.Step));
            }

            next += count * stride - range.Count;
        }

        var plain = spec with { Step = stride * spec.Step, Output = TransformOutput.Power, Flatten = 0 };
        return new MeasureBackground(subject.Source, plain, channels, [.. sample]);
    }

    public override string Stage() => "Measuring spectra";

    // The scratch store keeps a copy.
    public override long MemoryBytes() => 2 * Power().MemoryBytes();

    public override double[] Run(Func<int, Recording> open, IStore store, Action<double> report)
    {
        var scratch = new MemoryStore(_ => Stream.Null);
        var power = scratch.GetTensor(Power().Run(open, scratch, report).Tensor);
        var means = new Matrix(Channels, Spec.Frequencies.Length);
        var frame = new double[means.Values.Length];
        for (var start = 0; start < power.Length; start += frame.Length)
        {
            power.CopyTo(start, frame);
            Vectors.AddScaled<double>(frame, 1.0 / power.Shape[0], means.Values);
        }

        return SpectralBackground.Of(
            [.. Spec.Frequencies.Select((_, bin) => Usual(means.Column(bin)))],
            Spec.Frequencies
        );
    }

    /// <summary>Flat channels have no say. Where all are flat, any divisor will do.</summary>
    private static double Usual(double[] powers) => powers.Where(double.IsNormal).DefaultIfEmpty(1).Median();

    private StretchPower Power() => new(Source, Spec, Channels, Precision.Double, Frames);
}
