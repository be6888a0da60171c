using System.Runtime.CompilerServices;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;

namespace Polyad.Cluster.Tests;

public class MemoryTests
{
    [Fact]
    public void AJobWaitsOnlyForASiloThatCouldHoldItAndSaysSo()
    {
        using var cluster = new TestCluster();
        var folder = cluster.Folder;

        // The runtime takes this for a container's limit.
        cluster.Variables["DOTNET_GCTotalPhysicalMemory"] = FormattableString.Invariant($"{600_000_000:x}");
        var large = cluster.Start();
        cluster.Join(large, cluster.Start("--memory", "20"));
        Assert.Equal(450e6, large.Metric("polyad_memory_budget_bytes"));
        var study = TensorStudy.Write(folder, sweeps: 1, subjects: 1, times: 12_000);
        string[] tooLarge = ["run", study, "--set", "model.rank=1000", "--out", folder["never"]];
        cluster.Run(tooLarge).Refused("MB of working memory", "450 MB");

        cluster.Signal(large, "TERM");
        large.Process.Wait().Succeeded();
        cluster.Run(tooLarge).Refused("MB of working memory", "20 MB");

        var job = cluster.Detach(study, "--set", "model.rank=60");
        cluster.WaitUntil(() => cluster.WaitingOf(job)?.Contains("larger silo") == true, "the job says why it waits");
        Assert.Contains("Waiting: ", cluster.Run("status", job).Output);
        cluster.WaitUntil(() => cluster.Silos[0].Metric("polyad_cluster_queue_depth") == 1, "the queue shows it");
        cluster.Add(1);
        cluster.Run("results", job, "--out", folder["results"]).Succeeded();
        Assert.Null(cluster.WaitingOf(job));
    }

    [Fact]
    public void LoadedResultsCrowdOutASecondTaskButNeverALoneOne()
    {
        var ledger = new MemoryLedger(budget: 2_000_000);
        using var folder = new ScratchFolder();
        using var files = new StoreFolder(folder.Root);
        using var store = new StoreSession(files, "a1")
        {
            OnLoaded = (value, bytes) => ledger.Hold(this, value, bytes),
        };
        var stored = store.Put(new double[150_000]);

        WhileLoaded(() =>
        {
            Assert.InRange(ledger.Held, 1_200_000, 1_201_000);
            using var first = ledger.TryAdmit("first", 900_000, isBlock: true);
            using var itsSecondBlock = ledger.TryAdmit("first", 100_000, isBlock: true);
            Assert.All([first, itsSecondBlock], Assert.NotNull);
            Assert.Null(ledger.TryAdmit("second", 500_000, isBlock: false));
        });

        GC.Collect();
        Assert.Equal(0, ledger.Held);
        Assert.NotNull(ledger.TryAdmit("first", 1_000_000, isBlock: false));
        Assert.NotNull(ledger.TryAdmit("second", 500_000, isBlock: false));

        [MethodImpl(MethodImplOptions.NoInlining)]
        void WhileLoaded(Action check)
        {
            var loaded = store.Get(stored);
            check();
            GC.KeepAlive(loaded);
        }
    }
}
