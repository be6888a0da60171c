using System.Collections.Concurrent;
using System.IO.Hashing;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// A store for work so small that writing it down would cost more than doing it again, such as a Monte Carlo trial.
/// </summary>
/// <param name="openInput">Opens an uploaded file, which lives elsewhere.</param>
internal sealed class MemoryStore(Func<StoreKey, Stream> openInput) : IStore
{
    private readonly ConcurrentDictionary<StoreKey, byte[]> files = new();
    private readonly ConcurrentDictionary<StoreKey, DenseTensor> tensors = new();

    public TensorRef PutTensor(DenseTensor tensor)
    {
        var reference = TensorBytes.Describe(tensor);
        tensors[reference.Key] = tensor;
        return reference;
    }

    // Tensors with the same stored bytes share a key, and may still differ in shape and scale.
    public DenseTensor GetTensor(TensorRef reference) =>
        reference.Precision == Precision.Single
            ? reference.Over(tensors[reference.Key].Stored<float>())
            : reference.Over(tensors[reference.Key].Stored<double>());

    public StoreKey PutFile(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        var bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
        var key = StoreKey.OfObject(XxHash128.Hash(bytes));
        files[key] = bytes;
        return key;
    }

    public Stream OpenFile(StoreKey key) =>
        key.IsInput ? openInput(key) : new MemoryStream(files[key], writable: false);

    public bool Contains(StoreKey key) => key.IsInput || files.ContainsKey(key) || tensors.ContainsKey(key);

    public byte[]? ReadRecord(StoreKey name) => files.GetValueOrDefault(name);

    public void WriteRecord(StoreKey name, byte[] bytes) => files[name] = bytes;

    public void Remove(StoreKey key) => files.TryRemove(key, out _);
}
