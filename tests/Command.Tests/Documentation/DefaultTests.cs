using System.Text.RegularExpressions;
using Polyad.Analyses.Catalog;
using Polyad.Studies;

namespace Polyad.Command.Tests.Documentation;

/// <summary>
/// A setting's default stands only in the generated reference, where it cannot go stale. Prose is not parsed: what is
/// looked for is a key with the word "default" and a value, or a key in a table that has a column of defaults.
/// </summary>
public partial class DefaultTests
{
    private const string Reference = "study-file.md";

    // It has to say what a default was in an earlier release.
    private const string Upgrading = "upgrading.md";

    private static readonly HashSet<string> Keys =
    [
        .. AnalysisCatalog
            .All.SelectMany(analysis => SettingPath.AllOf(analysis.StudyType))
            .Where(path => !path.Last.IsTable)
            .SelectMany(path => new[] { path.Key, path.Last.Key }),
    ];

    public static TheoryData<string> Pages =>
        [.. ManualPage.Names.Where(name => Path.GetFileName(name) is not (Reference or Upgrading))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void NoPageRepeatsADefault(string name) => Assert.Empty(DefaultsIn(new ManualPage(name).Text));

    [Theory]
    [InlineData("`transform.band` defaults\nto `[4, 8]`.", true)]
    [InlineData("There are 5 `clusters` by default.", true)]
    [InlineData("By default `precision = \"single\"`.", true)]
    [InlineData("| key | default |\n| --- | --- |\n| `max_rank` | 8 |", true)]
    [InlineData("| flag | default |\n| --- | --- |\n| `--port` | 30000 |", false)]
    [InlineData("Remove `model.rank` to get its default. Ranks run from 1.", false)]
    [InlineData("Set `model.rank` to 4.", false)]
    public void OnlyAKeyWithItsDefaultIsNoticed(string text, bool noticed) =>
        Assert.Equal(noticed, DefaultsIn(text).Any());

    private static IEnumerable<string> DefaultsIn(string page)
    {
        var rows = TableOfDefaults().Matches(page).SelectMany(table => table.Groups["key"].Captures);
        var sentences = SentenceEnd()
            .Split(page)
            .Where(sentence => sentence.Contains("default", StringComparison.OrdinalIgnoreCase))
            .Where(sentence => Value().IsMatch(sentence));
        return rows.Select(cell => cell.Value).Concat(sentences).Where(NamesAKey);
    }

    private static bool NamesAKey(string text) => Code().Matches(text).Any(code => Keys.Contains(code.Groups[1].Value));

    [GeneratedRegex(@"^\|.*\| default \|.*(\n\|(?<key>[^|]*)\|.*)+", RegexOptions.Multiline)]
    private static partial Regex TableOfDefaults();

    [GeneratedRegex(@"\.\s|\n\n|\|\n")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(@"\d|""|\b(true|false)\b")]
    private static partial Regex Value();

    [GeneratedRegex(@"`([a-z_.]+)(`| =)")]
    private static partial Regex Code();
}
