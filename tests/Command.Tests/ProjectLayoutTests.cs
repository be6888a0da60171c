using System.Xml.Linq;

namespace Polyad.Command.Tests;

public class ProjectLayoutTests
{
    private static readonly string[][] Floors =
    [
        ["Numerics"],
        ["Signals"],
        ["Formats", "Reports", "Grains.Interfaces"],
        ["Analyses"],
        ["Grains"],
        ["Silo"],
        ["Client"],
    ];

    [Fact]
    public void AProjectReferencesOnlyFloorsBelowIt()
    {
        var projects = Directory
            .GetDirectories(Path.Combine(Prerequisite.Repository, "src"))
            .Select(Path.GetFileName)
            .ToArray();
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

    [Theory]
    [InlineData("Numerics")]
    [InlineData("Signals")]
    [InlineData("Formats")]
    [InlineData("Reports")]
    [InlineData("Analyses")]
    public void TheLowerFloorsKnowNothingOfOrleans(string project) =>
        Assert.DoesNotContain(References(project, "PackageReference"), package =>
            package.Contains("Orleans", StringComparison.Ordinal)
        );

    private static int FloorOf(string project) => Array.FindIndex(Floors, floor => floor.Contains(project));

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument
            .Load(Path.Combine(Prerequisite.Repository, "src", project, project + ".csproj"))
            .Descendants(kind)
            .Select(reference => (string)reference.Attribute("Include")!);
}
