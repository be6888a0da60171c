using Polyad.Numerics;

namespace Polyad.Formats;

/// <summary>Messages that every reader gives in the same words.</summary>
internal static class FileErrors
{
    public static InputException Damaged(string path, FormattableString cause) =>
        new(
            $"{path}: {FormattableString.Invariant(cause)}. The file is damaged or incomplete: copy or export it again."
        );

    public static InputException Refused(string path, FormattableString causeAndRemedy) =>
        new($"{path}: {FormattableString.Invariant(causeAndRemedy)}");

    /// <summary>Text from a file, short and on one line.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter))}{(text.Length > 60 ? "..." : "")}\"";

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names.Where(name => name.Length > 0).DefaultIfEmpty("none")];
        var shown = string.Join(", ", all.Take(12).Select(name => Quote(name)[1..^1]));
        return all.Length > 12 ? FormattableString.Invariant($"{shown} and {all.Length - 12} more") : shown;
    }
}
