using Polyad.Analyses.Cohort.Fitting;
using Polyad.Formats.Sources;
using Polyad.Inputs.Recordings;
using Polyad.Numerics;
using Polyad.Numerics.Inference;
using Polyad.Reports;
using Polyad.Signals.Audio;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>Finds and checks each subject's stimulus, then has it taken to the subject's frames.</summary>
internal sealed class StimulusPlan
{
    public const int LeastFrames = 8;

    private readonly CohortData data;
    private readonly StimulusSettings settings;
    private readonly string[][] paths = [];
    private readonly List<(string Label, string Feature)> featureOfLabel = [];

    private StimulusPlan(CohortStudy study, CohortData data, IFileSource files)
    {
        this.data = data;
        settings = study.Stimulus ?? new();
        if (ShiftTest.Exceedances(settings.Alpha, settings.Surrogates) < 0)
        {
            throw Refusal.Of(
                $"stimulus.surrogates = {settings.Surrogates} is too few for anything to be significant at alpha = {settings.Alpha}",
                $"Use at least {Words.Number(Math.Ceiling(1 / settings.Alpha - 1))}."
            );
        }

        if (study.Simulate is { } simulation)
        {
            study.RefuseIfSet(
                "does not apply to simulated tensors, whose stimulus is simulate.features",
                "stimulus.file",
                "stimulus.events",
                "stimulus.audio",
                "stimulus.onset"
            );
            Features =
                simulation.Features > 0
                    ? [.. Enumerable.Range(1, simulation.Features).Select(number => Invariant($"feature{number}"))]
                    : throw new InputException(
                        "stimulus has nothing to test in these simulated tensors. "
                            + "Set simulate.features, or remove [stimulus]."
                    );
        }
        else if (
            new object?[] { settings.File, settings.Events, settings.Audio }.Count(source => source is not null) != 1
            || settings.Events is []
        )
        {
            throw new InputException(
                "stimulus needs exactly one of file, events and audio. Give one, or remove [stimulus]."
            );
        }
        else if (data.Subjects.FirstOrDefault(subject => subject.Clock is null) is { } timeless)
        {
            throw new InputException(
                $"stimulus cannot be lined up with {timeless.Name}, whose frames have no times. "
                    + "Set input.rate to the array's frames per second."
            );
        }
        else if (settings.Events is { } labels)
        {
            study.RefuseIfSet("does not apply to events, which are on the recordings' own clock", "stimulus.onset");
            Features = CheckEvents([.. labels.Distinct()]);
        }
        else
        {
            var found = new StimulusFiles(settings, data.Subjects, files);
            paths = found.Paths;
            Features = found.Features;
            Warnings = found.Warnings;
        }

        if (data.Subjects.FirstOrDefault(subject => subject.Frames < LeastFrames) is { } brief)
        {
            throw new InputException(
                Invariant(
                    $"stimulus cannot be tested on the {brief.Frames} frames of {brief.Name}. It needs at least {LeastFrames}."
                )
            );
        }
    }

    public string[] Features { get; }

    public List<string> Warnings { get; } = [];

    private bool IsAudio => settings.Audio is not null;

    /// <summary>Null when the study has no stimulus.</summary>
    public static StimulusPlan? Make(CohortStudy study, CohortData data, IFileSource files) =>
        study.Stimulus is null && study.Simulate is not { Features: > 0 } ? null : new StimulusPlan(study, data, files);

    public async Task<AlignedStimulus[]> AlignAsync(Job job)
    {
        var sources = job.Files.Pin(paths.SelectMany(subject => subject));
        var read = await job.RunAllAsync(sources.Select(file => new ReadStimulus(file, IsAudio)));
        var tables = sources.Select(file => file.Path).Zip(read).ToDictionary();
        return await job.RunAllAsync(data.Subjects.Select(Align));

        AlignStimulus Align(CohortSubject subject, int index)
        {
            if (data.Planted is { } planted)
            {
                return new AlignPlanted(Features, planted.Cohort, subject.Frames);
            }

            var clock = subject.Clock!;
            return settings.Events is not null
                ? new AlignEvents(Features, clock, [.. subject.Tensor.Events.Select(Relabel)])
                : new AlignTables(
                    Features,
                    clock,
                    [.. paths[index].Select(path => tables[path])],
                    settings.Onset,
                    Width(clock)
                );
        }
    }

    public StimulusTest Test(AlignedStimulus[] aligned, long seed) =>
        new(
            Features,
            [.. aligned.Select(subject => subject.Values)],
            data.Subjects.Max(subject => subject.Frames),
            settings.Alpha,
            settings.Surrogates,
            settings.Correction,
            seed
        )
        {
            Runs = [.. data.Subjects.Select(subject => subject.Runs)],
        };

    // A musical feature already describes 3 s of sound, and is not smoothed over those seconds again.
    private double Width(FrameClock clock) =>
        IsAudio ? Math.Max(1, clock.Window - MusicalFeatures.FrameSeconds + 1) : clock.Window;

    private string[] CheckEvents(string[] wanted)
    {
        string[] labels =
        [
            .. data
                .Subjects.SelectMany(subject => subject.Tensor.Events)
                .SelectMany(run => run)
                .Select(seen => seen.Label),
        ];
        string[] present = [.. labels.Distinct()];
        foreach (var feature in wanted)
        {
            var matches = TrialClasses.Matching(feature, present);
            if (matches.Length == 0)
            {
                throw Refusal.Of(
                    $"stimulus.events has \"{feature}\", which does not occur",
                    labels.Length == 0
                        ? "The recordings have no events at all: give them as input.events, or a table as "
                            + "stimulus.file."
                        : TrialClasses.Found(labels) + Spelling.Suggest(feature, present)
                );
            }

            featureOfLabel.AddRange(matches.Select(label => (label, feature)));
        }

        return wanted;
    }

    /// <summary>A run's events that are features, each under its feature's name.</summary>
    private RecordedEvent[] Relabel(RecordedEvent[] run) =>
        [
            .. run.Join(
                featureOfLabel,
                seen => seen.Label,
                pair => pair.Label,
                (seen, pair) => seen with { Label = pair.Feature }
            ),
        ];
}
