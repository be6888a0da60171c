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
        // While a silo of that release still gives signs of life, a new one leaves the database alone.
        cluster.Database.Query(
            "INSERT INTO member VALUES ('polyad', '127.0.0.1', 9, 1, 'elder', 'host', 3, 0, NULL, now(), now() + interval '1 hour')"
        );
        cluster.Start().Process.Wait().Refused("elder", "Stop all silos");
        Assert.Equal(1, cluster.Database.Query("SELECT max(version) FROM polyad_schema"));
        cluster.Database.Query("DELETE FROM member WHERE silo_name = 'elder'");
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

    /// <summary>This fixture is a database of version 2 and its bucket's objects, with a finished job.</summary>
    [Fact]
    public void ADatabaseWithItsBucketOpens()
    {
        using var cluster = new TestCluster { Bucket = new() };
        var folder = cluster.Folder;
        Fixture.Unpack("format-2-cluster", folder);
        cluster.Database.Query(File.ReadAllText(folder["database.sql"]));
        cluster.Bucket.Restore(folder["bucket"]);
        cluster.Add(1);

        cluster.Run("results", Assert.Single(cluster.Jobs()), "--out", folder["old"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["finished"]), TensorStudy.Fingerprint(folder["old"]));

        var again = cluster.Run("run", folder["study.toml"], "--set", "output.tensors=true", "--out", folder["new"]);
        Assert.DoesNotContain("Uploading", again.Succeeded().Error);
        Assert.Equal(TensorStudy.Fingerprint(folder["finished"]), TensorStudy.Fingerprint(folder["new"]));
    }
}
