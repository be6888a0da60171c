using Polyad.Silo.Buckets;

namespace Polyad.Cluster.Tests;

/// <summary>Silos that share only PostgreSQL and a bucket.</summary>
public class BucketTests
{
    private const string CacheMetric = "polyad_cache_bytes";

    /// <summary>The input of 18 MB goes in three parts, and neither it nor three of its tensors fit a cache.</summary>
    [Fact]
    public void FullCachesAndDamagedObjectsCostNoBits()
    {
        using var cluster = new TestCluster { Bucket = new() };
        var folder = cluster.Folder;
        var study = TensorStudy.Write(folder, sweeps: 20, times: 1000);
        PolyadProcess.Run("run", study, "--out", folder["embedded"]).Succeeded();
        var expected = TensorStudy.Fingerprint(folder["embedded"]);
        cluster.Add(2, "--cache-size", "4");

        cluster.Run("run", study, "--out", folder["first"]).Succeeded();
        Assert.Equal(expected, TensorStudy.Fingerprint(folder["first"]));
        Assert.All(cluster.Silos, silo => Assert.InRange(silo.Metric(CacheMetric), 1, 4e6));
        Assert.InRange(BytesIn(folder["cache"]), 1, 2 * 4e6);
        var input = Assert.Single(cluster.Bucket.Objects("i"));
        Assert.True(new FileInfo(input).Length > 2 * Bucket.PartBytes);
        Assert.Equal(File.ReadAllBytes(folder["study.npy"]), File.ReadAllBytes(input));
        Assert.Empty(cluster.Bucket.Objects("r"));
        Assert.NotNull(cluster.Database.Query("SELECT 1 FROM store_file WHERE key LIKE 'r%' AND content IS NOT NULL"));

        // Every second object is spoilt and the rest are lost, the input is cut short, and the caches are emptied.
        foreach (var (index, path) in cluster.Bucket.Objects("o").Index())
        {
            File.WriteAllBytes(path, new byte[index % 2 * new FileInfo(path).Length]);
        }

        File.WriteAllText(input, "damaged");
        Array.ForEach(CachedFiles(folder["cache"]), File.Delete);
        var again = cluster.Run("run", study, "--set", "output.tensors=true", "--out", folder["second"]).Succeeded();
        Assert.Contains("Uploading", again.Error);
        Assert.Equal(expected, TensorStudy.Fingerprint(folder["second"]));

        foreach (var job in cluster.Jobs())
        {
            cluster.Run("delete", job).Succeeded();
        }

        Assert.Empty(cluster.Bucket.Objects());
        Assert.Null(cluster.Database.Query("SELECT 1 FROM store_file UNION SELECT 1 FROM store_use"));
    }

    [Fact]
    public void ASiloWithoutKeysOrWithAnotherBucketSaysSo()
    {
        using var cluster = new TestCluster { Bucket = new() };
        cluster.OtherStore = "s3://absent/store";
        cluster.Start().Process.Wait().Refused("s3://absent/store", "NoSuchBucket");

        string[] silo = ["silo", "--database", cluster.Database.Connection(), .. Ports.Flags()];
        Dictionary<string, string> wrong = new(PrivateBucket.Variables) { ["AWS_ACCESS_KEY_ID"] = "another" };
        PolyadProcess
            .RunWith(wrong, [.. silo, "--store", PrivateBucket.Address, "--store-endpoint", cluster.Bucket.Endpoint])
            .Refused(PrivateBucket.Address, "InvalidAccessKeyId");
        PolyadProcess.Run([.. silo, "--store", cluster.Folder["store"], "--cache", "x"]).Refused("--cache", "folder");
        PolyadProcess.Run([.. silo, "--store", "https://localhost/store"]).Refused("--store-endpoint");
    }

    [Fact]
    public void AStoresFlagsAndVariablesAreCheckedByName()
    {
        string[] silo = ["silo", "--database", "unused", "--store", PrivateBucket.Address];
        (string Flag, string Variable)[] settings =
        [
            ("--store-endpoint", "POLYAD_STORE_ENDPOINT"),
            ("--cache-size", "POLYAD_CACHE_SIZE"),
            ("--store-limit", "POLYAD_STORE_LIMIT"),
            ("--retain-days", "POLYAD_RETAIN_DAYS"),
        ];
        foreach (var (flag, variable) in settings)
        {
            PolyadProcess.Run([.. silo, flag, "0"]).Refused(flag);
            PolyadProcess.RunWith(new() { [variable] = "much" }, silo).Refused(variable);
        }
    }

    private static string[] CachedFiles(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetFileName(path) != "lock"),
        ];

    private static long BytesIn(string folder) => CachedFiles(folder).Sum(path => new FileInfo(path).Length);
}

/// <summary>In a class of its own, as it mostly waits.</summary>
public class BucketOutageTests
{
    private const int Sweeps = 1000;
    private const string SweepsMetric = "polyad_sweeps_total";

    [Fact]
    public void JobsOutliveTheBucketBeingAwayForAMinute()
    {
        using var cluster = new TestCluster { Bucket = new(), LinkDelay = TimeSpan.FromMilliseconds(60) };
        var folder = cluster.Folder;

        // Its checkpoints are too large for the database, so they too need the bucket.
        string[] rank = ["--set", "model.rank=24"];
        var study = TensorStudy.Write(folder, Sweeps, subjects: 2, times: 400);
        PolyadProcess.Run(["run", study, .. rank, "--out", folder["embedded"]]).Succeeded();
        cluster.Add(2);
        var running = cluster.Detach(study, rank);
        cluster.WaitUntil(() => cluster.Total(SweepsMetric) > 0, "the fit runs");

        cluster.Bucket.Stop();
        var back = DateTime.UtcNow.AddMinutes(1);
        cluster.WaitUntil(() => cluster.Total("polyad_store_healthy") == 0, "the bucket is missed");
        cluster.WaitUntil(() => cluster.Logs.Contains("could not be saved"), "a checkpoint is left out");
        var sweeps = cluster.Total(SweepsMetric);
        cluster.WaitUntil(() => cluster.Total(SweepsMetric) > sweeps, "the fit goes on");
        Assert.All(cluster.Silos, silo => Assert.True(silo.IsReady()));

        var other = TensorStudy.Write(folder, sweeps: 5, subjects: 3, name: "other");
        using var uploading = new PolyadProcess([
            "run",
            other,
            "--out",
            folder["other"],
            "--cluster",
            cluster.Gateways,
        ]);

        // The fit now ends, and cannot record its result.
        cluster.LinkDelay = null;
        cluster.WaitUntil(
            () => cluster.WaitingOf(running)?.Contains(PrivateBucket.Address) == true,
            "the job says why"
        );
        cluster.WaitUntil(() => DateTime.UtcNow > back, "a minute has passed");
        cluster.Bucket.Start();

        uploading.Wait().Succeeded();
        cluster.Run("results", running, "--out", folder["cluster"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["embedded"]), TensorStudy.Fingerprint(folder["cluster"]));
        Assert.Equal(2, cluster.Total("polyad_store_healthy"));
    }
}
