using System.Collections.Concurrent;
using System.Reflection;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

internal static class Parcels
{
    private const int LargestSent = 8 << 20;
    private const int StampBytes = 16;

    private static readonly Assembly[] OwnSources =
    [
        typeof(IStore).Assembly,
        typeof(Parcels).Assembly,
        typeof(double).Assembly,
    ];

    private static readonly ConcurrentDictionary<string, Type> Types = new();

    private static Assembly[] sources = OwnSources;

    /// <summary>Lets parcels hold the types of these assemblies. A message can name no others.</summary>
    public static void Admit(IEnumerable<Assembly> assemblies) => sources = [.. assemblies, .. OwnSources];

    public static Parcel Wrap(object value) => new(value, Encode);

    /// <summary>
    /// For a value that will cross the wire. A large one goes through the store, as Orleans closes a connection, which
    /// other jobs share, on a message of over 100 MiB. The sender or receiver must <see cref="DiscardAsync"/> it.
    /// </summary>
    public static Parcel WrapForWire(object value, IStore store)
    {
        var encoded = Encode(value);
        if (encoded.Bytes.Length > LargestSent)
        {
            var file = store.PutFile(stream =>
            {
                // The stamp makes the file this parcel's alone, so that discarding it takes nothing from another.
                stream.Write(Guid.NewGuid().ToByteArray());
                stream.Write(encoded.Bytes);
            });
            return new Parcel(value, _ => new EncodedParcel(encoded.Type, []) { StoredAs = file.Text });
        }

        return new Parcel(value, _ => encoded);
    }

    public static T Open<T>(this Parcel parcel, IStore store)
        where T : class
    {
        if (parcel.Value is T value)
        {
            return value;
        }

        ReadOnlyMemory<byte> bytes = parcel.Encoded.StoredAs is { } file
            ? store.ReadFile(new StoreKey(file)).AsMemory(StampBytes)
            : parcel.Encoded.Bytes;
        Meters.BytesExchanged.Add(bytes.Length);
        return Decode<T>(parcel.Encoded.Type, bytes);
    }

    /// <summary>Frees the file of a parcel that has crossed the wire. If that fails, it goes with its job.</summary>
    public static async Task DiscardAsync(this Parcel parcel, IObjectStore store)
    {
        if (parcel.Encoded.StoredAs is { } file)
        {
            await store.RemoveAsync(new StoreKey(file)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The type's name has no assembly or version, so that a later release can read a checkpoint.</summary>
    public static EncodedParcel Encode(object value) => new(value.GetType().ToString(), ValueCodec.Encode(value));

    public static T Decode<T>(string typeName, ReadOnlyMemory<byte> bytes)
        where T : class
    {
        var type = Types.GetOrAdd(typeName, name =>
            Type.GetType(name, _ => null, FindType)
            ?? throw new InvalidOperationException($"This silo's release does not know '{name}'.")
        );
        return type.IsAssignableTo(typeof(T))
            ? (T)ValueCodec.Decode(bytes, type)
            : throw new InvalidCastException($"{type} is no {typeof(T)}.");
    }

    /// <summary>A checkpoint may name a type that has since moved to another namespace.</summary>
    private static Type? FindType(Assembly? _, string name, bool ignoreCase) =>
        sources.Select(source => source.GetType(name)).FirstOrDefault(type => type is not null)
        ?? sources
            .Except(OwnSources)
            .SelectMany(source => source.GetTypes())
            .FirstOrDefault(type => type.Name == name.Split('.')[^1]);
}
