using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Epochs;
using Polyad.Studies;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// Trial x channel x frequency x time. Fourier frames lie wholly within the trial's window; wavelets are centred within
/// it and read the recording around it. The baseline's frames continue the same grid.
/// </summary>
internal sealed class TrialPlan : PowerPlan
{
    private const int LeastBaselineFrames = 3;

    private readonly FrameRange[] trials;
    private readonly FrameSpan window;
    private readonly FrameSpan? baseline;

    public TrialPlan(TensorRequest request, SubjectRecordings subject, PowerSpec spec)
        : base(request, subject, spec)
    {
        var epochs = subject.Epochs!;
        if (epochs.Length < spec.Span)
        {
            var seconds = epochs.Length / spec.Rate;
            throw Refusal.Of(
                $"transform.window = {spec.Span / spec.Rate:G6} s is longer than a trial, at {seconds:G6} s",
                "Shorten it, or widen epochs.window."
            );
        }

        var lead = epochs.Before / spec.Step;
        double[] times =
        [
            .. Enumerable
                .Range(-lead, lead + (int)spec.FramesIn(epochs.Length + epochs.After))
                .Select(frame => Math.Round(epochs.From + spec.TimeOf((long)frame * spec.Step), 12)),
        ];
        window = new FrameSpan(lead, (int)spec.FramesIn(epochs.Length));
        baseline = BaselineOf(request, times);
        trials =
        [
            .. epochs.Trials.Select(trial => new FrameRange(
                trial.Run,
                trial.Segment,
                trial.Offset - (long)lead * spec.Step,
                times.Length
            )),
        ];
        var kept = AveragesFrames(request) ? [Math.Round(times.Average(), 12)] : times[lead..(lead + window.Count)];
        int[] shape = [trials.Length, subject.Channels.Length, spec.Frequencies.Length, kept.Length];
        var outline = Outline(["trial", "channel", "frequency", "time"], shape, "channel");
        Tensor = outline with
        {
            Times = kept,
            Trials = new TrialTable(
                epochs.Classes,
                [.. epochs.Trials.Select(trial => trial.Class)],
                [.. epochs.Trials.Select(trial => trial.Run)],
                [.. epochs.Trials.Select(trial => trial.Onset)],
                epochs.Rejected.Total()
            )
            {
                Spans = [.. trials.Select(SpanOf)],
                Unscaled = Unscaled(times),
            },
            Rejected = epochs.Rejected,
            Method =
                outline.Method
                + (AveragesFrames(request) ? " Each trial's frames were averaged." : DescribeBaseline(request)),
            Warnings = epochs.Warnings(subject.Name),
        };
    }

    public override SubjectTensor Tensor { get; }

    protected override FrameRange[] Frames => trials;

    /// <summary>Only decoding asks for trials by name.</summary>
    public static bool IsForDecoding(TensorRequest request) => request.Axes?.Contains("trial") == true;

    /// <summary>
    /// No event aligns trials that are cut at regular times, so a decoder can learn only their spectra.
    /// </summary>
    public static bool AveragesFrames(TensorRequest request) =>
        IsForDecoding(request) && request.Epochs?.Every is not null;

    /// <summary>Which of a trial's frames are its baseline; null if there is none.</summary>
    public static FrameSpan? BaselineOf(TensorRequest request, double[] times)
    {
        if (request.Epochs?.Baseline is not var (from, to))
        {
            return null;
        }

        Refusal.IfSet("epochs", request.Epochs, "is for trials without epochs.baseline", "standardize");
        var frames = FrameSpan.Within(times, from, to);
        if (request.Nonnegative)
        {
            throw Refusal.Of(
                $"epochs.baseline gives negative values, and this decomposition is nonnegative",
                "Remove it."
            );
        }

        var held = Words.Count(frames.Count, "frame");
        var least = request.Transform.Method == TransformMethod.Waveform ? 1 : LeastBaselineFrames;
        return frames.Count >= least
            ? frames
            : throw Refusal.Of(
                $"epochs.baseline = [{from}, {to}] holds {held}, and needs {least}",
                "Lengthen it, or shorten transform.step or transform.window."
            );
    }

    public static string DescribeBaseline(TensorRequest request)
    {
        if (request.Epochs?.Baseline is not var (from, to))
        {
            return "";
        }

        var step =
            request.Transform.Method == TransformMethod.Waveform
                ? "Each trial lost the mean of"
                : "Each trial was turned into z-scores against";
        return FormattableString.Invariant($" {step} its own frames from {from} to {to} s.");
    }

    protected override async Task<PowerPlan> RejectAsync(ISignalRunner runner, double threshold) =>
        new TrialPlan(Request, await Subject.RejectTrialsAsync(runner), Spec);

    protected override PowerTask Block(int first, int count) =>
        new TrialPower(Subject.Source, Spec, first, count, Request.Precision, trials, window, baseline)
        {
            Averaged = AveragesFrames(Request),
        };

    /// <summary>Wavelets read beyond their frames, but not beyond their segment.</summary>
    private Interval SpanOf(FrameRange trial)
    {
        var segment = Subject.Runs[trial.Run].Segments[trial.Segment];
        var first = trial.Offset - Spec.Margin();
        var end = Math.Min(first + Spec.Reach(trial.Count), segment.Length);
        return new(segment.Time + Math.Max(first, 0) / Spec.Rate, segment.Time + end / Spec.Rate);
    }

    private UnscaledTrials? Unscaled(double[] times)
    {
        if (baseline is null || !IsForDecoding(Request) || Spec.Method == TransformMethod.Waveform)
        {
            return null;
        }

        var power = Spec with { Output = TransformOutput.Power, Flatten = default };
        var task = new TrialPower(Subject.Source, power, 0, 1, Request.Precision, trials, new(0, times.Length), null);
        return new(task, times, baseline);
    }
}
