using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;

namespace Polyad.Formats.Bids;

/// <summary>
/// Which recordings of a dataset to take. An empty list takes all; values may keep their prefix, as in "sub-01".
/// </summary>
internal sealed record BidsFilter
{
    public string[] Subjects { get; init; } = [];

    public string[] Sessions { get; init; } = [];

    public string[] Tasks { get; init; } = [];

    public string[] Runs { get; init; } = [];

    public string[] Acquisitions { get; init; } = [];

    /// <summary>"eeg" or "ieeg".</summary>
    public string[] Datatypes { get; init; } = [];
}

/// <summary>A recording's path, and its entities without their prefixes.</summary>
internal sealed record BidsRecording(
    string Path,
    string Subject,
    string? Session,
    string? Task,
    string? Run,
    string? Acquisition,
    string Datatype
)
{
    /// <summary>Why it cannot be read, and what to do; null if it can.</summary>
    public string? Obstacle { get; init; }
}

/// <summary>An EEG or iEEG dataset in the Brain Imaging Data Structure.</summary>
internal static class BidsDataset
{
    private static readonly string[] Extensions = [".edf", ".bdf", ".vhdr", ".set", ".fif", ".nwb"];

    /// <summary>
    /// In order of path. A filter's value that no recording has is an error, which lists those there are.
    /// </summary>
    public static BidsRecording[] Find(IFileSource files, string root, BidsFilter filter)
    {
        BidsRecording[] found =
        [
            .. Folders(files, AsFolder(root), "sub-")
                .SelectMany(subject => Folders(files, subject, "ses-").Prepend(subject))
                .SelectMany(folder => Recordings(files, folder, "eeg").Concat(Recordings(files, folder, "ieeg")))
                .OrderBy(recording => recording.Path, StringComparer.Ordinal),
        ];
        if (found.Length == 0)
        {
            throw FileErrors.Refused(
                root,
                $"it has no EEG or iEEG recordings in BIDS layout. Name the folder that holds the sub-* folders."
            );
        }

        (string Name, string Entity, string[] Wanted, Func<BidsRecording, string?> Value)[] tests =
        [
            ("datatype", "", filter.Datatypes, item => item.Datatype),
            ("subject", "sub", filter.Subjects, item => item.Subject),
            ("task", "task", filter.Tasks, item => item.Task),
            ("session", "ses", filter.Sessions, item => item.Session),
            ("acquisition", "acq", filter.Acquisitions, item => item.Acquisition),
            ("run", "run", filter.Runs, item => item.Run),
        ];
        foreach (var (name, entity, wanted, value) in tests.Where(test => test.Wanted.Length > 0))
        {
            bool Matches(BidsRecording item, string given) =>
                BidsName.Same(entity, value(item), WithoutPrefix(given, entity));
            if (Array.Find(wanted, given => !found.Any(item => Matches(item, given))) is { } absent)
            {
                var present = FileErrors.List(found.Select(value).OfType<string>().Distinct());
                throw FileErrors.Refused(
                    root,
                    $"no selected recording has the {name} {FileErrors.Quote(absent)}.",
                    $"Choose from those there are: {present}."
                );
            }

            found = [.. found.Where(item => wanted.Any(given => Matches(item, given)))];
        }

        return found;
    }

    /// <summary>The recording with its sidecars applied.</summary>
    public static FileRecording Open(IFileSource source, string path, ReadOptions? options = null) =>
        FileSet.Read(source, files => new FileRecording(
            files,
            new BidsSidecars(files, path, options?.LabelColumn).Apply(RecordingFile.ReadContent(files, path)),
            options
        ));

    /// <summary>
    /// participants.tsv by subject (without "sub-") and column (in any case); empty if there is none. n/a is empty
    /// text.
    /// </summary>
    public static Dictionary<string, Dictionary<string, string>> Participants(IFileSource files, string root)
    {
        var path = AsFolder(root) + "participants.tsv";
        var participants = new Dictionary<string, Dictionary<string, string>>();
        if (!files.Exists(path))
        {
            return participants;
        }

        var table = TextTable.Read(files, path, "participant_id");
        string[] subjects = [.. table.Texts(table.Require("participant_id")).Select(id => WithoutPrefix(id, "sub"))];
        Limits.Check(path, (double)subjects.Length * table.Columns.Count, Limits.Events, "cells");
        for (var column = 0; column < table.Columns.Count; column++)
        {
            foreach (var (subject, value) in subjects.Zip(table.Labels(column)))
            {
                participants.TryAdd(subject, new(StringComparer.OrdinalIgnoreCase));
                participants[subject][table.Columns[column]] = value;
            }
        }

        return participants;
    }

    private static string AsFolder(string root) => root is "" or "." ? "" : root.TrimEnd('/') + "/";

    private static string WithoutPrefix(string value, string entity) =>
        value.StartsWith(entity + "-", StringComparison.Ordinal) ? value[(entity.Length + 1)..] : value;

    private static IEnumerable<string> Folders(IFileSource files, string parent, string prefix) =>
        files
            .List(parent)
            .Where(entry => entry.IsFolder && entry.Name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(entry => $"{parent}{entry.Name}/");

    /// <summary>Of a recording split over several files, the first leads to the others.</summary>
    private static List<BidsRecording> Recordings(IFileSource files, string parent, string datatype)
    {
        var folder = $"{parent}{datatype}/";
        (string File, BidsName Name)[] entries =
        [
            .. from entry in files.List(folder)
            let name = BidsName.Parse(entry.Name)
            where
                entry.Name.StartsWith("sub-", StringComparison.Ordinal)
                && name.Ending.StartsWith(datatype + ".", StringComparison.Ordinal)
                && name.Find("split")?.TrimStart('0') is null or "1"
            orderby entry.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase), entry.Name.Length descending
            select (entry.Name, name),
        ];
        var byUse = entries.ToLookup(entry => Extensions.Any(extension => entry.Name.Ending == datatype + extension));
        List<BidsName> known = [.. byUse[true].Select(entry => entry.Name)];
        List<BidsRecording> found = [.. byUse[true].Select(entry => Describe(entry.File, entry.Name))];

        // What belongs to no recording that is read is a recording in another format, or all that is left of one.
        foreach (var (file, name) in byUse[false].Where(entry => !known.Exists(entry.Name.AppliesTo)))
        {
            known.Add(name);
            found.Add(Describe(file, name) with { Obstacle = ObstacleOf(file) });
        }

        return found;

        BidsRecording Describe(string file, BidsName name) =>
            new(
                folder + file,
                name.Find("sub")!,
                name.Find("ses"),
                name.Find("task"),
                name.Find("run"),
                name.Find("acq"),
                datatype
            );
    }

    private static string ObstacleOf(string file) =>
        FileFormats.Extension(file) switch
        {
            ".json" or ".vmrk" or ".fdt" =>
                "the recording that it belongs to is missing. Copy or fetch the dataset again.",
            ".eeg" => "its .vhdr file is missing, or it is no BrainVision file. Copy it again, or export it as EDF.",
            var extension => UnreadFormats.ByName(file)
                ?? $"the format {extension} is not read from a BIDS dataset. Export it as EDF.",
        };
}
