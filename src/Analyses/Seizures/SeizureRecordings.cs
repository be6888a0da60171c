using Polyad.Analyses.Connectivity;
using Polyad.Analyses.Inputs;
using Polyad.Analyses.Inputs.Recordings;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>From recordings to each seizure's phase locking. A seizure is a window around an event, or else a whole recording or trial.</summary>
internal static class SeizureRecordings
{
    private const double FewestCycles = 3;

    public static NetworkPlan Plan(SeizuresStudy study, SubjectInputs found)
    {
        if (found.Recordings[0].Epochs is null)
        {
            Refusal.IfSet("preprocess", study.Preprocess, "would leave gaps in seizures that are compared time by time", "reject");
        }

        return NetworkPlan.OfRecordings(found, study.Epochs, subjects => Outline(study, subjects));
    }

    private static (NetworkSet, LockingTask[]) Outline(SeizuresStudy study, SubjectRecordings[] subjects)
    {
        Seizure[] seizures = [.. subjects.SelectMany(SeizuresOf)];
        var (first, rate, channels) = (seizures[0], subjects[0].Rate, subjects[0].Channels);
        if (seizures.FirstOrDefault(seizure => seizure.Length != first.Length) is { } other)
        {
            throw Refusal.Of(
                $"The seizures differ in length: {first.Name} lasts {first.Length / rate:G6} s, and {other.Name} {other.Length / rate:G6} s",
                "They are compared time by time. Cut them to one length with preprocess.crop, or around their onsets with epochs.events and epochs.window.");
        }

        var transform = study.RecordingTransform();
        var (window, step) =
            (NetworkPlan.Samples("window", transform.Window, rate, 2), NetworkPlan.Samples("step", transform.Step!.Value, rate, 1));
        if (first.Length < (long)window + step)
        {
            throw Refusal.Of(
                $"transform.window = {window / rate:G6} s and transform.step = {step / rate:G6} s give fewer than two windows in a seizure of {first.Length / rate:G6} s", "Shorten them.");
        }

        if (Math.Max(2.0 * first.Length * (channels.Length + 48),
            (double)first.Length / step * Edges.Count(channels.Length) * seizures.Length) > Array.MaxLength / 2)
        {
            throw Refusal.Of(
                $"{first.Name} is too long for one seizure, at {first.Length / rate:G6} s of {channels.Length} channels",
                "Take the time around the onset with preprocess.crop or [epochs], or use preprocess.resample and a longer transform.step.");
        }

        var spec = PhaseSpec.Of(transform, study.Preprocess, rate, window);
        WindowLocking[] tasks =
            [.. seizures.Select(seizure => new WindowLocking(seizure.Subject.Source, spec, channels.Length, (int)first.Length, step,
                study.Model.Precision, seizure.Start, window))];
        double[] times = [.. Enumerable.Range(0, tasks[0].Windows()).Select(index =>
            Math.Round(first.Time + ((double)index * step + window / 2.0) / rate, 12))];
        var method = Invariant(
            $"{subjects[0].Describe()} {spec.Describe()} The phase locking value of every pair of channels was measured in windows of ") +
            Invariant($"{window / rate:G4} s, every {step / rate:G4} s.");
        var cycles = (spec.Band ?? study.Preprocess.Bandpass)?.To * window / rate;
        return (new NetworkSet([.. seizures.Select(seizure => seizure.Name)], channels, times, true, method)
        {
            Files = [.. seizures.Select(_ => 1)],
            Warnings =
            [
                .. spec.Warnings(study.Preprocess, first.Subject.Runs[first.Start.Run].Segments[first.Start.Segment].Length),
                .. subjects.SelectMany(subject => subject.Epochs?.Rejected.Describe(subject.Name, subject.Epochs.Trials.Length, "seizure") ?? []),
                .. subjects.Where(subject => subject.Epochs is null && subject.Runs.Any(run => run.BadSpans.Length > 0))
                    .Select(subject => $"{subject.Name} has spans marked bad. They are kept, as seizures are compared time by time."),
                .. cycles < FewestCycles
                    ? [$"A window holds at most {Words.Number(cycles.Value)} cycles, so even unrelated channels will seem locked. Lengthen transform.window."] : Array.Empty<string>(),
            ],
        }, tasks);
    }

    private static IEnumerable<Seizure> SeizuresOf(SubjectRecordings subject)
    {
        Seizure[] seizures = subject.Epochs is { } epochs
            ? [.. epochs.Trials.Select(trial =>
                new Seizure(subject.Name, subject, new(trial.Run, trial.Segment, trial.Offset), epochs.Length, epochs.From))]
            : [.. subject.Runs.SelectMany((run, number) => run.Segments.Select((segment, index) =>
                new Seizure(subject.Name, subject, new(number, index, 0), segment.Length, run.Trials?.Start ?? segment.Time)))];
        return seizures.Length == 1 ? seizures : seizures.Select((seizure, index) =>
            seizure with { Name = Invariant($"{seizure.Name}-{index + 1}") });
    }

    /// <param name="Time">Of its first sample.</param>
    private sealed record Seizure(string Name, SubjectRecordings Subject, Excerpt Start, long Length, double Time);
}
