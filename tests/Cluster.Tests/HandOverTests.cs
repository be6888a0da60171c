namespace Polyad.Cluster.Tests;

public class HandOverTests
{
    private const int Endless = 100_000_000;

    /// <summary>
    /// The fit has no block grains to move, so its coordinator must take the checkpoint and leave by itself.
    /// </summary>
    [Fact]
    public void AFitOfOneBlockMovesOffALeavingSiloWithItsCheckpoint()
    {
        using var cluster = new TestCluster();
        cluster.Add(2);
        cluster.Detach(TensorStudy.Write(cluster.Folder, Endless, subjects: 1, times: 800));
        cluster.WaitUntil(() => cluster.Total("polyad_sweeps_total") > 0, "the fit runs");
        var leaving = cluster.Silos.Single(silo => silo.Metric("polyad_sweeps_total") > 0);
        Assert.Equal(0, cluster.Total("polyad_resident_blocks"));

        cluster.Signal(leaving, "TERM");
        Assert.Contains("handed over: True", leaving.Process.Wait().Succeeded().Error);
        Assert.NotNull(cluster.Database.Query("SELECT 1 FROM grain_state WHERE state_name = 'coordinator'"));
        cluster.WaitUntil(() => cluster.Total("polyad_sweeps_total") > 0, "the other silo goes on");
    }
}
