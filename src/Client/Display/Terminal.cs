using System.Text;
using System.Text.Json;

namespace Polyad.Client.Display;

/// <summary>
/// Answers go to standard output; progress, warnings and errors to standard error. Users' text cannot steer the
/// terminal.
/// </summary>
internal static class Terminal
{
    /// <summary>
    /// A redirected answer, such as a study file, must not depend on the locale, and Windows's code pages lack most
    /// letters.
    /// </summary>
    public static void UseUtf8()
    {
        if (OperatingSystem.IsWindows() || Console.IsOutputRedirected)
        {
            // On Windows the code page belongs to the console, which outlives this process.
            var before = Console.OutputEncoding;
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.OutputEncoding = before;
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }
    }

    public static void Answer(string line) => Console.Out.WriteLine(Printable(line));

    public static void Note(string line) => Console.Error.WriteLine(Printable(line));

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Note("warning: " + warning);
        }
    }

    public static void Error(string message) => Note("error: " + message);

    /// <summary>Rows of text in aligned columns.</summary>
    public static void Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. Enumerable.Range(0, rows[0].Length).Select(column => rows.Max(row => row[column].Length))];
        foreach (var row in rows)
        {
            Answer(string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
        }
    }

    public static void Json(Action<Utf8JsonWriter> write)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true }))
        {
            write(json);
        }

        output.WriteByte((byte)'\n');
    }

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    public static string Bytes(long count) =>
        count switch
        {
            < 1_000_000 => FormattableString.Invariant($"{Math.Ceiling(count / 1e3):0} kB"),
            < 1_000_000_000 => FormattableString.Invariant($"{count / 1e6:0.#} MB"),
            _ => FormattableString.Invariant($"{count / 1e9:0.#} GB"),
        };

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 90 => FormattableString.Invariant($"{Math.Ceiling(time.TotalSeconds):0} s"),
            < 5400 => FormattableString.Invariant($"{time.TotalMinutes:0} min"),
            _ => FormattableString.Invariant($"{time.TotalHours:0.#} h"),
        };

    private static string Printable(string text) =>
        string.Concat(
            text.Replace("\r\n", "\n").Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter)
        );
}
