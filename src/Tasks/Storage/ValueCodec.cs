using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// Turns records into bytes for the store and the wire: the JSON's length, the JSON, then its numeric arrays as raw
/// bytes.
/// It takes public properties and fields by name, so Numerics needs no attributes and a record may gain a property
/// later.
/// A member's declared type is what is written: interfaces and base classes do not survive.
/// </summary>
internal static class ValueCodec
{
    private static readonly JsonSerializerOptions Options = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.Never,
        Converters =
        {
            new BulkConverter<double>(),
            new BulkConverter<float>(),
            new BulkConverter<int>(),
            new BulkConverter<byte>(),
            new MatrixConverter(),
            new KeyConverter(),
            new JsonStringEnumConverter(),
        },
    };

    private static readonly JsonSerializerOptions IdentityOptions = new(Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver
        {
            Modifiers = { type => RecordLayout.Arrange(type, Options) },
        },
    };

    [ThreadStatic]
    private static List<(Array Values, int End)>? bulkWritten;

    [ThreadStatic]
    private static ReadOnlyMemory<byte> bulkToRead;

    [ThreadStatic]
    private static List<StoreKey>? keysRead;

    public static byte[] Encode(object value) => Encode(value, Options);

    /// <summary>Only what tells one value from another, for its name. See <see cref="RecordLayout"/>.</summary>
    public static byte[] EncodeIdentity(object value) => Encode(value, IdentityOptions);

    private static byte[] Encode(object value, JsonSerializerOptions options)
    {
        var bulk = bulkWritten = [(Array.Empty<byte>(), 0)];
        var json = JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), options);
        bulkWritten = null;
        var bytes = GC.AllocateUninitializedArray<byte>(sizeof(int) + json.Length + bulk[^1].End);
        BinaryPrimitives.WriteInt32LittleEndian(bytes, json.Length);
        json.CopyTo(bytes, sizeof(int));
        foreach (var (values, end) in bulk)
        {
            var length = Buffer.ByteLength(values);
            Buffer.BlockCopy(values, 0, bytes, sizeof(int) + json.Length + end - length, length);
        }

        return bytes;
    }

    public static T Decode<T>(ReadOnlyMemory<byte> bytes) => (T)Decode(bytes, typeof(T));

    /// <param name="references">Receives the keys of the stored files that the value refers to.</param>
    public static object Decode(ReadOnlyMemory<byte> bytes, Type type, List<StoreKey>? references = null)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(bytes.Span);
        bulkToRead = bytes[(sizeof(int) + length)..];
        keysRead = references;
        try
        {
            return JsonSerializer.Deserialize(bytes.Span.Slice(sizeof(int), length), type, Options)
                ?? throw new JsonException("A value was null.");
        }
        finally
        {
            bulkToRead = default;
            keysRead = null;
        }
    }

    /// <summary>The same for equal values. It is for comparing them, and never names anything that is stored.</summary>
    public static UInt128 HashOf(object value) => XxHash128.HashToUInt128(Encode(value));

    private static void WriteBulk<T>(Utf8JsonWriter writer, T[] values, params ReadOnlySpan<int> shape)
        where T : unmanaged
    {
        var start = bulkWritten![^1].End;
        writer.WriteStartArray();
        writer.WriteNumberValue(start);
        foreach (var size in shape)
        {
            writer.WriteNumberValue(size);
        }

        writer.WriteEndArray();
        bulkWritten.Add((values, checked(start + Buffer.ByteLength(values))));
    }

    private static T[] ReadBulk<T>(ref Utf8JsonReader reader, scoped Span<int> shape)
        where T : unmanaged
    {
        reader.Read();
        var offset = reader.GetInt32();
        var count = 1;
        for (var axis = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; axis++)
        {
            count = checked(count * (shape[axis] = reader.GetInt32()));
        }

        return MemoryMarshal.Cast<byte, T>(bulkToRead.Span[offset..])[..count].ToArray();
    }

    private sealed class BulkConverter<T> : JsonConverter<T[]>
        where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ReadBulk<T>(ref reader, stackalloc int[1]);

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            WriteBulk(writer, value, value.Length);
    }

    private sealed class MatrixConverter : JsonConverter<Matrix>
    {
        public override Matrix Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            Span<int> shape = stackalloc int[2];
            var values = ReadBulk<double>(ref reader, shape);
            return new Matrix(shape[0], shape[1], values);
        }

        public override void Write(Utf8JsonWriter writer, Matrix value, JsonSerializerOptions options) =>
            WriteBulk(writer, value.Values, value.Rows, value.Columns);
    }

    private sealed class KeyConverter : JsonConverter<StoreKey>
    {
        public override StoreKey Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var key = new StoreKey(reader.GetString() ?? "");
            keysRead?.Add(key);
            return key;
        }

        public override void Write(Utf8JsonWriter writer, StoreKey value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Text);
    }
}
