using Polyad.Formats;
using Polyad.Formats.Bids;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Files;

/// <summary>From <c>input.bids</c> and its filters to each subject's files.</summary>
internal static class BidsFiles
{
    public static NamedFiles[] Find(
        InputSettings input,
        DesignSettings? design,
        IFileSource files,
        List<string> warnings
    )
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
        chosen = Readable(chosen, input, files, warnings);
        var conditionOf = Conditions(chosen, input, design);
        var tasksAreConditions = chosen.Any(recording =>
            recording.Task is not null && conditionOf(recording) == recording.Task
        );
        if (
            input.Task is null
            && !tasksAreConditions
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
                .Select(group => new NamedFiles(
                    group.Key,
                    [.. group.Select(recording => new MatchedFile(recording.Path, group.Key, conditionOf(recording)))]
                )),
        ];
    }

    /// <summary>Without those that cannot be read, each of which is named.</summary>
    private static BidsRecording[] Readable(
        BidsRecording[] chosen,
        InputSettings input,
        IFileSource files,
        List<string> warnings
    )
    {
        var exclusion = new SubjectExclusion(input.ExcludeSubjects ?? []);
        BidsRecording[] unread =
        [
            .. chosen.Where(item => item.Obstacle is not null && !exclusion.Covers($"sub-{item.Subject}")),
        ];
        if (unread.Length == chosen.Length)
        {
            throw new InputException($"{unread[0].Path}: {unread[0].Obstacle}");
        }

        foreach (var recording in unread)
        {
            warnings.Add($"{recording.Path} is left out: {recording.Obstacle}");
            Touch(files, recording.Path);
        }

        return [.. chosen.Except(unread)];
    }

    /// <summary>
    /// A silo writes the report, and learns only of files that were opened. In a folder, MEF3's last is its small
    /// description.
    /// </summary>
    private static void Touch(IFileSource files, string path)
    {
        for (var depth = 0; depth < Limits.Nesting && files.List(path + "/") is [_, ..] entries; depth++)
        {
            path += "/" + entries.Select(entry => entry.Name).Max(StringComparer.Ordinal);
        }

        try
        {
            files.Open(path).Dispose();
        }
        catch (InputException)
        {
            // An empty folder, or a link without content. The command has named it.
        }
    }

    /// <summary>Tasks or sessions: those that the design names, or else those of which there are several.</summary>
    private static Func<BidsRecording, string?> Conditions(
        BidsRecording[] chosen,
        InputSettings input,
        DesignSettings? design
    )
    {
        if (design is null || design.Events is not null)
        {
            return _ => null;
        }

        bool Varies(Func<BidsRecording, string?> entity) => chosen.DistinctBy(entity).Count() > 1;
        if (design.Conditions is { } named)
        {
            bool Names(Func<BidsRecording, string?> entity) =>
                named
                    .Values.SelectMany(values => values)
                    .All(value => chosen.Any(recording => RunConditions.Same(value, entity(recording))));
            var namesSessions = Names(recording => recording.Session);
            var hasOnlySessions =
                Varies(recording => recording.Session)
                && !Varies(recording => recording.Task)
                && !Names(recording => recording.Task);
            return namesSessions || hasOnlySessions ? recording => recording.Session : recording => recording.Task;
        }

        if (Varies(recording => recording.Task))
        {
            return recording => recording.Task;
        }

        var joinsSessions = input.GroupBy is null or "subject";
        return joinsSessions && Varies(recording => recording.Session) ? recording => recording.Session : _ => null;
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
