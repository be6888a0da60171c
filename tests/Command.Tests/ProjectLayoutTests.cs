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

    [Theory]
    [MemberData(nameof(Projects))]
    public void NoFoldersDependOnEachOther(string project)
    {
        var folders = Files(project).GroupBy(file => file.Folder).ToArray();
        var uses = folders.ToDictionary(folder => folder.Key, folder => FoldersUsed(folder, folders));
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

    /// <summary>
    /// A file uses a folder when it imports a namespace that is that folder's alone. A namespace that is the file's
    /// own, encloses it or is shared by several folders tells nothing, so there it counts what the file names.
    /// </summary>
    private static HashSet<string> FoldersUsed(
        IGrouping<string, SourceFile> folder,
        IGrouping<string, SourceFile>[] folders
    )
    {
        return [.. folders.Where(other => other.Key != folder.Key && other.Any(IsUsed)).Select(other => other.Key)];

        bool IsUsed(SourceFile used)
        {
            if (folders.Count(other => other.Any(file => file.Namespace == used.Namespace)) > 1)
            {
                return folder.Any(file => file.Sees(used) && (file.NamesTypeOf(used) || file.CallsExtensionOf(used)));
            }

            return folder.Any(file => file.Imports(used) || (file.Sees(used) && file.NamesTypeOf(used)));
        }
    }

    private static IEnumerable<SourceFile> Files(string project) =>
        from path in Directory.EnumerateFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories)
        where !path.Split(Path.DirectorySeparatorChar).Contains("obj")
        let code = CommentOrText().Replace(File.ReadAllText(path), "")
        let space = Namespace().Match(code)
        where space.Success
        select new SourceFile(Path.GetRelativePath(Source, Path.GetDirectoryName(path)!), space.Groups[1].Value, code);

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

    [GeneratedRegex(@"(\w+)(?:<[\w, ]+>)?\(\s*this ")]
    private static partial Regex Extension();

    private sealed record SourceFile(string Folder, string Namespace, string Code)
    {
        private readonly string[] types = [.. Declaration().Matches(Code).Select(match => match.Groups[1].Value)];
        private readonly string[] extensions = [.. Extension().Matches(Code).Select(match => match.Groups[1].Value)];
        private readonly HashSet<string> names = [.. Name().Matches(Code).Select(match => match.Value)];

        public bool Imports(SourceFile other) => Code.Contains($"using {other.Namespace};", StringComparison.Ordinal);

        public bool Sees(SourceFile other) =>
            Imports(other) || $"{Namespace}.".StartsWith($"{other.Namespace}.", StringComparison.Ordinal);

        public bool NamesTypeOf(SourceFile other) => names.Overlaps(other.types);

        public bool CallsExtensionOf(SourceFile other) =>
            other.extensions.Any(method => Regex.IsMatch(Code, $@"\.{method}[(<]"));
    }
}
