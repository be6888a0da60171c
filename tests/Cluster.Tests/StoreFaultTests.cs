namespace Polyad.Cluster.Tests;

public class StoreFaultTests
{
    [Fact]
    public void ASiloWithTheWrongStoreDoesNotJoinAndOneThatLosesItLeaves()
    {
        using var cluster = new TestCluster();
        var folder = cluster.Folder;
        var good = cluster.Start();
        var mount = Directory.CreateSymbolicLink(folder["mount"], Directory.CreateDirectory(folder["store"]).FullName);
        cluster.OtherStore = mount.FullName;
        var bad = cluster.Start();
        cluster.Join(good, bad);

        cluster.OtherStore = folder["another"];
        cluster
            .Start()
            .Process.Wait()
            .Refused(folder["another"], "is not the store that the cluster's other silos use");

        // The same store, in which nothing can be written, even by root.
        Directory.CreateDirectory(folder["read-only"]);
        Directory.CreateSymbolicLink(folder["read-only/files"], folder["store/files"]);
        Array.ForEach(["identity", "format"], note => File.Copy(folder[$"store/{note}"], folder[$"read-only/{note}"]));
        folder.Write("read-only/partial", "");
        cluster.OtherStore = folder["read-only"];
        cluster.Start().Process.Wait().Refused(folder["read-only"], "able to write");

        mount.Delete();
        var study = TensorStudy.Write(folder, sweeps: 20, starts: 4);
        using var client = new PolyadProcess(["run", study, "--out", folder["cluster"], "--cluster", cluster.Gateways]);
        cluster.WaitUntil(() => bad.Get("/readyz") is null, "it is no longer ready");
        client.Wait().Succeeded();
        PolyadProcess.Run("run", study, "--out", folder["embedded"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["embedded"]), TensorStudy.Fingerprint(folder["cluster"]));

        var ended = bad.Process.Wait();
        Assert.Equal(1, ended.Status);
        Assert.Contains("only it cannot use the store", ended.Error);
        Assert.True(good.IsReady());
    }
}

public class StoreBoundTests
{
    private const string Checkpoints = "SELECT 1 FROM grain_state WHERE state_name = 'coordinator'";

    [Fact]
    public void AStoreIsMeasuredBoundedAndTidied()
    {
        using var cluster = new TestCluster();
        var folder = cluster.Folder;
        var silo = cluster.Add(1, "--store-limit", "8", "--retain-days", "0.0001")[0];
        Assert.Equal(8e6, silo.Metric("polyad_store_limit_bytes"));

        // Two files of 3.7 MB fit, and the third does not.
        var three = TensorStudy.Write(folder, sweeps: 5, subjects: 1, times: 1200, name: "s1");
        TensorStudy.Write(folder, sweeps: 5, subjects: 1, times: 1201, name: "s2");
        TensorStudy.Write(folder, sweeps: 5, subjects: 1, times: 1202, name: "s3");
        var refused = cluster.Run("run", three, "--set", "input.files='s?.npy'", "--detach");
        Assert.Equal(1, refused.Status);
        Assert.Contains("The store is full", refused.Error);
        Assert.Contains("Uploading s3.npy", refused.Error);
        Assert.Equal(0, Stored());
        Assert.DoesNotContain(Directory.GetFiles(folder["store/partial"]), path => new FileInfo(path).Length > 100);

        var small = TensorStudy.Write(folder, sweeps: 5, subjects: 3);
        var running = cluster.Detach(small, "--set", $"model.max_iterations={TestCluster.Endless}");
        cluster.WaitUntil(() => cluster.Database.Query(Checkpoints) is not null, "a checkpoint is committed");
        cluster.Run("delete", running).Succeeded();
        Assert.Null(cluster.Database.Query(Checkpoints));

        cluster.Run("run", small, "--out", folder["results"]).Succeeded();
        Assert.InRange(silo.Metric("polyad_store_bytes"), new FileInfo(folder["study.npy"]).Length, 8e6);
        cluster.WaitUntil(() => Stored() == 0, "the ended job's files are freed");
        Assert.Empty(cluster.Jobs());
        cluster.WaitUntil(() => silo.Metric("polyad_store_bytes") == 0, "the store is measured again");

        int Stored() => Directory.GetFiles(folder["store/files"], "*", SearchOption.AllDirectories).Length;
    }
}
