using System.Globalization;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;

namespace Polyad.Formats.BrainVision;

/// <summary>
/// A header or marker file: "[section]" lines, each followed by "key=value" lines. Letter case does not matter.
/// </summary>
internal sealed class BrainVisionText
{
    private readonly OrderedDictionary<(string Section, string Key), string> entries = [];

    public BrainVisionText(IFileSource files, string path, long limit)
    {
        var text = TextFile.Read(files, path, limit, anyCodePage: true);
        var section = "";
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var line = text.AsSpan(range).Trim();
            if (line is ['[', .. var name, ']'])
            {
                section = name.ToString().ToUpperInvariant();
            }
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and var split)
            {
                // Merged marker files repeat their numbers, and no marker may be lost for that.
                var key =
                    section == "MARKER INFOS"
                        ? entries.Count.ToString(CultureInfo.InvariantCulture)
                        : line[..split].TrimEnd().ToString();
                entries.TryAdd((section, key.ToUpperInvariant()), line[(split + 1)..].TrimStart().ToString());
                Limits.Check(path, entries.Count, Limits.Events, "entries");
            }
        }
    }

    /// <summary>Empty if it is absent.</summary>
    public string this[string section, string key] =>
        entries.GetValueOrDefault((section.ToUpperInvariant(), key.ToUpperInvariant()), "");

    public double Number(string section, string key) => HeaderNumber.Parse(this[section, key]);

    /// <summary>Splits at commas; one inside a field is written as \1.</summary>
    public static string[] Fields(string value) =>
        [.. value.Split(',').Select(field => field.Replace(@"\1", ",", StringComparison.Ordinal).Trim())];

    public IEnumerable<string> Values(string section) =>
        entries
            .Where(entry => entry.Key.Section.Equals(section, StringComparison.OrdinalIgnoreCase))
            .Select(entry => entry.Value);
}
