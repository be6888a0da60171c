using Polyad.Analyses.Inputs;
using Polyad.Analyses.Inputs.Files;
using Polyad.Analyses.Inputs.Recordings;
using Polyad.Analyses.Studies;
using Polyad.Analyses.Workflows;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Audio;
using Polyad.Signals.Phase;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Analyses.Cohort;

/// <summary>Finds and checks each subject's stimulus, then has it taken to the subject's frames.</summary>
internal sealed class StimulusPlan
{
    private const int LeastFrames = 8;

    private readonly CohortData data;
    private readonly StimulusSettings settings;
    private readonly string[][] paths = [];
    private readonly List<(string Label, string Feature)> featureOfLabel = [];

    private StimulusPlan(CohortStudy study, CohortData data, IFileSource files)
    {
        (this.data, settings) = (data, study.Stimulus ?? new());
        if (PhaseSurrogates.Exceedances(settings.Alpha, settings.Surrogates) < 0)
        {
            throw Refusal.Of(
                $"stimulus.surrogates = {settings.Surrogates} is too few for anything to be significant at alpha = {settings.Alpha}",
                $"Use at least {Words.Number(Math.Ceiling(1 / settings.Alpha - 1))}.");
        }

        if (study.Simulate is { } simulation)
        {
            study.RefuseIfSet("does not apply to simulated tensors, whose stimulus is simulate.features", "stimulus.file",
                "stimulus.events", "stimulus.audio", "stimulus.onset");
            Features = simulation.Features > 0
                ? [.. Enumerable.Range(1, simulation.Features).Select(number => Invariant($"feature{number}"))]
                : throw new InputException("stimulus has nothing to test in these simulated tensors. " +
                    "Set simulate.features, or remove [stimulus].");
        }
        else if (new object?[] { settings.File, settings.Events, settings.Audio }.Count(source => source is not null) != 1 ||
            settings.Events is [])
        {
            throw new InputException("stimulus needs exactly one of file, events and audio. Give one, or remove [stimulus].");
        }
        else if (data.Subjects.FirstOrDefault(subject => subject.Clock is null) is { } timeless)
        {
            throw new InputException($"stimulus cannot be lined up with {timeless.Name}, whose frames have no times. " +
                "Set input.rate to the array's frames per second.");
        }
        else if (settings.Events is { } labels)
        {
            study.RefuseIfSet("does not apply to events, which are on the recordings' own clock", "stimulus.onset");
            Features = CheckEvents([.. labels.Distinct()]);
        }
        else
        {
            paths = FindFiles(files);
            Features = CheckFiles(files);
        }

        if (data.Subjects.FirstOrDefault(subject => subject.Frames < LeastFrames) is { } brief)
        {
            throw new InputException(
                Invariant($"stimulus cannot be tested on the {brief.Frames} frames of {brief.Name}. It needs at least {LeastFrames}."));
        }
    }

    public string[] Features { get; }

    public List<string> Warnings { get; } = [];

    private bool IsAudio => settings.Audio is not null;

    private string Key => IsAudio ? "stimulus.audio" : "stimulus.file";

    /// <summary>Null when the study has no stimulus.</summary>
    public static StimulusPlan? Make(CohortStudy study, CohortData data, IFileSource files) =>
        study.Stimulus is null && study.Simulate is not { Features: > 0 } ? null : new StimulusPlan(study, data, files);

    public async Task<AlignedStimulus[]> AlignAsync(Job job)
    {
        var sources = job.Files.Pin(paths.SelectMany(subject => subject));
        var read = await job.RunAllAsync(sources.Select(file => new ReadStimulus(file, IsAudio)));
        var tables = sources.Select(file => file.Path).Zip(read).ToDictionary();
        return await job.RunAllAsync(data.Subjects.Select(AlignStimulus (subject, index) =>
            data.Planted is { } planted ? new AlignPlanted(Features, planted.Cohort, subject.Frames)
            : settings.Events is not null ? new AlignEvents(Features, subject.Clock!, [.. subject.Tensor.Events.Select(Relabel)])
            : new AlignTables(Features, subject.Clock!, [.. paths[index].Select(path => tables[path])], settings.Onset,
                Width(subject.Clock!))));
    }

    public StimulusTest Test(AlignedStimulus[] aligned, long seed) => new(
        Features, [.. aligned.Select(subject => subject.Values)], data.Subjects.Max(subject => subject.Frames),
        settings.Alpha, settings.Surrogates, settings.Correction, seed);

    // A musical feature already describes 3 s of sound, and is not smoothed over those seconds again.
    private double Width(FrameClock clock) => IsAudio ? Math.Max(1, clock.Window - MusicalFeatures.FrameSeconds + 1) : clock.Window;

