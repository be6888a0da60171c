using Polyad.Formats.Text;

namespace Polyad.Analyses.Framework;

/// <summary>What the analyses' demos have in common.</summary>
internal static class Demos
{
    /// <summary>The contacts of depth electrodes, shaft by shaft: LA1, LA2, ...</summary>
    public static string[] Contacts(string[] shafts, int count) =>
        [
            .. shafts.SelectMany(shaft =>
                Enumerable.Range(1, count).Select(contact => FormattableString.Invariant($"{shaft}{contact}"))
            ),
        ];

    public static Action<Stream> Table(string[] columns, IEnumerable<object?[]> rows) =>
        stream =>
        {
            using var table = new CsvWriter(stream, columns);
            foreach (var row in rows)
            {
                table.WriteRow(row);
            }
        };
}
