using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>
/// From recordings to each seizure's phase locking. A seizure is a window around an event, or else a whole recording or
/// trial.
/// </summary>
internal static class SeizureRecordings
{
    private const double FewestCycles = 3;

    /// <summary>What a transform holds beside the signals, counted in channels.</summary>
    private const int WorkingChannels = 48;

    public static NetworkPlan Plan(SeizuresStudy study, SubjectInputs found)
    {
        study.RefuseIfSet("would leave out the seizures themselves, which are loud", "clean.frames");
        if (found.Recordings[0].Epochs is null)
        {
            Refusal.IfSet(
                "preprocess",
                study.Preprocess,
                "would leave gaps in seizures that are compared time by time",
                "reject"
            );
        }

        return NetworkPlan.OfRecordings(found, study.Epochs, subjects => Outline(study, subjects));
    }

    private static (NetworkSet, LockingTask[]) Outline(SeizuresStudy study, SubjectRecordings[] subjects)
    {
        Seizure[] seizures = [.. subjects.SelectMany(SeizuresOf)];
        var first = seizures[0];
        var rate = subjects[0].Rate;
        var channels = subjects[0].Channels;
        if (seizures.FirstOrDefault(seizure => seizure.Length != first.Length) is { } other)
        {
            var lengths = Invariant($"{first.Name} lasts {first.Seconds:G6} s, and {other.Name} {other.Seconds:G6} s");
            throw Refusal.Of(
                $"The seizures differ in length: {lengths}",
                "They are compared time by time. Cut them to one length with preprocess.crop, or around their onsets "
                    + "with epochs.events and epochs.window."
            );
        }

        var transform = study.RecordingTransform();
        var window = NetworkPlan.Samples("window", transform.Window, rate, 2);
        var step = NetworkPlan.Samples("step", transform.Step!.Value, rate, 1);
        CheckLength(first, window, step, seizures.Length);

        var spec = PhaseSpec.Of(transform, study.Preprocess, rate, window);
        WindowLocking[] tasks =
        [
            .. seizures.Select(seizure => new WindowLocking(
                seizure.Subject.Source,
                spec,
                channels.Length,
                (int)first.Length,
                step,
                study.Model.Precision,
                seizure.Start,
                window
            )),
        ];
        double[] times =
        [
            .. Enumerable
                .Range(0, tasks[0].Windows())
                .Select(index => Math.Round(first.Time + ((double)index * step + window / 2.0) / rate, 12)),
        ];
        var method =
            $"{subjects[0].Describe()} {spec.Describe()} The phase locking value of every pair of channels was "
            + Invariant($"measured in windows of {window / rate:G4} s, every {step / rate:G4} s.");
        var unbroken = first.Subject.Runs[first.Start.Run].Segments[first.Start.Segment].Length;
        var networks = new NetworkSet(
            [.. seizures.Select(seizure => seizure.Name)],
            channels,
            times,
            InSeconds: true,
            method
        )
        {
            Files = [.. seizures.Select(_ => 1)],
            Ends = EndsOf(seizures, spec, study, window, step),
            Warnings =
            [
                .. spec.Warnings(study.Preprocess, unbroken),
                .. Warnings(subjects, cycles: (spec.Band ?? study.Preprocess.Bandpass)?.To * window / rate),
            ],
        };
        return (networks, tasks);
    }

    private static EndEffects EndsOf(Seizure[] seizures, PhaseSpec spec, SeizuresStudy study, int window, int step)
    {
        var reach = EndEffects.Reach(spec, study.Preprocess);
        var unused = (int)((seizures[0].Length - window) % step);
        var margins = seizures.Select(seizure => EndEffects.Beyond(seizure.Subject, seizure.Start, seizure.Length));
        return EndEffects.Widest([.. margins.Select(beyond => EndEffects.Of(reach, beyond, step, unused))]);
    }

    private static void CheckLength(Seizure seizure, int window, int step, int seizures)
    {
        var rate = seizure.Subject.Rate;
        var channels = seizure.Subject.Channels.Length;
        if (seizure.Length < (long)window + step)
        {
            var settings = Invariant(
                $"transform.window = {window / rate:G6} s and transform.step = {step / rate:G6} s"
            );
            throw Refusal.Of(
                $"{settings} give fewer than two windows in a seizure of {seizure.Seconds:G6} s",
                "Shorten them."
            );
        }

        // One seizure's phases, and the networks of all, must each fit in an array.
        var phases = 2.0 * seizure.Length * (channels + WorkingChannels);
        var networks = (double)seizure.Length / step * Edges.Count(channels) * seizures;
        if (Math.Max(phases, networks) > Array.MaxLength / 2)
        {
            throw Refusal.Of(
                $"{seizure.Name} is too long for one seizure, at {seizure.Seconds:G6} s of {channels} channels",
                "Take the time around the onset with preprocess.crop or [epochs], or use preprocess.resample "
                    + "and a longer transform.step."
            );
        }
    }

    /// <param name="cycles">Of the highest frequency in one window; null without a band.</param>
    private static List<string> Warnings(SubjectRecordings[] subjects, double? cycles)
    {
        List<string> warnings = [];
        foreach (var subject in subjects)
        {
            if (subject.Epochs is { } epochs)
            {
                warnings.AddRange(epochs.Rejected.Describe(subject.Name, epochs.Trials.Length, "seizure"));
            }
            else if (subject.Runs.Any(run => run.BadSpans.Length > 0))
            {
                warnings.Add(
                    $"{subject.Name} has spans marked bad. They are kept, as seizures are compared time by time."
                );
            }
        }

        if (cycles < FewestCycles)
        {
            warnings.Add(
                $"A window holds at most {Words.Number(cycles.Value)} cycles, so even unrelated channels will seem "
                    + "locked. Lengthen transform.window."
            );
        }

        return warnings;
    }

    private static IEnumerable<Seizure> SeizuresOf(SubjectRecordings subject)
    {
        Seizure[] seizures = [.. subject.Epochs is null ? WholeSegments(subject) : Trials(subject)];
        return seizures.Length == 1
            ? seizures
            : seizures.Select((seizure, index) => seizure with { Name = Invariant($"{seizure.Name}-{index + 1}") });
    }

    private static IEnumerable<Seizure> Trials(SubjectRecordings subject)
    {
        var epochs = subject.Epochs!;
        foreach (var trial in epochs.Trials)
        {
            var start = new Excerpt(trial.Run, trial.Segment, trial.Offset);
            yield return new(subject.Name, subject, start, epochs.Length, epochs.From);
        }
    }

    private static IEnumerable<Seizure> WholeSegments(SubjectRecordings subject)
    {
        foreach (var (number, run) in subject.Runs.Index())
        {
            foreach (var (index, segment) in run.Segments.Index())
            {
                var start = new Excerpt(number, index, 0);
                yield return new(subject.Name, subject, start, segment.Length, run.Trials?.Start ?? segment.Time);
            }
        }
    }

    /// <param name="Time">Of its first sample.</param>
    private sealed record Seizure(string Name, SubjectRecordings Subject, Excerpt Start, long Length, double Time)
    {
        public double Seconds => Length / Subject.Rate;
    }
}
