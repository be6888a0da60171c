using Polyad.Inputs.Recordings;
using Polyad.Reports;

namespace Polyad.Analyses.Results;

/// <summary>
/// The part of every report that says which channels were taken from the recordings, and which were not.
/// </summary>
internal static class ChannelSection
{
    private const int MostSubjectsNamed = 6;

    public static void Write(ChannelUse[] uses, Report report)
    {
        if (uses.Length == 0)
        {
            return;
        }

        var section = report.Section(
            "Recorded channels",
            "This is what was taken from the files, before any cleaning. If a kind is wrong, correct it in input.kinds."
        );

        // The cells of a sweep are planned in any order.
        foreach (
            var use in uses.OrderBy(use => use.Subjects[0], Inputs.Files.NaturalOrder.Instance)
                .ThenBy(use => string.Join(' ', use.Pairs.Concat(use.Used)), StringComparer.Ordinal)
        )
        {
            var whose = uses.Length > 1 ? $"{Words.List(use.Subjects, MostSubjectsNamed)}, " : "";
            foreach (var (verdict, channels) in use.Rows())
            {
                var heading = whose.Length > 0 ? whose + verdict : Words.Capitalized(verdict);
                section.Text($"{heading} ({Words.Number(channels.Length)}): {string.Join(", ", channels)}");
            }
        }
    }
}
