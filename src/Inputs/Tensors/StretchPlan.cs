using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// Channel x frequency x time from continuous signals. No frame crosses from one run or segment to the next.
/// </summary>
internal sealed class StretchPlan : PowerPlan
{
    private const long MostFrames = 100_000_000;

    private readonly FrameRange[] frames;

    public StretchPlan(TensorRequest request, SubjectRecordings subject, PowerSpec spec)
        : this(request, subject, spec, AllFrames(subject, spec), null) { }

    /// <param name="rejected">Null while the spans marked bad are still in.</param>
    private StretchPlan(
        TensorRequest request,
        SubjectRecordings subject,
        PowerSpec spec,
        FrameRange[] frames,
        Rejections? rejected
    )
        : base(request, subject, spec)
    {
        var unmarked = rejected is null ? Outside(frames, subject.Runs) : frames;
        this.frames = rejected is null
            ? Outside(unmarked, [.. subject.Runs.Select(run => run.WithLoudAsBad())])
            : frames;
        var count = Count(this.frames);
        rejected ??= new Rejections(Marked: Count(frames) - Count(unmarked)) { Loud = Count(unmarked) - count };
        if (count == 0)
        {
            throw Refusal.Of(
                $"{subject.Name} has no frame left, after leaving out {rejected.Causes()}",
                rejected.Remedy("Check input.bad_spans.")
            );
        }

        var tooShort = subject.Runs.Sum(run => run.Segments.Count(segment => segment.Length < spec.Span));
        var stretches = Words.Count(tooShort, "stretch", "stretches");
        string[] skipped =
            tooShort == 0 ? [] : [$"{subject.Name}: left out {stretches} between gaps, shorter than transform.window."];
        Tensor = Outline(
            ["channel", "frequency", "time"],
            [subject.Channels.Length, spec.Frequencies.Length, count],
            "time"
        ) with
        {
            Times =
            [
                .. this.frames.SelectMany(range =>
                    Enumerable
                        .Range(0, range.Count)
                        .Select(frame => TimeAt(range, 0) + spec.TimeOf(range.Offset + (long)frame * spec.Step))
                ),
            ],
            Runs = [.. this.frames.SelectMany(range => Enumerable.Repeat(range.Run, range.Count))],
            Events = [.. subject.Runs.Select(run => run.EventsOrTrials(subject.Rate))],
            Rejected = rejected,
            Warnings = [.. rejected.Describe(subject.Name, count, "frame"), .. skipped],
        };
    }

    public override SubjectTensor Tensor { get; }

    protected override FrameRange[] Frames => frames;

    protected override async Task<PowerPlan> RejectAsync(ISignalRunner runner, double threshold)
    {
        FrameRange[] kept;
        if (Spec.Method == TransformMethod.Morlet)
        {
            kept = Outside(frames, await LoudSecondsAsync(runner, threshold));
        }
        else
        {
            var check = new AmplitudeCheck(Subject.Source, frames, Spec.Span, Spec.Step, threshold);
            var flagged = await check.FlagAsync(runner);
            kept = [.. Where(frames, (_, _, number) => !flagged.Contains(number))];
        }

        var rejected = Tensor.Rejected with { Amplitude = Count(frames) - Count(kept) };
        return new StretchPlan(Request, Subject, Spec, kept, rejected);
    }

    protected override PowerTask Block(int first, int count)
    {
        List<FrameRange> ranges = [];
        foreach (var range in frames)
        {
            var from = Math.Max(first, 0);
            var to = Math.Min(first + count, range.Count);
            ranges.AddRange(to > from ? [range.Slice(from, to - from, Spec.Step)] : []);
            first -= range.Count;
        }

        return new StretchPower(Subject.Source, Spec, Subject.Channels.Length, Request.Precision, [.. ranges]);
    }

    private static int Count(FrameRange[] ranges) => ranges.Sum(range => range.Count);

