using System.Text.Json.Nodes;
using Polyad.Silo.Gateways;

namespace Polyad.Cluster.Tests;

/// <summary>Two healthy silos, started for the first test that needs them.</summary>
public sealed class HealthyCluster : IDisposable
{
    private TestCluster? cluster;

    internal TestCluster Get()
    {
        if (cluster is null)
        {
            cluster = new TestCluster { LinkDelay = TimeSpan.Zero };
            cluster.Join(cluster.Start("--memory", "300"), cluster.Start("--memory", "300", "--dashboard"));
        }

        return cluster;
    }

    public void Dispose() => cluster?.Dispose();
}

public sealed class JobTests(HealthyCluster healthy) : IClassFixture<HealthyCluster>, IDisposable
{
    private const int Endless = TestCluster.Endless;

    private readonly TestCluster cluster = healthy.Get();
    private readonly ScratchFolder folder = new();

    public void Dispose()
    {
        cluster.LinkDelay = TimeSpan.Zero;
        folder.Dispose();
    }

    [Fact]
    public void JobsShareSilosAndInputsUntilDeleted()
    {
        cluster.LinkDelay = TimeSpan.FromMilliseconds(10);
        var study = TensorStudy.Write(folder, 20, subjects: 7);
        var endless = cluster.Detach(study, "--set", $"model.max_iterations={Endless}");
        Assert.Equal(endless, cluster.Detach(study, "--set", $"model.max_iterations={Endless}"));

        var beside = cluster.Run("run", study, "--out", folder["results"]).Succeeded();
        Assert.DoesNotContain("Uploading", beside.Error);
        Assert.Equal("running", cluster.StatusOf(endless));
        cluster.Run("cancel", endless[..8]).Succeeded();
        Assert.Equal("cancelled", cluster.StatusOf(endless));
        cluster.WaitUntil(() => cluster.Total("polyad_resident_blocks") == 0, "the cancelled job's blocks are gone");

        var finished = cluster.Detach(study);
        var input = Stored(TensorStudy.Summary(folder["results"]));
        cluster.Run("delete", endless).Succeeded();
        var listed = JsonNode
            .Parse(cluster.Run("jobs", "--json").Output)!
            .AsArray()
            .Select(job => (string)job!["id"]!)
            .ToArray();
        Assert.Equal((true, false, true), (listed.Contains(finished), listed.Contains(endless), File.Exists(input)));
        cluster.Run("results", finished, "--out", folder["again"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["results"]), TensorStudy.Fingerprint(folder["again"]));

        File.WriteAllText(input, "damaged");
        Assert.Contains("Uploading", cluster.Run("run", study, "--detach").Succeeded().Error);
        cluster.Run("delete", finished).Succeeded();
        Assert.False(File.Exists(input));
        cluster.Run("status", finished).Refused(finished, "polyad jobs");
    }

    [Fact]
    public void ManyStartsOnOneBlockReachEverySilo()
    {
        double[] before = [.. cluster.Silos.Select(silo => silo.Metric("polyad_sweeps_total"))];
        var calls = cluster.Total("polyad_block_calls_total");
        cluster
            .Run("run", TensorStudy.Write(folder, 200, subjects: 1, starts: 8, times: 800), "--out", folder["results"])
            .Succeeded();
        cluster.WaitUntil(
            () => cluster.Silos.Zip(before).All(pair => pair.First.Metric("polyad_sweeps_total") > pair.Second),
            "both silos have counted sweeps"
        );
        Assert.Equal(calls, cluster.Total("polyad_block_calls_total"));
    }

    /// <summary>
    /// A block reuses its reply's matrices, which the coordinator reads in place on one silo and as a copy from
    /// another.
    /// </summary>
    [Fact]
    public void BlocksOnTwoSilosGiveTheEmbeddedRunsBits()
    {
        var study = TensorStudy.Write(folder, 100, subjects: 9, starts: 3);
        var calls = cluster.Total("polyad_block_calls_total");
        cluster.Run("run", study, "--out", folder["cluster"]).Succeeded();
        PolyadProcess.Run("run", study, "--out", folder["embedded"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["embedded"]), TensorStudy.Fingerprint(folder["cluster"]));
        Assert.True(cluster.Total("polyad_block_calls_total") > calls + 9 * 100);
    }

    [Fact]
    public void AnErrorReadsAsItDoesEmbedded()
    {
        var study = TensorStudy.Write(folder, 5, subjects: 3, spoil: values => values[70_000] = double.NaN);
        var embedded = PolyadProcess.Run("run", study, "--out", folder["a"]);
        var remote = cluster.Run("run", study, "--out", folder["b"]);
        remote.Refused("NaN");
        Assert.Equal(embedded.Error.Trim().Split('\n')[^1], remote.Error.Trim().Split('\n')[^1]);
    }

