using Polyad.Inputs.Recordings;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Cleaning;

/// <summary>Brings what cleaning found into a subject's plan.</summary>
internal static class CleanedRecordings
{
    private static readonly Interval Always = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>With the fitted step, without the dropped channels, and without the trials in loud stretches.</summary>
    /// <param name="dropped">The keys of channels' names.</param>
    public static SubjectRecordings After(
        this SubjectRecordings subject,
        SubjectCleaning cleaning,
        IReadOnlySet<string> dropped
    )
    {
        var cleaned = subject with
        {
            Source = subject.Source with { Fitted = cleaning.Step },
            Runs =
            [
                .. subject.Runs.Zip(cleaning.Runs, (run, found) =>
                    run with
                    {
                        Loud = found.Unusable is null ? found.Loud : [Always],
                    }
                ),
            ],
        };
        return WithoutLoudTrials(Without(cleaned, dropped));
    }

    private static SubjectRecordings Without(SubjectRecordings subject, IReadOnlySet<string> dropped)
    {
        var planned = subject.Source.Preprocessing;
        Channel[] kept = [.. planned.Chosen.Where(channel => !dropped.Contains(Channel.Key(channel.Name)))];
        if (kept.Length == planned.Chosen.Length)
        {
            return subject;
        }

        var preprocessing =
            kept.Length > 0
                ? planned with
                {
                    Chosen = kept,
                }
                : throw new InputException("No channel is good in every recording. Leave the worst recordings out.");
        return subject with
        {
            Source = subject.Source with { Preprocessing = preprocessing },
            Channels = preprocessing.Outputs(subject.Runs[0].Path),
        };
    }

    private static SubjectRecordings WithoutLoudTrials(SubjectRecordings subject)
    {
        if (subject.Epochs is not { } epochs)
        {
            return subject;
        }

        Epoch[] calm = [.. epochs.Trials.Where(trial => !IsLoud(trial))];
        var kept = epochs with
        {
            Trials = calm,
            Rejected = epochs.Rejected with { Loud = epochs.Trials.Length - calm.Length },
        };
        kept.CheckNoClassIsLost(subject.Name, epochs.Trials.Select(trial => trial.Class));
        return subject with { Epochs = kept };

        bool IsLoud(Epoch trial)
        {
            var run = subject.Runs[trial.Run];
            var start = run.Segments[trial.Segment].Time + (trial.Offset - epochs.Before) / subject.Rate;
            return run.WithLoudAsBad()
                .IsBad(start, start + (epochs.Before + epochs.Length + epochs.After) / subject.Rate);
        }
    }
}
