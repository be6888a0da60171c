using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// The shared store as one task or workflow of a job uses it. Its tensors stay mapped until it is disposed. Tasks run
/// on compute threads, which may wait, and use it as an <see cref="IStore"/>; grains use only its asynchronous methods.
/// </summary>
/// <param name="recomputation">Names a run with <c>--recompute</c>, which sees no records but its own.</param>
internal sealed class StoreSession(IObjectStore store, string job, string? recomputation = null) : IStore, IDisposable
{
    private const int ChecksumBytes = 16;

    private readonly ConcurrentDictionary<StoreKey, bool> noted = new();
    private readonly ConcurrentBag<TensorLease> leases = [];

    public string? Recomputation => recomputation;

    /// <summary>Is told of each value that is decoded, and of its size.</summary>
    public Action<object, long>? OnLoaded { get; init; }

    public void Loaded(object value, long bytes) => OnLoaded?.Invoke(value, bytes);

    public async Task<bool> ContainsAsync(StoreKey key)
    {
        await NoteAsync(key).ConfigureAwait(false);
        return await store.ContainsAsync(key).ConfigureAwait(false);
    }

    /// <inheritdoc cref="IStore.ReadRecord"/>
    public async Task<byte[]?> ReadRecordAsync(StoreKey name)
    {
        using var stream = await store.OpenAsync(Own(name)).ConfigureAwait(false);
        if (stream is null)
        {
            return null;
        }

        await NoteAsync(Own(name)).ConfigureAwait(false);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var whole =
            bytes.Length > ChecksumBytes && bytes.AsSpan().StartsWith(XxHash128.Hash(bytes.AsSpan(ChecksumBytes)));
        return whole ? bytes[ChecksumBytes..] : null;
    }

    public TensorRef PutTensor(DenseTensor tensor)
    {
        var reference = TensorBytes.Describe(tensor);
        Write(stream =>
        {
            TensorBytes.ForEachPiece(tensor, stream.Write);
            return reference.Key;
        });
        return reference;
    }

    public DenseTensor GetTensor(TensorRef reference)
    {
        Note(reference.Key);
        if (Wait(store.MapAsync(reference)) is not { } lease)
        {
            Remove(reference.Key);
            throw new StoreDamagedException(reference.Key);
        }

        leases.Add(lease);
        return lease.Tensor;
    }

    public StoreKey PutFile(Action<Stream> write) =>
        Write(stream =>
        {
            write(stream);
            stream.Position = 0;
            return StoreKey.OfObject(stream);
        });

    public Stream OpenFile(StoreKey key) => Wait(store.OpenAsync(Note(key))) ?? throw new StoreDamagedException(key);

    public bool Contains(StoreKey key) => Wait(ContainsAsync(key));

    public byte[]? ReadRecord(StoreKey name) => Wait(ReadRecordAsync(name));

    public void WriteRecord(StoreKey name, byte[] bytes)
    {
        // A recomputation also replaces the usual record, so that later runs get the new result.
        foreach (var key in new[] { name, Own(name) }.Distinct())
        {
            Write(stream =>
            {
                stream.Write(XxHash128.Hash(bytes));
                stream.Write(bytes);
                return key;
            });
        }
    }

    public void Remove(StoreKey key) => store.RemoveAsync(key).GetAwaiter().GetResult();

    public void Dispose()
    {
        while (leases.TryTake(out var lease))
        {
            lease.Dispose();
        }
    }

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private StoreKey Own(StoreKey name) =>
        recomputation is null
            ? name
            : StoreKey.OfRecord(XxHash128.Hash(Encoding.UTF8.GetBytes(name.Text + recomputation)));

    /// <summary>A file is noted before it appears, so that deleting another job cannot free it.</summary>
    private StoreKey Write(Func<Stream, StoreKey> write) => Wait(store.WriteAsync(stream => Note(write(stream))));

    private StoreKey Note(StoreKey key)
    {
        NoteAsync(key).GetAwaiter().GetResult();
        return key;
    }

    private async Task NoteAsync(StoreKey key)
    {
        if (!noted.ContainsKey(key))
        {
            await store.NoteUseAsync(job, key).ConfigureAwait(false);
            noted[key] = true;
        }
    }
}
