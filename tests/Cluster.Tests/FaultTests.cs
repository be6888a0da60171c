using System.Diagnostics;

namespace Polyad.Cluster.Tests;

public sealed class FolderFaultTests(ITestOutputHelper output) : FaultTests(output, onBucket: false);

public sealed class BucketFaultTests(ITestOutputHelper output) : FaultTests(output, onBucket: true);

/// <summary>Each kind of store has a class, so that the two wait side by side.</summary>
public abstract class FaultTests(ITestOutputHelper output, bool onBucket)
{
    private const int Sweeps = 1000;
    private const string SweepsMetric = "polyad_sweeps_total";
    private const string BlocksMetric = "polyad_resident_blocks";

    /// <summary>It holds the fit to a few sweeps a second for as long as two silos live, so two always do.</summary>
    private static readonly TimeSpan LinkDelay = TimeSpan.FromMilliseconds(60);

    /// <summary>More than can be under way, at that pace, when the count is read.</summary>
    private const int SweepsOfProof = 4;

    /// <summary>No client is attached between the submission and the end: the test watches /metrics only.</summary>
    [Fact]
    public void AJobOutlivesEveryFaultWithTheEmbeddedRunsBits()
    {
        using var cluster = new TestCluster { Bucket = onBucket ? new() : null, LinkDelay = LinkDelay };
        var study = TensorStudy.Write(cluster.Folder, Sweeps);
        PolyadProcess.Run("run", study, "--out", cluster.Folder["embedded"]).Succeeded();
        cluster.Add(3);
        var job = cluster.Detach(study);
        var coordinator = WorkGoesOn(cluster, "the start");
        Assert.All(cluster.Silos, silo => Assert.Equal(2, silo.Metric(BlocksMetric)));
        cluster.WaitUntil(
            () => cluster.Database.Query("SELECT 1 FROM grain_state WHERE state_name = 'coordinator'") is not null,
            "a checkpoint is committed"
        );

        cluster.Signal(
            cluster.Silos.First(silo => silo != coordinator && silo.Metric("polyad_jobs_running") == 0),
            "KILL"
        );
        WorkGoesOn(cluster, "killing a silo with blocks only");
        Assert.True(cluster.Total("polyad_recoveries_total") > 0);

        var joined = cluster.Add(2);
        cluster.WaitUntil(() => joined.All(silo => silo.Metric(BlocksMetric) > 0), "the new silos have blocks");
        cluster.Signal(WorkGoesOn(cluster, "silos joined"), "KILL");
        WorkGoesOn(cluster, "killing the coordinator's silo");

        cluster.Signal(cluster.Silos.First(silo => silo.Metric("polyad_jobs_running") > 0), "KILL");
        cluster.Add(2);
        var paused = WorkGoesOn(cluster, "killing the job's silo");

        cluster.Signal(paused, "STOP");
        cluster.WaitUntil(
            () =>
                cluster.Database.Query($"SELECT 1 FROM member WHERE port = {paused.Port.Text()} AND status = 6")
                    is not null,
            "the paused silo is declared dead"
        );
        WorkGoesOn(cluster, "pausing the coordinator's silo");
        paused.Process.Send("CONT");
        cluster.WaitUntil(() => paused.Process.HasExited, "the silo that woke has ended itself");
        Assert.Equal(1, paused.Process.Wait().Status);
        Assert.Contains("This silo ends", paused.Process.Error);

        var leaving = WorkGoesOn(cluster, "waking it");
        cluster.Signal(leaving, "TERM");
        Assert.Contains("handed over: True", leaving.Process.Wait().Succeeded().Error);
        WorkGoesOn(cluster, "SIGTERM");

        cluster.Database.Stop();
        cluster.WaitUntil(
            () => cluster.Logs.Contains("could not be saved", StringComparison.Ordinal),
            "the database is missed"
        );
        cluster.Database.Start();
        WorkGoesOn(cluster, "the database was away");

        cluster.Silos.ToList().ForEach(silo => cluster.Signal(silo, "KILL"));
        cluster.LinkDelay = null;
        cluster.Add(2);
        cluster.WaitUntil(() => cluster.Total("polyad_jobs_ended_total", "done") > 0, "the job is done", seconds: 300);

        cluster.Run("results", job, "--out", cluster.Folder["cluster"]).Succeeded();
        Assert.Equal(
            TensorStudy.Fingerprint(cluster.Folder["embedded"]),
            TensorStudy.Fingerprint(cluster.Folder["cluster"])
        );
        Assert.InRange(cluster.Total(SweepsMetric), 1, Sweeps - 1);
        Assert.DoesNotContain(PrivatePostgres.Password, cluster.Logs);
    }

    /// <summary>
    /// Waits for more sweeps than could have been under way, and returns the silo that coordinated them.
    /// </summary>
    private TestSilo WorkGoesOn(TestCluster cluster, string after)
    {
        var clock = Stopwatch.StartNew();
        Thread.Sleep(500);
        var before = cluster.Silos.ToDictionary(silo => silo, silo => silo.Metric(SweepsMetric));
        TestSilo? coordinator = null;
        cluster.WaitUntil(
            () =>
                (
                    coordinator = cluster.Silos.FirstOrDefault(silo =>
                        silo.Metric(SweepsMetric) > before[silo] + SweepsOfProof
                    )
                )
                    is not null,
            $"work goes on after {after}"
        );
        output.WriteLine(
            FormattableString.Invariant($"Work went on {clock.Elapsed.TotalSeconds:0.0} s after {after}.")
        );
        return coordinator!;
    }
}
