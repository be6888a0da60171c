using System.Text.RegularExpressions;
using Polyad.Analyses.Catalog;
using Polyad.Client.Commands;
using Polyad.Studies;

namespace Polyad.Command.Tests.Documentation;

/// <summary>Whatever a page names is there: commands and their flags, settings, files and sections.</summary>
public partial class PageTests
{
    public static TheoryData<string> Pages => [.. ManualPage.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryCommandParses(string name) =>
        Assert.All(
            CommandLine().Matches(new ManualPage(name).Text.Replace("\\\n", " ", StringComparison.Ordinal)),
            command => Assert.Empty(CommandList.Create().Parse(command.Groups[1].Value).Errors)
        );

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkAndPathLeadsSomewhere(string name)
    {
        var page = new ManualPage(name);
        Assert.All(RepositoryPath().Matches(page.Text), path =>
            Assert.True(Path.Exists(Path.Combine(Prerequisite.Repository, path.Value)))
        );
        Assert.All(Link().Matches(page.Text), link =>
        {
            var file = link.Groups["file"].Value;
            var anchor = link.Groups["anchor"];
            Assert.True(Path.Exists(Path.Combine(page.Folder, file)));
            if (anchor.Success)
            {
                Assert.Contains(
                    anchor.Value,
                    (file.Length == 0 ? page : new ManualPage(Path.Combine(page.Folder, file))).Anchors
                );
            }
        });
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EverySettingBelongsToAnAnalysis(string name) =>
        Assert.All(Setting().Matches(new ManualPage(name).Text), setting => Assert.True(IsSetting(setting.Value)));

    [Fact]
    public void AMisspeltSettingWouldBeNoticed() => Assert.False(IsSetting("model.rnak"));

    [Fact]
    public void TheReadmeLinksEveryPage() =>
        Assert.All(ManualPage.Names.Where(name => name != "README.md"), name =>
            Assert.Contains($"]({name.Replace('\\', '/')})", new ManualPage("README.md").Text)
        );

    [Fact]
    public void EveryExampleIsListed() =>
        Assert.All(Directory.GetFiles(Path.Combine(Prerequisite.Repository, "examples"), "*.toml"), path =>
            Assert.Contains($"`{Path.GetFileName(path)}`", new ManualPage("examples/README.md").Text)
        );

    // Only a key that exists can be removed.
    private static bool IsSetting(string key) =>
        AnalysisCatalog.All.Any(analysis =>
            Record.Exception(() =>
                AnalysisCatalog.Parse($"analysis = '{analysis.Name}'\n{analysis.Starter}", "study.toml", [key + "="])
            )
                is null
        );

    [GeneratedRegex(@"^(?:\$ )?polyad ([^#>|&\n]*)", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<![\w/.])(examples|deploy|benchmarks|scripts|src|tests)/[\w./-]*\w(?![\w./-]*[*{<])")]
    private static partial Regex RepositoryPath();

    [GeneratedRegex(
        @"(?<=`|--set ""?)(input|preprocess|epochs|transform|model|simulate|stimulus|stability|validation|output)\.(?!csv\b)[a-z_]+"
    )]
    private static partial Regex Setting();
}
