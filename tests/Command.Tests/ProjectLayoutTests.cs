using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Polyad.Command.Tests;

public partial class ProjectLayoutTests
{
    private static readonly string Source = Path.Combine(Prerequisite.Repository, "src");

    private static readonly string[][] Floors =
    [
        ["Numerics"],
        ["Signals"],
        ["Formats", "Reports", "Grains.Interfaces"],
        ["Tasks", "Studies"],
        ["Inputs"],
        ["Analyses", "Grains"],
        ["Silo"],
        ["Client"],
    ];

    public static TheoryData<string> Projects => [.. Floors.SelectMany(floor => floor)];

    [Fact]
    public void AProjectReferencesOnlyFloorsBelowIt()
    {
        var projects = Directory.GetDirectories(Source).Select(Path.GetFileName).ToArray();
        Assert.Equal(Floors.SelectMany(floor => floor).Order(), projects.Order());
        Assert.All(projects, project =>
            Assert.All(References(project!, "ProjectReference"), reference =>
                Assert.True(
                    FloorOf(Path.GetFileNameWithoutExtension(reference)) < FloorOf(project!),
                    $"{project} references {reference}"
                )
            )
        );
    }

    [Fact]
    public void GrainsKnowTasksButNoAnalysisAndNoKindOfStore()
    {
        Assert.Equal(
            ["Grains.Interfaces", "Tasks"],
            References("Grains", "ProjectReference").Select(Path.GetFileNameWithoutExtension).Order()
        );
        Assert.All(Files("Grains"), file =>
            Assert.DoesNotMatch(@"\b(StoreFolder|File|Directory|FileStream)\b[.( ]", file.Code)
        );
    }

    [Theory]
    [InlineData("Numerics")]
    [InlineData("Signals")]
    [InlineData("Formats")]
    [InlineData("Reports")]
    [InlineData("Tasks")]
    [InlineData("Studies")]
    [InlineData("Inputs")]
    [InlineData("Analyses")]
    public void TheLowerFloorsKnowNothingOfOrleans(string project) =>
        Assert.DoesNotContain(References(project, "PackageReference"), package =>
            package.Contains("Orleans", StringComparison.Ordinal)
        );

    /// <summary>A namespace uses another when it imports it, or names a type of one that encloses it.</summary>
    [Theory]
    [MemberData(nameof(Projects))]
    public void NoFoldersDependOnEachOther(string project)
    {
        var folders = Files(project).ToLookup(file => file.Namespace, file => file.Code);
        var uses = folders.ToDictionary(
            folder => folder.Key,
            folder =>
                folders
                    .Where(other => other.Key != folder.Key && folder.Any(code => Uses(folder.Key, code, other)))
                    .Select(other => other.Key)
                    .ToHashSet()
        );
        while (uses.Keys.FirstOrDefault(IsOutsideCycles) is { } free)
        {
            uses.Remove(free);
        }

        Assert.True(
            uses.Count == 0,
            string.Join(
                '\n',
                uses.Select(folder => $"{folder.Key} uses {string.Join(", ", folder.Value.Where(uses.ContainsKey))}")
            )
        );

        bool IsOutsideCycles(string folder) =>
            !uses[folder].Any(uses.ContainsKey) || !uses.Values.Any(used => used.Contains(folder));
    }

    private static bool Uses(string space, string code, IGrouping<string, string> other)
    {
        if (!space.StartsWith(other.Key + ".", StringComparison.Ordinal))
        {
            return code.Contains($"using {other.Key};", StringComparison.Ordinal);
        }

        var types = other.SelectMany(text => Declaration().Matches(text)).Select(match => match.Groups[1].Value);
        return types.Intersect(Name().Matches(code).Select(match => match.Value)).Any();
    }

    private static IEnumerable<(string Namespace, string Code)> Files(string project) =>
        from path in Directory.EnumerateFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories)
        where !path.Split(Path.DirectorySeparatorChar).Contains("obj")
        let code = CommentOrText().Replace(File.ReadAllText(path), "")
        let space = Namespace().Match(code)
        where space.Success
        select (space.Groups[1].Value, code);

    private static int FloorOf(string project) => Array.FindIndex(Floors, floor => floor.Contains(project));

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument
            .Load(Path.Combine(Source, project, project + ".csproj"))
            .Descendants(kind)
            .Select(reference => (string)reference.Attribute("Include")!);

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:internal|public) (?:\w+ )*?(?:class|record struct|record|struct|interface|enum) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*")]
    private static partial Regex Name();

    [GeneratedRegex("""//.*|"[^"{\n]*"[^\n]""")]
    private static partial Regex CommentOrText();
}
