using Polyad.Analyses.Catalog;

namespace Polyad.Cluster.Tests;

public class CohortClusterTests
{
    [Fact]
    public void ACleanedCohortWithContrastsGivesTheEmbeddedBitsOnTwoSilos()
    {
        using var cluster = new TestCluster();
        var folder = cluster.Folder;
        cluster.Add(2);
        var demo = AnalysisCatalog
            .Find("cohort")
            .WriteDemo(
                (path, write) =>
                {
                    using var file = File.Create(folder.Write($"demo/{path}", ""));
                    write(file);
                }
            );
        string[] study =
        [
            "run",
            folder.Write("demo/study.toml", demo),
            "--set",
            "model={ max_rank = 4, starts = 2 }",
            "--set",
            "clean={ bad_channels = \"interpolate\", ica = [\"eye\"] }",
        ];

        PolyadProcess.Run([.. study, "--out", folder["embedded"]]).Succeeded();
        cluster.Run([.. study, "--out", folder["silos"]]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["embedded"]), TensorStudy.Fingerprint(folder["silos"]));
        Assert.Equal(
            File.ReadAllText(folder["embedded/tables/contrasts.csv"]),
            File.ReadAllText(folder["silos/tables/contrasts.csv"])
        );
    }
}
