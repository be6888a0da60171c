using Polyad.Inputs.Design;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Inputs.Recordings;

/// <summary>One run as it is after preprocessing.</summary>
/// <param name="BadSpans">Times on the run's clock that are marked bad.</param>
internal sealed record RunLayout(
    string Path,
    Segment[] Segments,
    RecordedEvent[] Events,
    Interval[] BadSpans,
    TrialLayout? Trials
)
{
    /// <summary>The times that cleaning leaves out.</summary>
    public Interval[] Loud { get; init; } = [];

    /// <summary>
    /// Trials that are already cut, and have no events within them, count as events that last the trial.
    /// </summary>
    public RecordedEvent[] EventsOrTrials(double rate)
    {
        if (Trials is null || Events.Length > 0)
        {
            return Events;
        }

        var trials = Segments.Zip(Trials.Labels, (span, label) =>
            new RecordedEvent(span.Time, span.Length / rate, label)
        );
        return [.. trials.Where(trial => trial.Label.Length > 0)];
    }

    public RunLayout WithLoudAsBad() => this with { BadSpans = Loud };

    /// <summary>Whether any time from the first up to the second is marked bad.</summary>
    public bool IsBad(double from, double to) =>
        Array.Exists(BadSpans, span => span.From < to - 1e-9 && span.To > from + 1e-9);
}

/// <summary>One subject's preprocessed signals, as far as headers tell.</summary>
internal sealed record SubjectRecordings(
    string Name,
    SignalSource Source,
    Channel[] Channels,
    double Rate,
    RunLayout[] Runs
)
{
    /// <summary>The value of <c>preprocess.reject</c>, which takes reading the signals to apply.</summary>
    public double? Threshold { get; init; }

    /// <summary>Whether the study has <c>[clean]</c>, which takes reading the signals too.</summary>
    public bool IsCleaned { get; init; }

    public SubjectFacts Facts { get; init; } = SubjectFacts.None;

    /// <summary>Null unless trials were asked for.</summary>
    public EpochSet? Epochs { get; init; }

    /// <summary>The preprocessing and the trials, as sentences for a methods paragraph.</summary>
    public string Describe()
    {
        var settings = Source.Preprocessing.Settings;
        string?[] steps =
        [
            IsCleaned ? "cleaned as described below" : null,
            settings.Reference switch
            {
                null or [] => null,
                [var word] when Spelling.Same(word, "none") => null,
                [var word] when Spelling.Same(word, "average") => "referenced to their average",
                [var word] when Spelling.Same(word, "bipolar") => "referenced to their neighbours (bipolar)",
                [var word] when Spelling.Same(word, "csd") => "turned into current source density by spherical splines",
                var names => $"referenced to {Words.List(names)}",
            },
            settings.Bandpass is { } band ? Invariant($"filtered to {band.From}–{band.To} Hz with zero phase") : null,
            settings.Highpass is { } edge ? Invariant($"high-pass filtered at {edge} Hz with zero phase") : null,
            settings.Notch is [_, ..]
                ? $"notch filtered at {Words.List(settings.Notch.Select(line => Invariant($"{line}")))} Hz"
                : null,
            settings.Resample is { } rate ? Invariant($"resampled to {rate} Hz") : null,
            settings.Crop is { } crop ? Invariant($"cropped to {crop.From}–{crop.To} s") : null,
            Epochs is { } epochs
                ? Invariant(
                    $"cut into trials from {epochs.From:0.####} to {epochs.From + epochs.Length / Rate:0.####} s"
                )
                : null,
        ];
        return "The signals were "
            + $"{Words.List(steps.OfType<string>().DefaultIfEmpty("used as recorded"), steps.Length)}."
            + (
                Threshold is null
                    ? ""
                    : Invariant($" Stretches in which a channel spanned more than {Threshold} µV were left out.")
            );
    }

    /// <summary>The same without the trials that exceed <see cref="Threshold"/>.</summary>
    public Task<SubjectRecordings> RejectTrialsAsync(Job job) => RejectTrialsAsync(new JobSignals(job));

    public async Task<SubjectRecordings> RejectTrialsAsync(ISignalRunner runner)
    {
        if (Epochs is not { } epochs || Threshold is not { } threshold)
        {
            return this;
        }

        FrameRange[] trials =
        [
            .. epochs.Trials.Select(trial => new FrameRange(trial.Run, trial.Segment, trial.Offset - epochs.Before, 1)),
        ];
        var flagged = await new AmplitudeCheck(
            Source,
            trials,
            epochs.Before + epochs.Length + epochs.After,
            1,
            threshold
        ).FlagAsync(runner);
        var kept = epochs with
        {
            Trials = [.. epochs.Trials.Where((_, index) => !flagged.Contains(index))],
            Rejected = epochs.Rejected with { Amplitude = flagged.Count },
        };
        kept.CheckNoClassIsLost(Name, epochs.Trials.Select(trial => trial.Class));
        return this with { Epochs = kept };
    }
}
