using Polyad.Formats.Arrays;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;

namespace Polyad.Cluster.Tests;

/// <summary>
/// Each silo has a mount of its own that remembers failed look-ups for 30 s, as a client of NFS does.
/// </summary>
public sealed class NetworkVolumeTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> mounts = [];

    public void Dispose()
    {
        mounts.ForEach(mount => Prerequisite.Run(Prerequisite.Program("fusermount", "fusermount3"), "-uz", mount));
        folder.Dispose();
    }

    [Fact]
    public async Task AFileIsFoundThoughItsNameWasMissedAndIsNotReplacedUnderItsReader()
    {
        using var near = new StoreFolder(Mount("near"), shared: true);
        using var far = new StoreFolder(Mount("far"), shared: true);
        var tensor = new DenseTensor([2, 3], new double[] { 1, 2, 3, 4, 5, 6 });
        var key = TensorBytes.KeyOf(tensor);
        Assert.False(await near.ContainsAsync(key));

        using StoreSession writing = new(far, "a1");
        var reference = writing.PutTensor(tensor);
        Assert.False(File.Exists(near.PathOf(key)), "The mount must still deny the file, or this tests nothing.");
        using StoreSession reading = new(near, "a1");
        Assert.Equal(tensor.Stored<double>().ToArray(), reading.GetTensor(reference).Stored<double>().ToArray());

        var stored = Directory.GetFiles(folder["volume"], key.Text, SearchOption.AllDirectories).Single();
        var first = Inode(stored);
        writing.PutTensor(tensor);
        Assert.Equal(first, Inode(stored));

        File.WriteAllBytes(stored, new byte[6 * sizeof(double)]);
        writing.PutTensor(tensor);
        Assert.Equal(key, StoreKey.OfObject(new MemoryStream(File.ReadAllBytes(stored))));

        static string Inode(string path) => Prerequisite.Run(Prerequisite.Program("ls"), "-i", path).Output;
    }

    /// <summary>The second study's time courses come to 14 MB a subject, which is sent through the store.</summary>
    [Fact]
    public void JobsAndLargeParcelsPassThroughIt()
    {
        using var cluster = new TestCluster { LinkDelay = TimeSpan.Zero };
        cluster.OtherStore = Mount("near");
        var near = cluster.Start();
        cluster.OtherStore = Mount("far");
        cluster.Join(near, cluster.Start());
        AssertSameBits(TensorStudy.Write(cluster.Folder, sweeps: 5, subjects: 100, times: 8));
        Assert.Equal(0, cluster.Total("polyad_recoveries_total"));

        int[] shape = [2, 3, 3, 300_000];
        var random = new SeededRandom(1);
        var study = TensorStudy.Write(cluster.Folder, sweeps: 2, subjects: 2, name: "long");
        using (var file = File.Create(cluster.Folder["long.npy"]))
        {
            double[] values =
            [
                .. Enumerable.Range(0, shape.Aggregate((a, b) => a * b)).Select(_ => random.NextDouble()),
            ];
            NpyWriter.Write(file, shape, values);
        }

        var sent = cluster.LinkBytes;
        AssertSameBits(study);
        cluster.WaitUntil(() => cluster.Total("polyad_exchanged_bytes_total") > 14e6, "the parcel is counted", 10);
        Assert.InRange(cluster.LinkBytes - sent, 1, 8e6);

        void AssertSameBits(string path)
        {
            PolyadProcess.Run("run", path, "--out", path + "-embedded").Succeeded();
            cluster.Run("run", path, "--out", path + "-cluster").Succeeded();
            Assert.Equal(TensorStudy.Fingerprint(path + "-embedded"), TensorStudy.Fingerprint(path + "-cluster"));
        }
    }

    private string Mount(string name)
    {
        var volume = Directory.CreateDirectory(folder["volume"]).FullName;
        var mount = Directory.CreateDirectory(folder[name]).FullName;
        string[] options = ["--no-allow-other", "-o", "negative_timeout=30"];
        var (status, _, error) = Prerequisite.Run(Prerequisite.Program("bindfs"), [.. options, volume, mount]);
        Assert.SkipWhen(status != 0, $"this machine cannot mount FUSE file systems: {error}");
        mounts.Add(mount);
        return mount;
    }
}
