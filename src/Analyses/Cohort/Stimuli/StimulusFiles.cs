using Polyad.Analyses.Cohort.Fitting;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Inputs.Files;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Audio;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>The tables or sounds of <c>[stimulus]</c>, found for each subject and checked against its frames.</summary>
internal sealed class StimulusFiles
{
    private readonly StimulusSettings settings;
    private readonly CohortSubject[] subjects;
    private readonly Dictionary<string, (double[] Times, string[] Names)> outlines;

    public StimulusFiles(StimulusSettings settings, CohortSubject[] subjects, IFileSource files)
    {
        this.settings = settings;
        this.subjects = subjects;
        Paths = FindFiles(files);
        outlines = Paths.SelectMany(own => own).Distinct().ToDictionary(path => path, path => Outline(path, files));
        Features = CheckFeatures();
        CheckCoverage();
    }

    /// <summary>For each subject, one for each run or one for all.</summary>
    public string[][] Paths { get; }

    public string[] Features { get; }

    public List<string> Warnings { get; } = [];

    private bool IsAudio => settings.Audio is not null;

    private string Key => IsAudio ? "stimulus.audio" : "stimulus.file";

    private string[][] FindFiles(IFileSource files)
    {
        var pattern = settings.File ?? settings.Audio!;
        var found = FilePattern.Expand(Key, [pattern], files);
        return
        [
            .. subjects.Select(subject =>
            {
                var matches = found.Where(match =>
                    !FilePattern.Captures(pattern) || subject.Name == match.Name || subject.Name == $"sub-{match.Name}"
                );
                string[] own = [.. matches.SelectMany(match => match.Paths)];
                if (own.Length != 1 && own.Length != subject.Files)
                {
                    throw new InputException(
                        $"{Key} = \"{pattern}\" matches {Words.Count(own.Length, "file")} for {subject.Name}, "
                            + $"who has {Words.Count(subject.Files, "run")}. Give one file, or one for each run."
                    );
                }

                return own;
            }),
        ];
    }

    private string[] CheckFeatures()
    {
        var features = outlines[Paths[0][0]].Names;
        if (
            Paths
                .SelectMany(own => own)
                .FirstOrDefault(path =>
                    !outlines[path].Names.ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(features)
                ) is
            { } odd
        )
        {
            throw new InputException(
                $"{Key}: {odd} has the features {Words.List(outlines[odd].Names)}, but {Paths[0][0]} "
                    + $"has {Words.List(features)}. Give all tables the same columns."
            );
        }

        return features;
    }

    private void CheckCoverage()
    {
        int[] covered = [.. subjects.Zip(Paths, CoveredFrames)];
        string[] repeated =
        [
            .. subjects.Where((subject, index) => subject.Files > Paths[index].Length).Select(subject => subject.Name),
        ];
        if (repeated.Length > 0)
        {
            Warnings.Add(
                $"The one stimulus is taken to start anew in each run of {Words.List(repeated)}. "
                    + "If the runs differ, give a file for each."
            );
        }

        string[] partial =
        [
            .. from pair in subjects.Zip(covered, (subject, frames) => (Subject: subject, Covered: frames))
            where pair.Covered < pair.Subject.Frames
            select Invariant($"{pair.Subject.Name} ({pair.Covered} of {pair.Subject.Frames})"),
        ];
        if (partial.Length > 0)
        {
            Warnings.Add(
                $"The stimulus covers only some frames of {Words.List(partial)}. The others are left out of the tests."
            );
        }
    }

    private int CoveredFrames(CohortSubject subject, string[] own)
    {
        var clock = subject.Clock!;
        var covered = Enumerable
            .Range(0, subject.Frames)
            .Count(frame =>
                clock.IsCovered(frame, outlines[own[own.Length == 1 ? 0 : clock.Runs[frame]]].Times, settings.Onset)
            );
        if (covered < Math.Min(StimulusPlan.LeastFrames, subject.Frames))
        {
            var span = Seconds(outlines[own[0]].Times.Select(time => time + settings.Onset));
            var frames = Seconds(clock.Times);
            throw Refusal.Of(
                $"{Key}: {own[0]} runs from {span} and covers {covered} frames of {subject.Name}, which lie from {frames}",
                $"At least {Words.Number(StimulusPlan.LeastFrames)} are needed. Check its times, and stimulus.onset."
            );
        }

        return covered;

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
                Invariant($"Musical features need at least {MusicalFeatures.FrameSeconds + 1} s ")
                    + Invariant($"at {MusicalFeatures.LeastRate} Hz or more.")
            );
    }
}
