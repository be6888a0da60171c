using Polyad.Inputs.Settings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// Places trials in a subject's runs: around events, or within trials that are already cut. A window excludes its end.
/// </summary>
internal static class EpochFinder
{
    public static string[] Labels(SubjectRecordings subject) =>
        [.. subject.Runs.SelectMany(run => run.Trials?.Labels ?? run.Events.Select(item => item.Label))];

    public static EpochSet Find(SubjectRecordings subject, EpochSettings settings, TrialClasses classes)
    {
        var rate = subject.Rate;
        if (settings.Every is { } every)
        {
            subject = RegularTrials.AsEvents(subject, settings, classes);
            settings = settings with { Window = new(0, every) };
        }

        if (
            settings is { Events: null, Classes: null, Every: null }
            && subject.Runs.FirstOrDefault(run => run.Trials is null) is { } continuous
        )
        {
            throw Refusal.Of(
                $"epochs.events is missing, and {continuous.Path} is not cut into trials",
                $"Name the events that start them, or set epochs.every. {TrialClasses.Found(Labels(subject))}"
            );
        }

        classes.CheckOccur(subject.Name, Labels(subject));
        var window = settings.Window ?? WholeTrial(subject);
        var length = (int)Math.Min(int.MaxValue / 4, Math.Round((window.To - window.From) * rate));
        if (length < 2)
        {
            throw Refusal.Of(
                $"epochs.window = [{window.From}, {window.To}] holds fewer than two samples at {rate} Hz",
                "Give it in seconds."
            );
        }

        var (before, after) = settings.Baseline is var (from, to)
            ? (Samples(window.From - from), Samples(to - window.To))
            : (0, 0);
        var trials = new List<Epoch>();
        var occurring = new List<int>();
        var offEdge = 0;
        var marked = 0;
        foreach (var (number, run) in subject.Runs.Index())
        {
            foreach (var candidate in run.Trials is null ? AroundEvents(number, run) : WithinTrials(number, run))
            {
                occurring.Add(candidate.Class);
                var start =
                    candidate.Segment < 0
                        ? 0
                        : run.Segments[candidate.Segment].Time + (candidate.Offset - before) / rate;
                if (candidate.Segment < 0)
                {
                    offEdge++;
                }
                else if (run.IsBad(start, start + (before + length + after) / rate))
                {
                    marked++;
                }
                else
                {
                    trials.Add(candidate);
                }
            }
        }

        // The window starts on a sample, so its true start may differ from the setting by up to half of one.
        var origin = subject.Runs[0].Trials?.Start ?? 0;
        var first = origin + Math.Round((window.From - origin) * rate) / rate;
        var set = new EpochSet(classes.Names, [.. trials], first, length, before, after, new(offEdge, marked));
        set.CheckNoClassIsLost(subject.Name, occurring);
        return set;

        int Samples(double seconds) => (int)Math.Clamp(Math.Round(seconds * rate), 0, int.MaxValue / 4);

        bool Fits(long offset, long available) => offset >= before && offset <= available - length - after;

        // Most formats stop their clock in a break, so a window beyond one would lie at an unknown time from its event.
        IEnumerable<Epoch> AroundEvents(int number, RunLayout run) =>
            from item in run.Events
            where classes.Of(item.Label) >= 0
            let offsets = Array.ConvertAll(run.Segments, segment =>
                (long)(Math.Round((item.Onset - segment.Time) * rate) + Math.Round(window.From * rate))
            )
            let home = Array.FindIndex(run.Segments, segment =>
                Math.Round((item.Onset - segment.Time) * rate) is >= 0 and var sample && sample < segment.Length
            )
            let segment = Enumerable
                .Range(0, offsets.Length)
                .FirstOrDefault(
                    index => (home < 0 || index == home) && Fits(offsets[index], run.Segments[index].Length),
                    -1
                )
            select new Epoch(number, segment, offsets[Math.Max(segment, 0)], item.Onset, classes.Of(item.Label));

        IEnumerable<Epoch> WithinTrials(int number, RunLayout run)
        {
            var start = run.Trials!.Start;
            var available = run.Segments[0].Length;
            var offset = (long)Math.Round((window.From - start) * rate);
            var key = offset < 0 || offset + length > available ? "epochs.window" : "epochs.baseline";
            return Fits(offset, available)
                ? run
                    .Trials.Labels.Select(
                        (label, index) =>
                            new Epoch(number, index, offset, run.Segments[index].Time - start, classes.Of(label))
                    )
                    .Where(trial => trial.Class >= 0)
                : throw Refusal.Of(
                    $"{key} reaches outside the trials of {run.Path}, which run from {start:0.####} to {start + available / rate:0.####} s",
                    "Choose times within them; for an array, input.start is the time of the first sample."
                );
        }
    }

    private static Interval WholeTrial(SubjectRecordings subject)
    {
        if (subject.Runs.FirstOrDefault(run => run.Trials is null) is { } continuous)
        {
            throw Refusal.Of(
                $"epochs.window is missing, and {continuous.Path} is not cut into trials",
                "Give a trial's start and end around its event, as in window = [0, 2]."
            );
        }

        Interval[] extents =
        [
            .. subject
                .Runs.Select(run => new Interval(
                    run.Trials!.Start,
                    run.Trials.Start + run.Segments[0].Length / subject.Rate
                ))
                .Distinct(),
        ];
        return extents.Length == 1
            ? extents[0]
            : throw Refusal.Of(
                $"epochs.window is missing, and the trials of {subject.Name} differ in length or start between its files",
                "Give a window that all of them hold."
            );
    }
}
