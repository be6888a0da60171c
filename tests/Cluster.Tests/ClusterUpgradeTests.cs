using Polyad.Analyses.Results;

namespace Polyad.Cluster.Tests;

/// <summary>
/// The fixture is a database and a store of format 1, with a finished job and one whose silo was killed after a
/// checkpoint.
/// </summary>
public class ClusterUpgradeTests
{
    private const string Finished = "882f95242a2d";
    private const string Unfinished = "e4a4f62f4be3";
    private const int Sweeps = 20_000;

    [Fact]
    public void AnEarlierReleasesDatabaseAndStoreOpenAndResume()
    {
        using var cluster = new TestCluster();
        var folder = cluster.Folder;
        Fixture.Unpack("format-1-cluster", folder);
        cluster.Database.Query(File.ReadAllText(folder["database.sql"]));
        cluster.Add(1);

        cluster.Run("results", Unfinished, "--out", folder["resumed"]).Succeeded();
        Assert.Equal(Sweeps, (int)TensorStudy.Summary(folder["resumed"])["iterations"]!);
        var sweeps = cluster.Total("polyad_sweeps_total");
        Assert.InRange(sweeps, 1, Sweeps - 1);

        Assert.Contains("Another release", cluster.Run("results", Finished, "--out", folder["old"]).Succeeded().Error);
        Assert.Equal(TensorStudy.Fingerprint(folder["finished"]), TensorStudy.Fingerprint(folder["old"]));
        Assert.Contains(Finished, cluster.Run("run", folder["study.toml"], "--out", folder["new"]).Succeeded().Error);
        Assert.Equal(Summary.Version, (string)TensorStudy.Summary(folder["new"])["version"]!);
        Assert.Equal(TensorStudy.Fingerprint(folder["finished"]), TensorStudy.Fingerprint(folder["new"]));
        Assert.Equal(sweeps, cluster.Total("polyad_sweeps_total"));

        cluster.Run("run", folder["study.toml"], "--out", folder["new"], "--recompute").Succeeded();
        cluster.WaitUntil(
            () => cluster.Total("polyad_sweeps_total") == sweeps + 50,
            "the fit has run again",
            seconds: 10
        );
    }
}
