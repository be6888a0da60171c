using System.Text.RegularExpressions;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

/// <summary>The templates, the examples and the reference all follow the settings as they are now.</summary>
public partial class PublishedStudyTests
{
    private static readonly string Examples = Path.Combine(Prerequisite.Repository, "examples");

    public static TheoryData<string> Analyses =>
        [new ToyAnalysis().Name, .. AnalysisCatalog.All.Select(analysis => analysis.Name)];

    public static TheoryData<string> ExampleFiles =>
        [
            .. Directory
                .GetFiles(Examples, "*.toml", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Examples, path))
                .Order(StringComparer.Ordinal),
        ];

    [Theory]
    [MemberData(nameof(Analyses))]
    public void ATemplateIsItsStarterAndLacksOnlyFiles(string name)
    {
        var analysis = AnalysisCatalog.Find(name);
        var template = AnalysisCatalog.Parse(StudyTemplate.For(analysis), "study.toml", []);
        Assert.Equal(
            AnalysisCatalog.Parse($"analysis = '{name}'\n{analysis.Starter}", "starter", []).ToToml(),
            template.ToToml()
        );
        Assert.Equal(template.ToToml(), AnalysisCatalog.Parse(template.ToToml(), "resolved.toml", []).ToToml());

        using var empty = new ScratchFolder();
        if (Record.Exception(() => template.Plan(new DiskFiles(empty.Root))) is { } error)
        {
            Assert.Contains("input.files", Assert.IsType<InputException>(error).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Analyses))]
    public void EveryValueThatATemplateShowsIsAllowed(string name)
    {
        var analysis = AnalysisCatalog.Find(name);
        var uncommented = CommentedKey().Replace(StudyTemplate.For(analysis), "$1");
        Assert.NotNull(AnalysisCatalog.Parse(uncommented, "study.toml", []).Sweep);
    }

    [Theory]
    [MemberData(nameof(ExampleFiles))]
    public void AnExamplePassesPlanning(string name)
    {
        var path = Path.Combine(Examples, name);
        var document = AnalysisCatalog.Parse(File.ReadAllText(path), name, []);
        if (document.ToToml().Contains("shared/data", StringComparison.Ordinal))
        {
            Prerequisite.SharedData();
        }

        var plan = document.Plan(new DiskFiles(Path.GetDirectoryName(path)!));
        Assert.NotEmpty(plan.Tasks);
        Assert.DoesNotContain(plan.Warnings, warning => warning.Contains("will fail", StringComparison.Ordinal));
    }

    [Fact]
    public void TheReferenceIsCurrent()
    {
        const string Marker = "<!-- Generated from the settings. -->\n";
        var path = Path.Combine(Prerequisite.Repository, "docs", "study-file.md");
        var page = File.ReadAllText(path).ReplaceLineEndings("\n");
        var current =
            page[..(page.IndexOf(Marker, StringComparison.Ordinal) + Marker.Length)]
            + StudyReference.Of(AnalysisCatalog.All);
        if (Environment.GetEnvironmentVariable("POLYAD_UPDATE_DOCS") is not null)
        {
            File.WriteAllText(path, page = current);
        }

        Assert.True(page == current, "docs/study-file.md is out of date. Run this test with POLYAD_UPDATE_DOCS=1.");
    }

    [GeneratedRegex(@"^# (\[[a-z_.]+\]$|[a-z_0-9]+ = (?!\.\.\.))", RegexOptions.Multiline)]
    private static partial Regex CommentedKey();
}