    private string[] CheckEvents(string[] wanted)
    {
        string[] labels = [.. data.Subjects.SelectMany(subject => subject.Tensor.Events).SelectMany(run => run).Select(seen => seen.Label)];
        string[] present = [.. labels.Distinct()];
        foreach (var feature in wanted)
        {
            var matches = TrialClasses.Matching(feature, present);
            if (matches.Length == 0)
            {
                throw Refusal.Of($"stimulus.events has \"{feature}\", which does not occur", labels.Length == 0
                    ? "The recordings have no events at all: give them as input.events, or a table as stimulus.file."
                    : TrialClasses.Found(labels) + Spelling.Suggest(feature, present));
            }

            featureOfLabel.AddRange(matches.Select(label => (label, feature)));
        }

        return wanted;
    }

    /// <summary>A run's events that are features, each under its feature's name.</summary>
    private RecordedEvent[] Relabel(RecordedEvent[] run) =>
        [.. run.Join(featureOfLabel, seen => seen.Label, pair => pair.Label, (seen, pair) => seen with { Label = pair.Feature })];

    private string[][] FindFiles(IFileSource files)
    {
        var pattern = settings.File ?? settings.Audio!;
        var found = FilePattern.Expand(Key, [pattern], files);
        return [.. data.Subjects.Select(subject =>
        {
            var matches = found.Where(match => !FilePattern.Captures(pattern) || subject.Name == match.Name || subject.Name == $"sub-{match.Name}");
            string[] own = [.. matches.SelectMany(match => match.Paths)];
            if (own.Length != 1 && own.Length != subject.Files)
            {
                throw new InputException(
                    $"{Key} = \"{pattern}\" matches {Words.Count(own.Length, "file")} for {subject.Name}, " +
                    $"who has {Words.Count(subject.Files, "run")}. Give one file, or one for each run.");
            }

            return own;
        })];
    }

    private string[] CheckFiles(IFileSource files)
    {
        var outlines = paths.SelectMany(subject => subject).Distinct().ToDictionary(path => path, path => Outline(path, files));
        var features = outlines[paths[0][0]].Names;
        if (paths.SelectMany(subject => subject).FirstOrDefault(path => !outlines[path].Names.ToHashSet().SetEquals(features)) is { } odd)
        {
            throw new InputException($"{Key}: {odd} has the features {Words.List(outlines[odd].Names)}, but {paths[0][0]} " +
                $"has {Words.List(features)}. Give all tables the same columns.");
        }

        List<string> partial = [];
        foreach (var (subject, own) in data.Subjects.Zip(paths))
        {
            var clock = subject.Clock!;
            var covered = Enumerable.Range(0, subject.Frames).Count(frame =>
                clock.IsCovered(frame, outlines[own[own.Length == 1 ? 0 : clock.Runs[frame]]].Times, settings.Onset));
            if (covered < Math.Min(LeastFrames, subject.Frames))
            {
                var (span, frames) = (Seconds(outlines[own[0]].Times.Select(time => time + settings.Onset)), Seconds(clock.Times));
                throw Refusal.Of(
                    $"{Key}: {own[0]} runs from {span} and covers {covered} frames of {subject.Name}, which lie from {frames}",
                    $"At least {Words.Number(LeastFrames)} are needed. Check its times, and stimulus.onset.");
            }

            partial.AddRange(covered < subject.Frames ? [Invariant($"{subject.Name} ({covered} of {subject.Frames})")] : []);
        }

        string[] repeated = [.. data.Subjects.Where((subject, index) => subject.Files > paths[index].Length).Select(subject => subject.Name)];
        if (repeated.Length > 0)
        {
            Warnings.Add($"The one stimulus is taken to start anew in each run of {Words.List(repeated)}. If the runs differ, give a file for each.");
        }

        if (partial.Count > 0)
        {
            Warnings.Add($"The stimulus covers only some frames of {Words.List(partial)}. The others are left out of the tests.");
        }

        return features;

        static string Seconds(IEnumerable<double> times) => Invariant($"{times.Min():0.###} to {times.Max():0.###} s");
    }

    private (double[] Times, string[] Names) Outline(string path, IFileSource files)
    {
        if (!IsAudio)
        {
            var table = StimulusTable.Read(files, path);
            Warnings.AddRange(table.Warnings);
            return (table.Times, table.Names);
        }

        using var sound = RecordingFile.Open(files, path);
        return sound.Rate >= MusicalFeatures.LeastRate && MusicalFeatures.Times(sound) is { Length: > 1 } times
            ? (times, [.. MusicalFeatures.Names])
            : throw Refusal.Of(
                $"{Key}: {path} has {sound.Samples / sound.Rate:0.#} s at {sound.Rate} Hz",
                Invariant($"Musical features need at least {MusicalFeatures.FrameSeconds + 1} s at {MusicalFeatures.LeastRate} Hz or more."));
    }
}
