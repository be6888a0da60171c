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
        int[] shape = [trials.Length, subject.Channels.Length, spec.Frequencies.Length, window.Count];
        var outline = Outline(["trial", "channel", "frequency", "time"], shape, "channel");
        Tensor = outline with
        {
            Times = times[lead..(lead + window.Count)],
            Trials = new TrialTable(
                epochs.Classes,
                [.. epochs.Trials.Select(trial => trial.Class)],
                [.. epochs.Trials.Select(trial => trial.Run)],
                [.. epochs.Trials.Select(trial => trial.Onset)],
                epochs.Rejected.Total()
            ),
            Rejected = epochs.Rejected,
            Method = outline.Method + DescribeBaseline(request),
            Warnings = epochs.Warnings(subject.Name),
        };
    }

    public override SubjectTensor Tensor { get; }

    protected override FrameRange[] Frames => trials;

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
        return frames.Count >= LeastBaselineFrames
            ? frames
            : throw Refusal.Of(
                $"epochs.baseline = [{from}, {to}] holds {held}, and z-scores need {LeastBaselineFrames}",
                "Lengthen it, or shorten transform.step or transform.window."
            );
    }

    public static string DescribeBaseline(TensorRequest request) =>
        request.Epochs?.Baseline is Interval baseline
            ? FormattableString.Invariant(
                $" Each trial was turned into z-scores against its own frames from {baseline.From} to {baseline.To} s."
            )
            : "";

    protected override async Task<PowerPlan> RejectAsync(ISignalRunner runner, double threshold) =>
        new TrialPlan(Request, await Subject.RejectTrialsAsync(runner), Spec);

    protected override PowerTask Block(int first, int count) =>
        new TrialPower(Subject.Source, Spec, first, count, Request.Precision, trials, window, baseline);
}
