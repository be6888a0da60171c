using System.Text.RegularExpressions;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Files;

/// <param name="Paths">In natural order.</param>
internal sealed record NamedFiles(string Name, string[] Paths);

/// <summary>
/// Finds files by patterns with *, ?, [a-z], {a,b}, ** for any depth of folders, and {subject} to capture a name.
/// </summary>
internal static partial class FilePattern
{
    private const int DeepestFolder = 12;
    private const string AnyFolders = "(?:[^/]+/)*";

    public static bool Captures(string pattern) => Placeholder().IsMatch(pattern);

    /// <summary>
    /// The files by name, in natural order. Without a placeholder a file's name is its stem. Every pattern must match.
    /// </summary>
    /// <param name="key">The setting that holds the patterns, for messages.</param>
    public static NamedFiles[] Expand(string key, IEnumerable<string> patterns, IFileSource files) =>
        [
            .. patterns
                .SelectMany(pattern => Match(key, pattern, files))
                .DistinctBy(file => Plain(file.Path))
                .OrderBy(file => file.Path, NaturalOrder.Instance)
                .GroupBy(file => file.Name, file => file.Path)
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

    private static (string Path, string Name)[] Match(string key, string pattern, IFileSource files)
    {
        if (Unclear().Match(pattern) is { Success: true } unclear)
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
        var folders = string.Concat(
            parts[..^1].Select(part => part == "**" ? AnyFolders : Translate(part, last: false) + "/")
        );
        var whole = new Regex(
            $"^{folders}{(parts[^1] == "**" ? AnyFolders : "")}{Translate(parts[^1], last: true)}$",
            RegexOptions.CultureInvariant
        );
        (string, string)[] named =
        [
            .. from path in found
            let name = NameOf(Accents.Join(path), whole, pattern)
            where name is not null
            select (path, name),
        ];
        return named.Length > 0 ? named : throw NoMatch(key, pattern, parts, furthest, files);

        void Walk(string folder, int index, int depth)
        {
            var part = parts[index];
            var last = index == parts.Length - 1;
            var entries =
                last && files.Exists(folder + part) ? [new(part, false)]
                : part is "" or "." or ".." ? [new(part, true)]
                : files.List(folder);
            furthest = index > furthest.Part && entries.Count > 0 ? (index, folder) : furthest;
            if (part == "**" && !last)
            {
                Walk(folder, index + 1, depth);
            }

            var matcher = new Regex($"^{Translate(part, last)}$", RegexOptions.CultureInvariant);
            bool Fits(FolderEntry entry) => entry.Name == part || matcher.IsMatch(Accents.Join(entry.Name));
            foreach (
                var entry in entries.Where(entry =>
                    Fits(entry) && (part.StartsWith('.') || !entry.Name.StartsWith('.'))
                )
            )
            {
                if (last && !entry.IsFolder)
                {
                    found.Add(folder + entry.Name);
                }
                else if (entry.IsFolder && (part == "**" ? depth < DeepestFolder : !last))
                {
                    Walk($"{folder}{entry.Name}/", part == "**" ? index : index + 1, part == "**" ? depth + 1 : depth);
                }
            }

            // A folder may be entered without the right to list its parent.
            if (!last && !Token().IsMatch(part) && !entries.Any(Fits))
            {
                Walk($"{folder}{part}/", index + 1, depth);
            }
        }
    }

    /// <summary>Null where a repeated placeholder would stand for two different names.</summary>
    private static string? NameOf(string path, Regex whole, string pattern)
    {
        if (!Captures(pattern))
        {
            return Path.GetFileNameWithoutExtension(
                path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path
            );
        }

        var match = whole.Match(path);
        var words = Placeholder().Matches(pattern).Select(placeholder => placeholder.Groups[1].Value).Distinct();
        return match.Success ? string.Join('_', words.Select(word => match.Groups[word].Value)) : null;
    }

    // Brackets and braces also match themselves, as they are common in the names of folders. Extensions match in any
    // case.
    private static string Translate(string part, bool last)
    {
        // macOS keeps accents apart from their letters, so both patterns and names are compared with them joined.
        part = Accents.Join(part);
        var extension = last ? Extension().Match(part).Value : "";
        var pieces = Token()
            .Split(part[..^extension.Length])
            .Select(
                (piece, index) =>
                    index % 2 == 0
                        ? Regex.Escape(piece)
                        : piece switch
                        {
                            ['*', ..] => "[^/]*",
                            "?" => "[^/]",
                            ['[', .. var set, ']'] => $"(?:{Regex.Escape(piece)}|{Letters(set)})",
                            ['{', .. var word, '}'] when Captures(piece) => $"(?({word})\\k<{word}>|(?<{word}>[^/]+?))",
                            _ =>
                                $"(?:{Regex.Escape(piece)}|{string.Join('|', piece[1..^1].Split(',').Select(Regex.Escape))})",
                        }
            );
        return $"{string.Concat(pieces)}(?i:{Regex.Escape(extension)})";
    }

    private static string Letters(string set) =>
        set.Index()
            .All(letter =>
                letter.Item != '-'
                || (letter.Index > 0 && letter.Index + 1 < set.Length && set[letter.Index - 1] <= set[letter.Index + 1])
            ) && !set.Contains("--", StringComparison.Ordinal)
            ? $"[{set}]"
            : "(?!)";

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
        var suggestion = Token().IsMatch(part) || names.Contains(part) ? "" : Spelling.Suggest(part, names);
        var advice =
            parts[0] is [_, ':'] && !OperatingSystem.IsWindows()
                ? "It starts with a Windows drive. Give the path on this machine."
            : parts[0] == "~" ? "\"~\" is not expanded. Write the whole path."
            : Unknown().Match(pattern) is { Success: true } word
                ? $"{word.Value} is not known: use {{subject}} for a name, or *."
            : names.Length == 0 ? $"{where} is empty or absent. Paths are relative to the study file."
            : $"{where} holds {Words.List(names)}.{suggestion} Paths are relative to the study file.";
        return Refusal.Of($"{key} = \"{pattern}\" matches no file", advice);
    }

    [GeneratedRegex(@"\{(subject|session|seizure)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\{(?!(subject|session|seizure)\})[^{},]*\}")]
    private static partial Regex Unknown();

    [GeneratedRegex(@"\*\{(subject|session|seizure)\}|\{(subject|session|seizure)\}(\*|\{(subject|session|seizure)\})")]
    private static partial Regex Unclear();

    [GeneratedRegex(@"(\*+|\?|\[[0-9A-Za-z-]+\]|\{(?:subject|session|seizure|[^{}]*,[^{}]*)\})")]
    private static partial Regex Token();

    [GeneratedRegex(@"\.[0-9A-Za-z]+$")]
    private static partial Regex Extension();
}
