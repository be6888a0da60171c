using System.Collections.Concurrent;
using System.Reflection;
using Polyad.Analyses.Storage;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Grains.Work;

internal static class Parcels
{
    private static readonly Assembly[] Sources =
    [
        typeof(Matrix).Assembly,
        typeof(Recording).Assembly,
        typeof(IStore).Assembly,
        typeof(Parcels).Assembly,
        typeof(double).Assembly,
    ];

    private static readonly ConcurrentDictionary<string, Type> Types = new();

    public static Parcel Wrap(object value) => new(value, Encode);

    public static T Open<T>(this Parcel parcel)
        where T : class
    {
        if (parcel.Value is T value)
        {
            return value;
        }

        Meters.BytesExchanged.Add(parcel.Encoded.Bytes.Length);
        return Decode<T>(parcel.Encoded);
    }

    /// <summary>The type's name has no assembly or version, so that a later release can read a checkpoint.</summary>
    public static EncodedParcel Encode(object value) => new(value.GetType().ToString(), ValueCodec.Encode(value));

    public static T Decode<T>(EncodedParcel encoded)
        where T : class
    {
        var type = Types.GetOrAdd(encoded.Type, name =>
            Type.GetType(name, _ => null, FindType)
            ?? throw new InvalidOperationException(
                $"This silo does not know '{name}'. All silos must run the same release."
            )
        );
        return type.IsAssignableTo(typeof(T))
            ? (T)ValueCodec.Decode(encoded.Bytes, type)
            : throw new InvalidCastException($"{type} is no {typeof(T)}.");
    }

    private static Type? FindType(Assembly? _, string name, bool ignoreCase) =>
        Sources.Select(source => source.GetType(name)).FirstOrDefault(type => type is not null);
}
