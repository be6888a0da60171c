using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Work;
using Polyad.Silo.Buckets;
using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;

namespace Polyad.Cluster.Tests;

public sealed class StorePartsTests : IDisposable
{
    private const int Size = 100_000;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheFileUsedLongestAgoMakesRoomUnlessItIsInUse()
    {
        using var cache = new FileCache(folder.Root, limit: 3 * Size);
        using var inUse = Add("oldest");
        Add("old")!.Dispose();
        Add("new")!.Dispose();
        Add("newest")!.Dispose();

        Assert.Null(cache.Borrow("old"));
        Assert.All(["oldest", "new", "newest"], name => Assert.True(File.Exists(cache.Borrow(name)!.Path)));
        Assert.Null(Add("one too many"));
        Assert.Equal(3 * Size, cache.Bytes);

        CachedFile? Add(string name)
        {
            using var spool = new Spool(cache);
            spool.Write(new byte[Size]);
            return spool.Keep(name);
        }
    }

    [Theory]
    [InlineData(100 * Size, false)]
    [InlineData(3 * Size, false)]
    [InlineData(100 * Size, true)]
    public void ASpoolHoldsWhatAMemoryStreamDoesWhereverItLies(long limit, bool diskFails)
    {
        using var cache = new FileCache(folder["cache"], limit);
        if (diskFails)
        {
            Prerequisite.Require(!OperatingSystem.IsWindows(), "Windows will not remove the locked folder");
            Directory.Delete(folder["cache"], recursive: true);
        }

        var random = new Random(1);
        using var expected = new MemoryStream();
        using (var spool = new Spool(cache))
        {
            for (var write = 0; write < 60; write++)
            {
                var bytes = new byte[random.Next(Size / 3)];
                random.NextBytes(bytes);
                spool.Position = expected.Position =
                    write % 4 == 3 ? random.NextInt64(expected.Length) : expected.Length;
                spool.Write(bytes);
                expected.Write(bytes);
            }

            using var actual = new MemoryStream();
            spool.Position = 0;
            spool.CopyTo(actual);
            Assert.Equal(expected.ToArray(), actual.ToArray());
            Assert.Equal(diskFails || limit < expected.Length, spool.InMemory is not null);
        }

        Assert.Equal(0, cache.Bytes);
    }

    /// <summary>The Gram matrix of 3,700 trials, which is more than Orleans lets a message hold.</summary>
    [Fact]
    public async Task ALargeParcelCrossesTheWireAsAName()
    {
        var gram = new double[3700 * 3700];
        gram[^1] = 7;
        using var files = new StoreFolder(folder.Root);
        using var store = new StoreSession(files, "a1");

        var received = new Parcel(Parcels.WrapForWire(gram, store).Encoded);

        Assert.Empty(received.Encoded.Bytes);
        Assert.True(gram.AsSpan().SequenceEqual(received.Open<double[]>(store)));
        await received.DiscardAsync(files);
        Assert.Equal(0, await files.MeasureAsync());
    }

    [Fact]
    public async Task AStoredInputIsReadAgainOnlyIfTouchedOrLongUnchecked()
    {
        using var store = new StoreFolder(folder.Root, shared: true);
        var key = StoreKey.OfInput(new MemoryStream([1, 2, 3]));
        var upload = Guid.NewGuid();
        await store.UploadAsync(upload, 0, [1, 2, 3]);
        await store.CommitUploadAsync(upload, key);

        // Only reading could show this damage.
        var written = File.GetLastWriteTimeUtc(store.PathOf(key));
        File.WriteAllBytes(store.PathOf(key), [1, 2, 4]);
        File.SetLastWriteTimeUtc(store.PathOf(key), written);
        Assert.True(await store.IsWholeAsync(key));

        File.SetLastWriteTimeUtc(store.PathOf(key), written.AddSeconds(1));
        Assert.False(await store.IsWholeAsync(key));

        File.SetLastWriteTimeUtc(store.PathOf(key), written);
        File.SetLastWriteTimeUtc(Directory.GetFiles(folder["checked"]).Single(), DateTime.UtcNow.AddDays(-31));
        Assert.False(await store.IsWholeAsync(key));
    }
}
