using Polyad.Formats;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Files;

/// <summary>One run of a subject: a recording's file, or an array.</summary>
internal sealed record FoundRun(string Path, ArraySlice? Array)
{
    /// <summary>Its condition's name, where its path gives one.</summary>
    public string? Condition { get; init; }

    public string? Group { get; init; }

    /// <summary>Why its file cannot be read, where <c>[clean]</c> lets the study go on without it.</summary>
    public string? Problem { get; init; }
}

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
    public static FoundSubject[] Find(InputRequest request, bool anyAxes, IFileSource files, List<string> warnings)
    {
        var input = request.Input;
        var groups = input.Bids is null
            ? FromPatterns(request, files, warnings)
            : BidsFiles.Find(input, request.Design, files, warnings);
        var exclusion = new SubjectExclusion(input.ExcludeSubjects ?? []);
        var kept = groups.Where(group => !exclusion.Covers(group.Name)).SelectMany(group => group.Files);
        var runs = RunConditions.Name([.. kept], request.Design, warnings).SelectMany(RunsOf).ToArray();
        exclusion.Check(
            [.. groups.Select(group => group.Name), .. runs.Select(run => run.Name)],
            runs.Select(run => run.Name),
            files
        );
        var subjects = runs.Where(run => !exclusion.Covers(run.Name))
            .GroupBy(run => run.Name, run => run.Run)
            .ToArray();
        return [.. subjects.Select(subject => new FoundSubject(subject.Key, [.. subject], subjects.Length == 1))];

        IEnumerable<(string Name, FoundRun Run)> RunsOf(MatchedFile file)
        {
            var run = new FoundRun(file.Path, null) { Condition = file.Condition, Group = file.Group };
            try
            {
                var slices = IsArray(input, files, file.Path)
                    ? ArraySlice.Describe(files, file.Path, input, anyAxes)
                    : null;
                return slices?.Select(slice => (NameOf(slice, file.Name, groups.Length), run with { Array = slice }))
                    ?? [(file.Name, run)];
            }
            catch (InputException error) when (request.Clean is not null)
            {
                return [(file.Name, run with { Problem = error.Message })];
            }
        }
    }

    // A text table or an NWB file is a recording unless the user names its axes.
    private static bool IsArray(InputSettings input, IFileSource files, string path) =>
        (input.Axes is not null && (FileFormats.IsTable(path) || FileFormats.IsNwb(path)))
        || !RecordingFile.IsRecording(files, path, input.Variable);

    private static string NameOf(ArraySlice slice, string name, int names) =>
        slice.SplitAxis < 0
            ? name
            : FormattableString.Invariant(
                $"{(names > 1 ? name + "-" : "")}{slice.FileAxes[slice.SplitAxis]}{slice.SplitIndex}"
            );

    private static NamedFiles[] FromPatterns(InputRequest request, IFileSource files, List<string> warnings)
    {
        var input = request.Input;
        if (input.Files is null or [])
        {
            throw Refusal.Of(
                $"input.files is missing",
                "Give a pattern such as files = \"data/{subject}/*.edf\", or a dataset with input.bids."
            );
        }

        string[] filters = ["task", "subject", "session", "run", "acquisition", "datatype", "participants", "group_by"];
        Refusal.IfSet("input", input, "applies only with input.bids", filters);
        var conditions = request.Design?.Conditions?.Values.SelectMany(values => values).ToArray();
        var groups = FilePattern.Expand("input.files", input.Files, files, conditions);
        var expectsRuns = input.Files.Any(pattern =>
            FilePattern.Captures(pattern) || PatternSyntax.HasCondition(pattern)
        );
        warnings.AddRange(
            groups
                .Where(group => group.Paths.Length > 1 && !expectsRuns)
                .Select(group =>
                    $"{Words.List(group.Paths)} share a name, so they are runs of one subject. Put {{subject}} into "
                    + "input.files to part them."
                )
        );
        return groups;
    }
}
