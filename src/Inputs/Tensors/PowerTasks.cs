using System.Numerics.Tensors;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;
using Polyad.Signals.Epochs;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Tensors;

/// <summary>A block, with the least and greatest sample that each of its channels had.</summary>
/// <param name="LeastLogarithm">Of its power; infinite if there is none, or the output is another.</param>
/// <param name="HasGaps">
/// Whether it holds NaN for the logarithm of no power, and must be made again with a floor.
/// </param>
internal sealed record PowerBlock(
    TensorRef Tensor,
    int FirstChannel,
    double[] Least,
    double[] Greatest,
    double LeastLogarithm,
    bool HasGaps
);

/// <summary>Makes one block of power from a stretch of channels.</summary>
internal abstract record PowerTask(
    SignalSource Source,
    PowerSpec Spec,
    int FirstChannel,
    int Channels,
    Precision Precision
) : SignalTask<PowerBlock>(Source)
{
    /// <summary>What stands for the logarithm of no power.</summary>
    public double? Floor { get; init; }

    public sealed override string Stage() => "Transforming recordings";

    public sealed override long MemoryBytes() =>
        Shape().EntryCount() * (Precision == Precision.Single ? sizeof(float) : sizeof(double))
        + Source.WorkingBytes
        + FrameRange.PieceBytes(Source.Preprocessing.Chosen.Length, Spec.Reach(1));

    public sealed override PowerBlock Run(Func<int, Recording> open, IStore store, Action<double> report)
    {
        var builder = TensorBuilder.Of(Shape(), Precision);
        var transform = Spec.Create();
        int[] channels = [.. Enumerable.Range(FirstChannel, Channels)];
        double[] least = [.. channels.Select(_ => double.PositiveInfinity)];
        double[] greatest = [.. channels.Select(_ => double.NegativeInfinity)];
        var gate = new Lock();
        var leastLogarithm = double.PositiveInfinity;
        var hasGaps = false;
        FrameRange[] pieces = [.. Pieces()];
        var done = 0;
        var total = pieces.Sum(piece => piece.Count);
        foreach (var run in pieces.GroupBy(piece => piece.Run))
        {
            using var signals = open(run.Key);
            foreach (var piece in run)
            {
                var length = Spec.Reach(piece.Count);
                using var samples = new Rented<double>(Channels, length);
                signals.ReadPadded(
                    channels,
                    signals.Segments[piece.Segment],
                    piece.Offset - Spec.Margin(),
                    length,
                    Edge.Mirror,
                    samples.Values.Span
                );
                var atOnce = FramesAtOnce();
                var earlier = done;
                var parts = (piece.Count + atOnce - 1) / atOnce;
                Parallelism.For(Channels * parts, index =>
                {
                    var channel = index / parts;
                    var first = index % parts * atOnce;
                    if (first == 0)
                    {
                        var (low, high) = Vectors.Range(samples.Row(channel));
                        least[channel] = Math.Min(least[channel], low);
                        greatest[channel] = Math.Max(greatest[channel], high);
                    }

                    using var power = new Rented<double>(
                        Math.Min(atOnce, piece.Count - first),
                        Spec.Frequencies.Length
                    );
                    transform(samples.Values[(channel * length + first * Spec.Step)..], power.View);
                    if (Spec.Output == TransformOutput.Log)
                    {
                        MindGaps(power.Values.Span);
                    }

                    Store(builder, channel, earlier + first, power.View);
                });
                done += piece.Count;
                report((double)done / total);
            }
        }

        return new PowerBlock(
            store.PutTensor(builder.Finish()),
            FirstChannel,
            least,
            greatest,
            leastLogarithm,
            hasGaps && KeepsGaps()
        );

        void MindGaps(Span<double> logarithms)
        {
            var lowest = double.PositiveInfinity;
            var any = false;
            foreach (ref var value in logarithms)
            {
                lowest = value < lowest ? value : lowest;
                any = any || double.IsNaN(value);
                value = double.IsNaN(value) ? Floor ?? value : value;
            }

            lock (gate)
            {
                leastLogarithm = Math.Min(leastLogarithm, lowest);
                hasGaps = hasGaps || any;
            }
        }
    }

    protected virtual bool KeepsGaps() => true;

    protected abstract int[] Shape();

    /// <summary>The frames that are read together, in order.</summary>
    protected abstract IEnumerable<FrameRange> Pieces();

    protected abstract int FramesAtOnce();

    /// <param name="frame">The number of the first of these frames, counted through all pieces.</param>
    protected abstract void Store(TensorBuilder builder, int channel, int frame, Strided<double> power);
}