    private static FrameRange[] AllFrames(SubjectRecordings subject, PowerSpec spec)
    {
        if (subject.Runs.FirstOrDefault(run => run.Segments.All(segment => segment.Length < spec.Span)) is { } brief)
        {
            var what = brief switch
            {
                { Trials: not null } => "the trials of ",
                { Segments.Length: > 1 } => "every stretch between the gaps of ",
                _ => "",
            };
            var seconds = brief.Segments.Max(segment => segment.Length) / spec.Rate;
            var cropped = subject.Source.Preprocessing.Settings.Crop is null ? "" : " after preprocess.crop";
            var window = spec.Span / spec.Rate;
            throw Refusal.Of(
                $"transform.window = {window:G6} s is longer than {what}{brief.Path}, at {seconds:G6} s{cropped}",
                "Choose a shorter window."
            );
        }

        var total = subject.Runs.SelectMany(run => run.Segments).Sum(segment => spec.FramesIn(segment.Length));
        if (total > MostFrames)
        {
            throw Refusal.Of(
                $"transform.step gives {subject.Name} {total} frames, and 100 million is the most",
                "Choose a longer step."
            );
        }

        return Tile(subject, length => (int)spec.FramesIn(length));
    }

    private static FrameRange[] Tile(SubjectRecordings subject, Func<long, int> count) =>
        [
            .. subject
                .Runs.SelectMany(
                    (run, number) =>
                        run.Segments.Select((segment, index) => new FrameRange(number, index, 0, count(segment.Length)))
                )
                .Where(range => range.Count > 0),
        ];

    /// <summary>The time of a sample in the range's segment, or of the segment's nearer end.</summary>
    private double TimeAt(FrameRange range, long offset)
    {
        var segment = Subject.Runs[range.Run].Segments[range.Segment];
        return segment.Time + Math.Clamp(offset, 0, segment.Length) / Spec.Rate;
    }

    /// <summary>The frames that read nothing from these runs' bad spans.</summary>
    private FrameRange[] Outside(FrameRange[] ranges, RunLayout[] runs)
    {
        var margin = Spec.Margin();
        return runs.All(run => run.BadSpans.Length == 0) ? ranges : [.. Where(ranges, IsClean)];

        bool IsClean(FrameRange range, long offset, int number) =>
            !runs[range.Run].IsBad(TimeAt(range, offset - margin), TimeAt(range, offset + Spec.Span + margin));
    }

    /// <summary>
    /// Wavelets have no window of their own, so amplitude is judged over half-overlapping seconds, which become bad
    /// spans.
    /// </summary>
    private async Task<RunLayout[]> LoudSecondsAsync(ISignalRunner runner, double threshold)
    {
        var half = (int)Math.Max(1, Math.Round(Spec.Rate / 2));
        var seconds = Tile(Subject, length => (int)Math.Max(1, (length - 1) / half));
        var flagged = await new AmplitudeCheck(Subject.Source, seconds, 2 * half, half, threshold).FlagAsync(runner);
        var spans = Where(seconds, (_, _, number) => flagged.Contains(number), half)
            .ToLookup(
                range => range.Run,
                range => new Interval(
                    TimeAt(range, range.Offset),
                    TimeAt(range, range.Offset + (range.Count + 1L) * half)
                )
            );
        return [.. Subject.Runs.Select((run, number) => run with { BadSpans = [.. spans[number]] })];
    }

    /// <param name="keep">Takes a frame's range, its offset, and its number through all ranges.</param>
    private IEnumerable<FrameRange> Where(
        FrameRange[] ranges,
        Func<FrameRange, long, int, bool> keep,
        int? spacing = null
    )
    {
        var step = spacing ?? Spec.Step;
        var earlier = 0;
        foreach (var range in ranges)
        {
            for (int frame = 0, first = 0; frame <= range.Count; frame++)
            {
                if (frame == range.Count || !keep(range, range.Offset + (long)frame * step, earlier + frame))
                {
                    if (frame > first)
                    {
                        yield return range.Slice(first, frame - first, step);
                    }

                    first = frame + 1;
                }
            }

            earlier += range.Count;
        }
    }
}
