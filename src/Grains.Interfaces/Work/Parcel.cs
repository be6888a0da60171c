namespace Polyad.Grains.Interfaces.Work;

[GenerateSerializer, Immutable, Alias("EncodedParcel")]
public readonly record struct EncodedParcel([property: Id(0)] string Type, [property: Id(1)] byte[] Bytes)
{
    /// <summary>
    /// The file in the store that holds the bytes in their place, if they are too many for a message.
    /// </summary>
    [Id(2)]
    public string? StoredAs { get; init; }
}

/// <summary>
/// A value from a floor that knows nothing of Orleans. Within a silo the value itself is passed; it is encoded, once,
/// only if it has to cross the wire.
/// </summary>
[Immutable, Alias("Parcel")]
public sealed class Parcel
{
    private readonly Lazy<EncodedParcel> encoded;

    public Parcel(object value, Func<object, EncodedParcel> encode)
    {
        Value = value;
        encoded = new(() => encode(value));
    }

    public Parcel(EncodedParcel received) => encoded = new(received);

    /// <summary>Null if the parcel came from another silo.</summary>
    public object? Value { get; }

    public EncodedParcel Encoded => encoded.Value;
}

[RegisterConverter]
public sealed class ParcelConverter : IConverter<Parcel, EncodedParcel>
{
    public Parcel ConvertFromSurrogate(in EncodedParcel surrogate) => new(surrogate);

    public EncodedParcel ConvertToSurrogate(in Parcel value) => value.Encoded;
}
