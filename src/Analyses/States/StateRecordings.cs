using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.States;

/// <summary>From epoched recordings to each subject's phase locking over trials.</summary>
internal static class StateRecordings
{
    /// <summary>With fewer, unrelated channels show a phase locking above 0.16 on average.</summary>
    private const int EnoughTrials = 30;

    public static NetworkPlan Plan(StatesStudy study, SubjectInputs found) =>
        NetworkPlan.OfRecordings(found, study.Epochs, subjects => Outline(study, subjects));

    private static (NetworkSet, LockingTask[]) Outline(StatesStudy study, SubjectRecordings[] subjects)
    {
        var first = subjects[0];
        var epochs = subjects[0].Epochs!;
        var rate = subjects[0].Rate;
        var other = subjects.FirstOrDefault(subject =>
            subject.Epochs!.Length != epochs.Length || Math.Abs(subject.Epochs.From - epochs.From) > 0.5 / rate
        );
        if (other is not null)
        {
            throw Refusal.Of(
                $"The trials of {first.Name} and {other.Name} differ in length or start",
                "Give an epochs.window that all of them hold."
            );
        }

        if (subjects.FirstOrDefault(subject => subject.Epochs!.Trials.Length < 2) is { } lone)
        {
            throw Refusal.Of(
                $"{lone.Name} has only one trial, and phase locking over one trial is always 1",
                "Check epochs.events, or leave the subject out."
            );
        }

        var step = study.Transform.Step is { } seconds ? NetworkPlan.Samples("step", seconds, rate, 1) : 1;
        var spec = PhaseSpec.Of(study.RecordingTransform(), study.Preprocess, rate, epochs.Length);
        TrialLocking[] tasks = [.. subjects.Select(subject => TaskOf(subject, spec, step, study))];
        double[] times =
        [
            .. Enumerable
                .Range(0, tasks[0].Times())
                .Select(index => Math.Round(epochs.From + (double)index * step / rate, 12)),
        ];
        var trials = Words.Range(tasks.Select(task => task.Trials.Length));
        var method =
            $"{first.Describe()} {spec.Describe()} The phase locking value of every pair of channels was "
            + $"measured at each time over each subject's {trials} trials.";
        var reach = EndEffects.Reach(spec, study.Preprocess);
        var networks = new NetworkSet(
            [.. subjects.Select(subject => subject.Name)],
            first.Channels,
            times,
            InSeconds: true,
            method
        )
        {
            Files = [.. subjects.Select(subject => subject.Runs.Length)],
            Ends = EndEffects.Widest([.. subjects.Select(subject => EndsOf(subject, spec, reach, step))]),
            Warnings =
            [
                .. spec.Warnings(study.Preprocess, first.Runs.Max(run => run.Segments.Max(segment => segment.Length))),
                .. subjects.SelectMany(subject => subject.Epochs!.Warnings(subject.Name)),
                .. FewTrials(subjects),
            ],
        };
        return (networks, tasks);
    }

    /// <summary>
    /// Those of the worst quarter of a subject's trials. The odd one at the start or end of a run weighs little in the
    /// mean.
    /// </summary>
    private static EndEffects EndsOf(SubjectRecordings subject, PhaseSpec spec, int reach, int step)
    {
        var epochs = subject.Epochs!;
        var margins = epochs
            .Trials.Select(trial => EndEffects.Beyond(subject, ExcerptOf(trial), epochs.Length))
            .ToArray();
        var before = margins.Select(margin => margin.Before).Order().ElementAt(margins.Length / 4);
        var after = margins.Select(margin => margin.After).Order().ElementAt(margins.Length / 4);

        // The distribution is taken of each trial alone, whatever the recording holds around it.
        var beyond = spec.Method == PhaseMethod.RidRihaczek ? (0, 0) : (before, after);
        return EndEffects.Of(reach, beyond, step, unused: (epochs.Length - 1) % step);
    }

    private static Excerpt ExcerptOf(Epoch trial) => new(trial.Run, trial.Segment, trial.Offset);

    private static string[] FewTrials(SubjectRecordings[] subjects)
    {
        var few = subjects
            .Select(subject => (subject.Name, Trials: subject.Epochs!.Trials.Length))
            .Where(subject => subject.Trials < EnoughTrials)
            .ToArray();
        if (few.Length == 0)
        {
            return [];
        }

        // The mean of N random phasors has an expected length of about √(π / 4N).
        var fewest = few.Min(subject => subject.Trials);
        var byChance = Math.Sqrt(Math.PI / 4 / fewest);
        var names = Words.List(few.Select(subject => $"{subject.Name} ({Words.Number(subject.Trials)})"));
        return
        [
            $"Too few trials for phase locking in {names}: with {Words.Number(fewest)}, unrelated channels show "
                + $"about {Words.Number(byChance, 2)}. Use {Words.Number(EnoughTrials)} or more.",
        ];
    }

    private static TrialLocking TaskOf(SubjectRecordings subject, PhaseSpec spec, int step, StatesStudy study)
    {
        var epochs = subject.Epochs!;
        var margins = epochs
            .Trials.Select(trial =>
                LockingTask.Margins(spec, subject.Runs[trial.Run].Segments[trial.Segment], trial.Offset, epochs.Length)
            )
            .ToArray();
        Excerpt[] trials = [.. epochs.Trials.Select(ExcerptOf)];
        return new(
            subject.Source,
            spec,
            subject.Channels.Length,
            epochs.Length,
            step,
            study.Model.Precision,
            trials,
            margins.Max(margin => margin.Before),
            margins.Max(margin => margin.After)
        );
    }
}
