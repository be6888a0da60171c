using Polyad.Numerics;

namespace Polyad.Formats;

/// <summary>Messages that every reader gives in the same words.</summary>
internal static class FileErrors
{
    private const int LongestQuote = 60;
    private const int MostListed = 12;

    public static InputException Damaged(string path, params FormattableString[] cause) =>
        new($"{path}: {Join(cause)}. The file is damaged or incomplete: copy or export it again.");

    public static InputException Refused(string path, params FormattableString[] causeAndRemedy) =>
        new($"{path}: {Join(causeAndRemedy)}");

    /// <summary>Text from a file, short and on one line.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? '?' : letter));
        return text.Length > LongestQuote ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names.Where(name => name.Length > 0).DefaultIfEmpty("none")];
        var shown = string.Join(", ", all.Take(MostListed).Select(name => Quote(name)[1..^1]));
        return all.Length > MostListed
            ? FormattableString.Invariant($"{shown} and {all.Length - MostListed} more")
            : shown;
    }

    /// <summary>The parts of a message, with spaces between them and numbers that ignore the locale.</summary>
    private static string Join(IEnumerable<FormattableString> parts) =>
        string.Join(' ', parts.Select(FormattableString.Invariant));
}
