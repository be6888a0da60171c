using Polyad.Formats;
using Polyad.Formats.Bids;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Files;

/// <summary>One run of a subject: a recording's file, or an array.</summary>
internal sealed record FoundRun(string Path, ArraySlice? Array);

/// <summary>A subject's runs, with a way to find the tables that go with them.</summary>
internal sealed record FoundSubject(string Name, FoundRun[] Runs, bool IsOnly)
{
    /// <summary>One path for each run; null when the setting is not given.</summary>
    public string[]? EachRun(string key, string[]? patterns, IFileSource files) =>
        patterns is null ? null : FilePattern.For(key, patterns, Name, Runs.Length, IsOnly, files);

    public string One(string key, string pattern, IFileSource files) =>
        FilePattern.For(key, [pattern], Name, null, IsOnly, files)[0];
}

/// <summary>From <c>input.files</c> or <c>input.bids</c> to subjects and their runs.</summary>
internal static class InputFiles
{
    /// <param name="anyAxes">Whether arrays are taken whole, with axes of any names.</param>
    public static FoundSubject[] Find(InputSettings input, bool anyAxes, IFileSource files, List<string> warnings)
    {
        var groups = input.Bids is null ? FromPatterns(input, files, warnings) : FromBids(input, files);
        var runs = groups.SelectMany(group =>
            group.Paths.SelectMany(path =>
                IsArray(input, files, path)
                    ? ArraySlice
                        .Describe(files, path, input, anyAxes)
                        .Select(slice =>
                            (Name: NameOf(slice, group.Name, groups.Length), Run: new FoundRun(path, slice))
                        )
                    : [(group.Name, new FoundRun(path, null))]
            )
        );
        var subjects = runs.GroupBy(run => run.Name, run => run.Run).ToArray();
        return [.. subjects.Select(subject => new FoundSubject(subject.Key, [.. subject], subjects.Length == 1))];
    }

    // A text table is a recording unless the user names its axes.
    private static bool IsArray(InputSettings input, IFileSource files, string path) =>
        (input.Axes is not null && FileFormats.IsTable(path))
        || !RecordingFile.IsRecording(files, path, input.Variable);

    private static string NameOf(ArraySlice slice, string name, int names) =>
        slice.SplitAxis < 0
            ? name
            : FormattableString.Invariant(
                $"{(names > 1 ? name + "-" : "")}{slice.FileAxes[slice.SplitAxis]}{slice.SplitIndex}"
            );

    private static NamedFiles[] FromPatterns(InputSettings input, IFileSource files, List<string> warnings)
    {
        if (input.Files is null or [])
        {
            throw Refusal.Of(
                $"input.files is missing",
                "Give a pattern such as files = \"data/{subject}/*.edf\", or a dataset with input.bids."
            );
        }

        string[] filters = ["task", "subject", "session", "run", "acquisition", "datatype", "participants", "group_by"];
        Refusal.IfSet("input", input, "applies only with input.bids", filters);
        var groups = FilePattern.Expand("input.files", input.Files, files);
        warnings.AddRange(
            groups
                .Where(group => group.Paths.Length > 1 && !input.Files.Any(FilePattern.Captures))
                .Select(group =>
                    $"{Words.List(group.Paths)} share a name, so they are runs of one subject. Put {{subject}} into input.files to part them."
                )
        );
        return groups;
    }

    private static NamedFiles[] FromBids(InputSettings input, IFileSource files)
    {
        Refusal.IfSet("input", input, "cannot be given with input.bids", "files", "variable", "rate");
        var root = input.Bids!;
        var filter = new BidsFilter
        {
            Subjects = input.Subject ?? [],
            Sessions = input.Session ?? [],
            Tasks = input.Task ?? [],
            Runs = input.Run ?? [],
            Acquisitions = input.Acquisition ?? [],
            Datatypes = input.Datatype ?? [],
        };
        var chosen = BidsDataset.Find(files, root, filter);
        foreach (var (column, values) in input.Participants ?? [])
        {
            chosen = WithValues(chosen, column, values, BidsDataset.Participants(files, root));
        }

        // A silo sees only the chosen files, so every filter's values must be found among them too.
        var uploaded = chosen.Select(recording => new InputFile(recording.Path, ""));
        BidsDataset.Find(new StoredInputs(new MemoryStore(_ => Stream.Null), uploaded), root, filter);
        if (
            input.Task is null
            && chosen.Select(recording => recording.Task).Distinct().ToArray() is { Length: > 1 } tasks
        )
        {
            throw Refusal.Of(
                $"input.task is missing, and {root} has the tasks {Words.List(tasks.Select(task => task ?? "(none)"), 20)}",
                "Name those to use."
            );
        }

        return
        [
            .. chosen
                .OrderBy(recording => recording.Path, NaturalOrder.Instance)
                .GroupBy(recording =>
                    input.GroupBy switch
                    {
                        "run" => Path.GetFileName(recording.Path)[..Path.GetFileName(recording.Path).LastIndexOf('_')],
                        "session" when recording.Session is not null =>
                            $"sub-{recording.Subject}_ses-{recording.Session}",
                        _ => $"sub-{recording.Subject}",
                    }
                )
                .Select(group => new NamedFiles(group.Key, [.. group.Select(recording => recording.Path)])),
        ];
    }

    private static BidsRecording[] WithValues(
        BidsRecording[] recordings,
        string column,
        string[] wanted,
        Dictionary<string, Dictionary<string, string>> participants
    )
    {
        string[] columns = [.. participants.Values.Take(1).SelectMany(row => row.Keys)];
        if (!columns.Contains(column, StringComparer.OrdinalIgnoreCase))
        {
            throw Refusal.Of(
                $"input.participants has \"{column}\", which is no column of participants.tsv",
                columns.Length == 0 ? "The dataset has no such table." : $"It has {Words.List(columns, 20)}."
            );
        }

        string ValueOf(BidsRecording recording) => participants.GetValueOrDefault(recording.Subject)?[column] ?? "";
        BidsRecording[] kept =
        [
            .. recordings.Where(recording => wanted.Contains(ValueOf(recording), StringComparer.OrdinalIgnoreCase)),
        ];
        return kept.Length > 0
            ? kept
            : throw Refusal.Of(
                $"input.participants leaves no subject, as none has {Words.List(wanted)} for {column}",
                $"Found: {Words.List(recordings.Select(recording => $"\"{ValueOf(recording)}\"").Distinct(), 20)}."
            );
    }
}
