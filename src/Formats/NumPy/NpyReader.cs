using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Polyad.Formats.Binary;
using Polyad.Formats.Text;
using Polyad.Formats.Variables;

namespace Polyad.Formats.NumPy;

/// <summary>NumPy's .npy, versions 1 to 3: a Python dictionary as text, then the values.</summary>
internal static partial class NpyReader
{
    private const int LongDoubleBytesExamined = 1 << 16;
    private const int Utf32Bytes = 4;

    public static ArrayData Open(ByteSource bytes)
    {
        var (description, columnMajor, shape, offset) = ReadHeader(bytes);
        var type = TypeOf(description)
            ?? throw FileErrors.Refused(
                bytes.Path,
                $"it holds {Describe(description)}, not real numbers.",
                $"Save a plain array, such as numpy.asarray(x, dtype=float)."
            );
        if (type.Size == SampleType.ExtendedBytes && !LooksExtended(bytes, offset, type))
        {
            throw FileErrors.Refused(
                bytes.Path,
                $"its longdouble values are not those of an x86 processor. Save it as numpy.asarray(x, dtype=float)."
            );
        }

        return columnMajor
            ? RawArray.ColumnMajor(bytes, offset, type, shape)
            : new RawArray(bytes, offset, type, shape);
    }

    /// <summary>Numbers, a list of texts, or a description of whatever else it holds.</summary>
    public static Variable OpenVariable(ByteSource bytes)
    {
        var (description, _, shape, offset) = ReadHeader(bytes);
        var count = shape.Length == 0 ? 1 : shape[0];
        if (
            description is ['<', 'U', ..] or ['|', 'S', ..]
            && int.TryParse(description.AsSpan(2), CultureInfo.InvariantCulture, out var width)
            && width > 0
            && shape.Length <= 1
            && count is > 0 and <= TextVariable.MostCharacters
            && count * width <= TextVariable.MostCharacters
        )
        {
            var isUnicode = description[1] == 'U';
            var size = isUnicode ? Utf32Bytes * width : width;
            string Decode(byte[] text) => isUnicode ? Encoding.UTF32.GetString(text) : TextFile.DecodeField(text);
            return new TextVariable([.. bytes.Read(offset, count * size).Chunk(size).Select(Decode)]);
        }

        return TypeOf(description) is null
            ? new OtherVariable(Describe(description))
            : new NumericVariable(Open(bytes));
    }

    private static (string Description, bool ColumnMajor, long[] Shape, long Offset) ReadHeader(ByteSource bytes)
    {
        var lead = bytes.Head(NpyLayout.LongPreambleBytes);
        if (lead.Length < NpyLayout.LongPreambleBytes || !lead.AsSpan().StartsWith(NpyLayout.Magic))
        {
            throw FileErrors.Refused(bytes.Path, $"it is not a NumPy .npy file. Write it with numpy.save.");
        }

        var start =
            lead[NpyLayout.MajorVersionOffset] == 1 ? NpyLayout.ShortPreambleBytes : NpyLayout.LongPreambleBytes;
        var length = bytes.Integer(NpyLayout.HeaderLengthOffset, start - NpyLayout.HeaderLengthOffset);
        Limits.Check(bytes.Path, length, Limits.HeaderBytes, "bytes of header");
        var header = Encoding.Latin1.GetString(bytes.Read(start, length));
        var description = DescriptionEntry().Match(header);
        var order = OrderEntry().Match(header);
        var shape = ShapeEntry().Match(header);
        if (!description.Success || !order.Success || !shape.Success)
        {
            throw FileErrors.Damaged(bytes.Path, $"its header does not give the array's type, order and shape");
        }

        long[] sizes =
        [
            .. shape
                .Groups[1]
                .Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(size =>
                    long.TryParse(size.TrimEnd('L'), CultureInfo.InvariantCulture, out var value) ? value : -1
                ),
        ];
        return (description.Groups[1].Value, order.Groups[1].Value == "True", sizes, start + length);
    }

    /// <summary>
    /// NumPy gives x86's 80-bit numbers and ARM's 128-bit ones the same name. Only in the former is the mantissa's top
    /// bit always set with the exponent.
    /// </summary>
    private static bool LooksExtended(ByteSource bytes, long offset, SampleType type)
    {
        var sample = bytes.Read(
            offset,
            Math.Min(LongDoubleBytesExamined, bytes.Length - offset) / type.Size * type.Size
        );
        type.MakeLittleEndian(sample);
        return sample.Chunk(type.Size).All(value => HasTopBit(value) == HasExponent(value));

        // Eight bytes of mantissa, then 15 bits of exponent and the sign.
        static bool HasTopBit(byte[] value) => value[7] >= 0x80;
        static bool HasExponent(byte[] value) => (value[8] | (value[9] & 0x7F)) != 0;
    }

    /// <summary>From the header's "descr": a byte order, a letter for the kind, and a size in bytes.</summary>
    private static SampleType? TypeOf(string description) =>
        description.TrimStart('<', '>', '|', '=') switch
        {
            "b1" or "?" => new(NumberKind.Unsigned, 1),
            ['i', '1' or '2' or '4' or '8'] code => new(NumberKind.Signed, code[1] - '0', description[0] == '>'),
            ['u', '1' or '2' or '4' or '8'] code => new(NumberKind.Unsigned, code[1] - '0', description[0] == '>'),
            ['f', '2' or '4' or '8'] code => new(NumberKind.Real, code[1] - '0', description[0] == '>'),
            "f16" => new(NumberKind.Real, SampleType.ExtendedBytes, description[0] == '>'),
            _ => null,
        };

    private static string Describe(string description) =>
        description.TrimStart('<', '>', '|', '=') switch
        {
            ['c', ..] => "complex numbers",
            ['O', ..] => "Python objects",
            ['U' or 'S', ..] => "text",
            "" => "records with named fields",
            _ => $"values of type {FileErrors.Quote(description)}",
        };

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:['"]([^'"]{0,64})['"]|\[)""")]
    private static partial Regex DescriptionEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^()]{0,1024})\)""")]
    private static partial Regex ShapeEntry();
}