    [Fact]
    public void WorkTooLargeForAnySiloIsRefusedWithTheFigures() =>
        cluster
            .Run(
                "run",
                TensorStudy.Write(folder, 5, subjects: 1, times: 8000),
                "--set",
                "model.rank=1000",
                "--out",
                folder["results"]
            )
            .Refused("MB of working memory", "300 MB");

    [Fact]
    public void ATaskThatKeepsFailingEndsItsJobWhichCanBeResumed()
    {
        var study = TensorStudy.Write(folder, 5, subjects: 2);
        var partial = cluster.Folder["store/partial"];
        cluster.Run("run", study, "--out", folder["first"]).Succeeded();
        Directory.Move(partial, partial + "-away");
        var failed = cluster.Run("run", study, "--set", "seed=2", "--out", folder["second"]);
        Directory.Move(partial + "-away", partial);
        Assert.Equal(1, failed.Status);
        Assert.Contains(partial, failed.Error);
        cluster.Run("run", study, "--set", "seed=2", "--out", folder["second"]).Succeeded();
    }

    [Fact]
    public void AClientBehindOneAddressRidesOutALostGatewayInUploadWaitAndDownload() =>
        GatewayLossTests.RunThroughLosses(cluster, folder);

    [Fact]
    public void AClientWaitsForAGatewayAndSaysThatItsReleaseDiffers()
    {
        using var address = new Forwarder(Ports.Free());
        var silo = cluster.Silos[0];
        var greeting = new Greeting(silo.GatewayPort, DemandsTls: false);
        var other = greeting with { Release = Release.Own with { Name = "9.9.9" } };
        address.Answers = piece => piece.SequenceEqual(greeting.ToBytes()) ? other.ToBytes() : piece;
        using var client = new PolyadProcess([
            "jobs",
            "--json",
            "--cluster",
            address.Address,
            "--connect-timeout",
            "99",
        ]);
        cluster.WaitUntil(() => client.Error.Contains("Waiting up to 99 s", StringComparison.Ordinal), "it waits");

        address.Target = silo.GatewayPort;

        var ended = client.Wait().Succeeded();
        Assert.Contains($"This is {Release.Own}, and the cluster runs Polyad 9.9.9", ended.Error);
        Assert.IsType<JsonArray>(JsonNode.Parse(ended.Output));
    }

    [Fact]
    public void AClusterThatDoesNotTellItsReleaseIsNotAskedToRecompute()
    {
        const int FirstGreetingBytes = 11;
        using var address = new Forwarder(cluster.Silos[0].GatewayPort);
        address.Answers = piece => piece.AsSpan().StartsWith("POLYAD?"u8) ? piece[..FirstGreetingBytes] : piece;
        var study = TensorStudy.Write(folder, 5, subjects: 1);
        PolyadProcess
            .Run("run", study, "--detach", "--recompute", "--cluster", address.Address)
            .Refused("an earlier Polyad", "--recompute");
    }

    [Fact]
    public void ASweepWithAFailedCellEndsWellButRunsAgainWhenResubmitted()
    {
        var study = TensorStudy.Write(folder, 5, subjects: 2, times: 10);
        File.AppendAllText(study, "\n[sweep]\nmodel.rank = [1, 4]");
        Assert.NotEqual(SecondsOfARun(), SecondsOfARun());

        double SecondsOfARun()
        {
            Assert.Contains("1 cell failed", cluster.Run("run", study, "--out", folder["results"]).Succeeded().Error);
            return (double)TensorStudy.Summary(folder["results"])["seconds"]!["total"]!;
        }
    }

    [Fact]
    public void ASiloServesMetricsAndHealthAndItsDashboardOnlyIfAsked()
    {
        var metrics = cluster.Silos[0].Get("/metrics");
        string[] expected =
        [
            "polyad_jobs_running",
            "polyad_queue_depth",
            "polyad_sweeps_total",
            "polyad_flops_total",
            "polyad_exchanged_bytes_total",
            "polyad_resident_blocks",
            "polyad_recoveries_total",
            "orleans_",
            "dotnet_gc",
        ];
        Assert.All(expected, name => Assert.Contains("\n" + name, metrics));
        Assert.NotNull(cluster.Silos[0].Get("/healthz"));
        Assert.Null(cluster.Silos[0].Get("/dashboard/"));
        Assert.Contains("<html", cluster.Silos[1].Get("/dashboard/"));
        Assert.All(cluster.Silos[0].Process.Error.Trim().Split('\n'), line =>
            Assert.NotNull(JsonNode.Parse(line)!["LogLevel"])
        );
    }

    private string Stored(JsonNode summary) =>
        Directory
            .GetFiles(cluster.Folder["store"], $"i{summary["inputs"]![0]!["sha256"]}", SearchOption.AllDirectories)
            .Single();
}
