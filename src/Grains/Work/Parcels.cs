using System.Collections.Concurrent;
using System.Reflection;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

internal static class Parcels
{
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

    /// <summary>A checkpoint may name a type that has since moved to another namespace.</summary>
    private static Type? FindType(Assembly? _, string name, bool ignoreCase) =>
        sources.Select(source => source.GetType(name)).FirstOrDefault(type => type is not null)
        ?? sources
            .Except(OwnSources)
            .SelectMany(source => source.GetTypes())
            .FirstOrDefault(type => type.Name == name.Split('.')[^1]);
}
