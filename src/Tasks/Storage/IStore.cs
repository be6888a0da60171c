using System.IO.Hashing;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// Where work leaves what is too large for a message. Reading a damaged file throws
/// <see cref="StoreDamagedException"/>.
/// </summary>
internal interface IStore
{
    TensorRef PutTensor(DenseTensor tensor);

    /// <summary>
    /// The tensor may be mapped from its file, so it must not be used after the work that asked for it has ended.
    /// </summary>
    DenseTensor GetTensor(TensorRef reference);

    /// <summary>
    /// Stores whatever is written, under the hash of its content. The writer must leave the stream open.
    /// </summary>
    StoreKey PutFile(Action<Stream> write);

    Stream OpenFile(StoreKey key);

    bool Contains(StoreKey key);

    /// <summary>Null when there is no such record, or it is damaged.</summary>
    byte[]? ReadRecord(StoreKey name);

    void WriteRecord(StoreKey name, byte[] bytes);

    void Remove(StoreKey key);

    /// <summary>
    /// Says that a value was decoded from so many bytes, for a store that keeps count of its user's memory.
    /// </summary>
    void Loaded(object value, long bytes) { }
}

/// <summary>A record that is dropped once its content has been taken out.</summary>
internal interface IEnvelope
{
    object? Content { get; }
}

internal static class StoreExtensions
{
    public static Stored<T> Put<T>(this IStore store, T value)
        where T : class => new(store.PutFile(stream => stream.Write(ValueCodec.Encode(value))));

    public static T Get<T>(this IStore store, Stored<T> reference) => store.Load<T>(store.ReadFile(reference.Key));

    public static byte[] ReadFile(this IStore store, StoreKey key)
    {
        byte[] bytes;
        using (var stream = store.OpenFile(key))
        {
            stream.ReadExactly(bytes = GC.AllocateUninitializedArray<byte>(checked((int)stream.Length)));
        }

        if (StoreKey.OfObject(XxHash128.Hash(bytes)) != key)
        {
            store.Remove(key);
            throw new StoreDamagedException(key);
        }

        return bytes;
    }

    /// <summary>Records a finished piece of work under a name from <see cref="Revisions.NameOf"/>.</summary>
    public static void Remember<T>(this IStore store, StoreKey name, T value)
        where T : class => store.WriteRecord(name, ValueCodec.Encode(value));

    /// <summary>
    /// What was remembered under the name; null if nothing was, or if a file that it refers to is gone.
    /// </summary>
    public static T? Recall<T>(this IStore store, StoreKey name)
        where T : class
    {
        if (store.ReadRecord(name) is not { } bytes)
        {
            return null;
        }

        List<StoreKey> references = [];
        var value = store.Load<T>(bytes, references);
        return references.All(store.Contains) ? value : null;
    }

    /// <inheritdoc cref="ValueCodec.Decode(ReadOnlyMemory{byte}, Type, List{StoreKey})"/>
    public static T Load<T>(this IStore store, byte[] bytes, List<StoreKey>? references = null)
    {
        var value = ValueCodec.Decode(bytes, typeof(T), references);
        store.Loaded(value is IEnvelope { Content: { } content } ? content : value, bytes.Length);
        return (T)value;
    }
}
