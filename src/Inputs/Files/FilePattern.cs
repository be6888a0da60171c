using Polyad.Formats;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Files;

/// <param name="Files">In natural order.</param>
internal sealed record NamedFiles(string Name, MatchedFile[] Files)
{
    public string[] Paths => [.. Files.Select(file => file.Path)];
}

/// <summary>
/// Finds files by patterns with *, ?, [a-z], {a,b}, ** for any depth of folders, and {subject} to capture a name.
/// </summary>
internal static class FilePattern
{
    private const int DeepestFolder = 12;

    public static bool Captures(string pattern) => PatternSyntax.NamesIn(pattern).Length > 0;

    /// <summary>
    /// The files by name, in natural order. Without a placeholder a file's name is its stem. Every pattern must match.
    /// </summary>
    /// <param name="key">The setting that holds the patterns, for messages.</param>
    /// <param name="conditions">The values of {condition} that the study names, if it names any.</param>
    public static NamedFiles[] Expand(
        string key,
        IEnumerable<string> patterns,
        IFileSource files,
        string[]? conditions = null
    ) =>
        [
            .. patterns
                .SelectMany(pattern => Match(key, pattern, files, conditions))
                .DistinctBy(file => Plain(file.Path))
                .OrderBy(file => file.Path, NaturalOrder.Instance)
                .GroupBy(file => file.Name)
                .Select(group => new NamedFiles(group.Key, [.. group]))
                .OrderBy(group => group.Name, NaturalOrder.Instance),
        ];

    /// <summary>
    /// A file for each run of a subject: those that the patterns capture under its name, or all that they match if they
    /// capture nothing. Several subjects share files only where each run's is beyond doubt, that is, when there is a
    /// single one.
    /// </summary>
    /// <param name="runs">Null when one file serves all runs.</param>
    public static string[] For(
        string key,
        string[] patterns,
        string subject,
        int? runs,
        bool onlySubject,
        IFileSource files
    )
    {
        var found = Expand(key, patterns, files);
        var named = patterns.Any(Captures);
        string[] paths =
        [
            .. found
                .Where(group => !named || group.Name == subject || "sub-" + group.Name == subject)
                .SelectMany(group => group.Paths)
                .Order(NaturalOrder.Instance),
        ];
        if (paths.Length == 0)
        {
            throw Refusal.Of(
                $"{key} has no file for {subject}, only for {Words.List(found.Select(group => group.Name))}",
                "Add its file, or correct the pattern."
            );
        }

        if (paths.Length > 1 && !named && !onlySubject)
        {
            throw Refusal.Of(
                $"{key} matches {Words.List(paths)}, and does not say whose each is",
                "Put {subject} into the pattern."
            );
        }

        return paths.Length == (runs ?? 1)
            ? paths
            : throw Refusal.Of(
                $"{key} gives {subject} {Words.Count(paths.Length, "file")} ({Words.List(paths)}), but it needs {runs ?? 1}",
                runs > 1 ? "Give one for each run; they are paired in natural order." : "Narrow the pattern."
            );
    }

    /// <summary>The same for d/a.edf and ./d/a.edf, which would otherwise be two runs.</summary>
    private static string Plain(string path) => string.Join('/', path.Split('/').Where(part => part != "."));

    private static MatchedFile[] Match(string key, string pattern, IFileSource files, string[]? conditions)
    {
        pattern = FileFormats.IsFolder(pattern) ? pattern.TrimEnd('/') : pattern;
        if (PatternSyntax.Unclear().Match(pattern) is { Success: true } unclear)
        {
            throw Refusal.Of(
                $"{key} = \"{pattern}\" has {unclear.Value}, which does not say where the name ends",
                "Put the text that separates them in between."
            );
        }

        var parts = pattern.Split('/');
        List<string> found = [];
        var furthest = (Part: -1, Folder: "");
        Walk("", 0, 0);
        var reader = new PatternSyntax(pattern, conditions);
        MatchedFile[] named = [.. found.Select(reader.Read).OfType<MatchedFile>()];
        return named.Length > 0 ? named : throw NoMatch(key, pattern, parts, furthest, files);

        void Walk(string folder, int index, int depth)
        {
            var part = parts[index];
            var last = index == parts.Length - 1;
            var entries = part switch
            {
                _ when last && files.Exists(folder + part) => [new(part, false)],
                "" or "." or ".." => [new(part, true)],
                _ => files.List(folder),
            };
            furthest = index > furthest.Part && entries.Count > 0 ? (index, folder) : furthest;
            if (part == "**" && !last)
            {
                Walk(folder, index + 1, depth);
            }

            var matcher = PatternSyntax.OfPart(part, last);
            bool Fits(FolderEntry entry) => entry.Name == part || matcher.IsMatch(Accents.Join(entry.Name));
            foreach (
                var entry in entries.Where(entry =>
                    Fits(entry) && (part.StartsWith('.') || !entry.Name.StartsWith('.'))
                )
            )
            {
                if (last && (!entry.IsFolder || FileFormats.IsFolder(entry.Name) || UnreadFormats.IsFolder(entry.Name)))
                {
                    found.Add(folder + entry.Name);
                }
                else if (entry.IsFolder && (part == "**" ? depth < DeepestFolder : !last))
                {
                    Walk($"{folder}{entry.Name}/", part == "**" ? index : index + 1, part == "**" ? depth + 1 : depth);
                }
            }

            // A folder may be entered without the right to list its parent.
            if (!last && !PatternSyntax.Token().IsMatch(part) && !entries.Any(Fits))
            {
                Walk($"{folder}{part}/", index + 1, depth);
            }
        }
    }

    private static InputException NoMatch(
        string key,
        string pattern,
        string[] parts,
        (int Part, string Folder) furthest,
        IFileSource files
    )
    {
        var part = parts[Math.Max(0, furthest.Part)];
        var where = furthest.Folder.Length == 0 ? "The study's folder" : furthest.Folder;
        string[] names =
        [
            .. files
                .List(furthest.Folder)
                .Select(entry => entry.Name)
                .Where(name => !name.StartsWith('.'))
                .Order(NaturalOrder.Instance),
        ];
        return Refusal.Of($"{key} = \"{pattern}\" matches no file", Advice());

        string Advice()
        {
            if (parts[0] is [_, ':'] && !OperatingSystem.IsWindows())
            {
                return "It starts with a Windows drive. Give the path on this machine.";
            }

            if (parts[0] == "~")
            {
                return "\"~\" is not expanded. Write the whole path.";
            }

            if (PatternSyntax.Unknown().Match(pattern) is { Success: true } word)
            {
                return $"{word.Value} is not known: use {{subject}} for a name, {{condition}}, {{group}} or *.";
            }

            var isLiteral = !PatternSyntax.Token().IsMatch(part) && !names.Contains(part);
            var suggestion = isLiteral ? Spelling.Suggest(part, names) : "";
            var content = names.Length == 0 ? "is empty or absent." : $"holds {Words.List(names)}.{suggestion}";
            return $"{where} {content} Paths are relative to the study file.";
        }
    }
}
