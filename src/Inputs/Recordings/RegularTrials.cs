using Polyad.Inputs.Settings;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>The trials of <c>epochs.every</c>, which lie end to end. What is left over at an end makes none.</summary>
internal static class RegularTrials
{
    /// <summary>The subject with an event at the start of each trial, and no others.</summary>
    public static SubjectRecordings AsEvents(SubjectRecordings subject, EpochSettings settings, TrialClasses classes)
    {
        Refusal.IfSet("epochs", settings, "cannot be given with epochs.every", "window", "baseline");
        if (subject.Runs.FirstOrDefault(run => run.Trials is not null) is { } cut)
        {
            Refusal.IfSet("epochs", settings, $"does not apply to {cut.Path}, which is cut into trials", "every");
        }

        var samples = Math.Round(settings.Every!.Value * subject.Rate);
        if (samples < 2)
        {
            throw Refusal.Of(
                $"epochs.every = {settings.Every} holds fewer than two samples at {subject.Rate} Hz",
                "Give it in seconds."
            );
        }

        var withinEvents = settings is not { Events: null, Classes: null };
        if (withinEvents)
        {
            classes.CheckOccur(subject.Name, EpochFinder.Labels(subject));
        }

        var labels = EpochFinder.Labels(subject).Distinct().Where(label => classes.Of(label) >= 0).ToLookup(classes.Of);

        // Each class goes by the first of its labels.
        var conditions = new EventConditions(
            new(labels.Select(own => KeyValuePair.Create(own.First(), own.ToArray()))),
            EpochFinder.Labels(subject)
        );
        RunLayout[] runs =
        [
            .. subject.Runs.Select(run => run with { Events = [.. Spans(run).SelectMany(span => Cut(span, run))] }),
        ];
        var wanted = subject.Runs.SelectMany(Spans).Select(span => span.Condition);
        if (wanted.Except(runs.SelectMany(run => run.Events).Select(trial => trial.Label)).FirstOrDefault() is { } lost)
        {
            var what = withinEvents ? $"span of \"{classes.Names[classes.Of(lost)]}\"" : "recording";
            throw Refusal.Of(
                $"epochs.every = {settings.Every} is longer than every {what} of {subject.Name}",
                "Shorten it."
            );
        }

        return subject with
        {
            Runs = runs,
        };

        IEnumerable<ConditionSpan> Spans(RunLayout run) =>
            withinEvents
                ? conditions.Spans(run.Events)
                : run.Segments.Select(segment => new ConditionSpan(segment.Time, End(segment), ""));

        IEnumerable<RecordedEvent> Cut(ConditionSpan span, RunLayout run)
        {
            var seconds = samples / subject.Rate;
            var from = Math.Max(span.From, run.Segments[0].Time);
            var length = Math.Round((Math.Min(span.To, End(run.Segments[^1])) - from) * subject.Rate);
            return Enumerable
                .Range(0, (int)Math.Max(0, length / samples))
                .Select(trial => new RecordedEvent(from + trial * seconds, seconds, span.Condition));
        }

        double End(Segment segment) => segment.Time + segment.Length / subject.Rate;
    }
}
