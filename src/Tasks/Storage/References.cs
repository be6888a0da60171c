using System.IO.Hashing;
using System.Security.Cryptography;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>A file's name in the store: a letter for its kind, then a hash in hexadecimal.</summary>
internal readonly record struct StoreKey
{
    private const char InputKind = 'i';
    private const char ObjectKind = 'o';
    private const char RecordKind = 'r';

    // Keys arrive in messages and become file names, so nothing else may pass.
    public StoreKey(string text) =>
        Text = IsValid(text) ? text : throw new FormatException($"'{text}' is not a name in the store.");

    public string Text { get; }

    public bool IsInput => Text[0] == InputKind;

    public bool IsObject => Text[0] == ObjectKind;

    public static bool IsValid(string text) =>
        text.Length == (text.StartsWith(InputKind) ? 65 : 33)
        && text[0] is InputKind or ObjectKind or RecordKind
        && text.Skip(1).All(char.IsAsciiHexDigitLower);

    /// <summary>An uploaded file, named by its SHA-256.</summary>
    public static StoreKey OfInput(string sha256) => new(InputKind + sha256);

    public static StoreKey OfInput(Stream content) => OfInput(Convert.ToHexStringLower(SHA256.HashData(content)));

    /// <summary>A tensor, value or result file, named by its content.</summary>
    public static StoreKey OfObject(ReadOnlySpan<byte> hash) => new(ObjectKind + Convert.ToHexStringLower(hash));

    public static StoreKey OfObject(Stream content)
    {
        var hash = new XxHash128();
        hash.Append(content);
        return OfObject(hash.GetCurrentHash());
    }

    /// <summary>The record of finished work, named by what was asked for.</summary>
    public static StoreKey OfRecord(ReadOnlySpan<byte> hash) => new(RecordKind + Convert.ToHexStringLower(hash));

    /// <summary>Whether this is the name of that content, which is read to its end.</summary>
    public bool Names(Stream content) => (IsInput ? OfInput(content) : OfObject(content)) == this;

    public override string ToString() => Text;
}

/// <summary>A tensor in the store, with what is known of it without reading it.</summary>
internal sealed record TensorRef(StoreKey Key, int[] Shape, Precision Precision, double Scale, double StoredNorm)
{
    public double Norm() => Scale * StoredNorm;

    public long Bytes() => Shape.Aggregate(Precision == Precision.Single ? 4L : 8L, (product, size) => product * size);

    /// <summary>The tensor itself, given its stored entries.</summary>
    public DenseTensor Over(Memory<float> entries) => new(Shape, entries, Scale) { StoredNorm = StoredNorm };

    public DenseTensor Over(Memory<double> entries) => new(Shape, entries, Scale) { StoredNorm = StoredNorm };
}

/// <summary>A value in the store, too large to travel in a message or to keep in memory.</summary>
internal sealed record Stored<T>(StoreKey Key);