/// <summary>A stretch of time: frame x channel x frequency.</summary>
[Recorded("stretch-power")]
internal sealed record StretchPower(
    SignalSource Source,
    PowerSpec Spec,
    int Channels,
    Precision Precision,
    FrameRange[] Frames
) : PowerTask(Source, Spec, 0, Channels, Precision)
{
    protected override int[] Shape() => [Frames.Sum(range => range.Count), Channels, Spec.Frequencies.Length];

    protected override IEnumerable<FrameRange> Pieces() =>
        Frames.SelectMany(range => range.Pieces(Channels, Spec.Reach(1), Spec.Step));

    protected override int FramesAtOnce() => 192;

    protected override void Store(TensorBuilder builder, int channel, int frame, Strided<double> power) =>
        builder.Write(
            power.Values.Span,
            power.Columns,
            (frame * Channels + channel) * power.Columns,
            Channels * power.Columns
        );
}

/// <summary>A group of channels: channel x trial x frequency x frame.</summary>
/// <param name="Trials">For each, the frames that cover both its window and its baseline.</param>
/// <param name="Window">Which of those are kept.</param>
[Recorded("trial-power")]
internal sealed record TrialPower(
    SignalSource Source,
    PowerSpec Spec,
    int FirstChannel,
    int Channels,
    Precision Precision,
    FrameRange[] Trials,
    FrameSpan Window,
    FrameSpan? Baseline
) : PowerTask(Source, Spec, FirstChannel, Channels, Precision)
{
    /// <summary>Whether a trial keeps only the mean of its frames.</summary>
    public bool Averaged { get; init; }

    // Z-scores turn them into 0.
    protected override bool KeepsGaps() => Baseline is null;

    protected override int[] Shape() => [Channels, Trials.Length, Spec.Frequencies.Length, Averaged ? 1 : Window.Count];

    protected override IEnumerable<FrameRange> Pieces() => Trials;

    protected override int FramesAtOnce() => Trials[0].Count;

    protected override void Store(TensorBuilder builder, int channel, int frame, Strided<double> power)
    {
        var frames = Averaged ? 1 : Window.Count;
        var size = power.Columns * frames;
        using var kept = new Rented<double>(power.Columns, frames);
        var line = new double[power.Rows];
        var values = power.Values.Span;
        for (var frequency = 0; frequency < power.Columns; frequency++)
        {
            for (var time = 0; time < line.Length; time++)
            {
                line[time] = values[time * power.Columns + frequency];
            }

            ApplyBaseline(line);
            if (Averaged)
            {
                kept.Row(frequency)[0] = line.Average();
            }
            else
            {
                line.AsSpan(Window.First, Window.Count).CopyTo(kept.Row(frequency));
            }
        }

        builder.Write(kept.Values.Span, size, (channel * Trials.Length + frame / power.Rows) * size, size);
    }

    // A waveform's spread over a short baseline is too uncertain to divide by.
    private void ApplyBaseline(double[] line)
    {
        if (Spec.Method != TransformMethod.Waveform)
        {
            Baseline?.Standardize(line);
        }
        else if (Baseline is var (first, count))
        {
            TensorPrimitives.Subtract(line, line.Skip(first).Take(count).Average(), line);
        }
    }
}
