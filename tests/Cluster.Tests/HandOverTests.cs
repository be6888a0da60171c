namespace Polyad.Cluster.Tests;

public class HandOverTests
{
    /// <summary>
    /// The fit has no block grains to move, so its coordinator must take the checkpoint and leave by itself. A client
    /// waits meanwhile behind one address, where the other silo takes the leaving one's place.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFitOfOneBlockMovesOffALeavingSiloWithItsCheckpoint(bool onBucket)
    {
        using var cluster = new TestCluster { Bucket = onBucket ? new() : null };
        cluster.Add(2);
        var job = cluster.Detach(TensorStudy.Write(cluster.Folder, TestCluster.Endless, subjects: 1, times: 800));
        cluster.WaitUntil(() => cluster.Total("polyad_sweeps_total") > 0, "the fit runs");
        var leaving = cluster.Silos.Single(silo => silo.Metric("polyad_sweeps_total") > 0);
        Assert.Equal(0, cluster.Total("polyad_resident_blocks"));

        using var address = new Forwarder(leaving.GatewayPort);
        var answered = false;
        address.Answers = piece =>
        {
            answered |= piece.AsSpan().IndexOf("study.toml"u8) >= 0;
            return piece;
        };
        using var client = new PolyadProcess([
            "results",
            job,
            "--out",
            cluster.Folder["out"],
            "--cluster",
            address.Address,
        ]);
        cluster.WaitUntil(() => answered, "the client follows the job");

        cluster.Signal(leaving, "TERM");
        Assert.Contains("handed over: True", leaving.Process.Wait().Succeeded().Error);
        address.Target = cluster.Silos.Single().GatewayPort;
        Assert.NotNull(cluster.Database.Query("SELECT 1 FROM grain_state WHERE state_name = 'coordinator'"));
        cluster.WaitUntil(() => cluster.Total("polyad_sweeps_total") > 0, "the other silo goes on");
        cluster.Run("cancel", job).Succeeded();
        Assert.Contains("was cancelled", client.Wait().Error);
    }
}
