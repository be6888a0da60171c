using System.Collections.Concurrent;
using System.IO.Hashing;
using Polyad.Numerics;

namespace Polyad.Analyses.Storage;

/// <summary>
/// The store on disk as one task or workflow of a job uses it. Its tensors stay mapped until it is disposed.
/// </summary>
internal sealed class StoreSession(StoreFolder folder, string job) : IStore, IDisposable
{
    private const int ChecksumBytes = 16;

    private readonly ConcurrentDictionary<StoreKey, bool> noted = new();
    private readonly ConcurrentBag<StoreKey> mapped = [];

    public TensorRef PutTensor(DenseTensor tensor)
    {
        var reference = TensorBytes.Describe(tensor);
        folder.Write(stream =>
        {
            TensorBytes.ForEachPiece(tensor, stream.Write);
            return Use(reference.Key);
        });
        return reference;
    }

    public DenseTensor GetTensor(TensorRef reference)
    {
        if (folder.Tensors.Acquire(reference, folder.PathOf(Use(reference.Key))) is not { } tensor)
        {
            Remove(reference.Key);
            throw new StoreDamagedException(reference.Key);
        }

        mapped.Add(reference.Key);
        return tensor;
    }

    public StoreKey PutFile(Action<Stream> write) =>
        folder.Write(stream =>
        {
            write(stream);
            var hash = new XxHash128();
            stream.Position = 0;
            hash.Append(stream);
            return Use(StoreKey.OfObject(hash.GetCurrentHash()));
        });

    public Stream OpenFile(StoreKey key)
    {
        try
        {
            folder.RefuseIfChanged(key);
            return new FileStream(
                folder.PathOf(Use(key)),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new StoreDamagedException(key);
        }
    }

    public bool Contains(StoreKey key) => File.Exists(folder.PathOf(Use(key)));

    public byte[]? ReadRecord(StoreKey name)
    {
        if (!File.Exists(folder.PathOf(name)))
        {
            return null;
        }

        try
        {
            using var stream = OpenFile(name);
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            var whole =
                bytes.Length > ChecksumBytes && bytes.AsSpan().StartsWith(XxHash128.Hash(bytes.AsSpan(ChecksumBytes)));
            return whole ? bytes[ChecksumBytes..] : null;
        }
        catch (StoreDamagedException)
        {
            // Deleting another job has just freed it.
            return null;
        }
    }

    public void WriteRecord(StoreKey name, byte[] bytes) =>
        folder.Write(stream =>
        {
            stream.Write(XxHash128.Hash(bytes));
            stream.Write(bytes);
            return Use(name);
        });

    public void Remove(StoreKey key) => folder.Remove(key);

    public void Dispose()
    {
        while (mapped.TryTake(out var key))
        {
            folder.Tensors.Release(key);
        }
    }

    private StoreKey Use(StoreKey key)
    {
        if (noted.TryAdd(key, true))
        {
            folder.NoteUse(job, key);
        }

        return key;
    }
}
