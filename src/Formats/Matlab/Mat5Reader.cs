using Polyad.Formats.Binary;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Formats.Variables;
using static Polyad.Formats.Matlab.Mat5Layout;

namespace Polyad.Formats.Matlab;

/// <summary>
/// MAT files of versions 5 to 7: tagged elements, which may be compressed one by one. A matrix is a row of elements
/// itself: flags, shape, name, content.
/// </summary>
internal sealed class Mat5Reader(ByteSource bytes, bool bigEndian)
{
    /// <summary>Enough for a matrix's tag, flags, shape and name.</summary>
    private const int NameProbeBytes = 4096;

    private readonly record struct Element(MatType Type, long Start, long Length, long Next)
    {
        public long End => Start + Length;
    }

    public static StructVariable Open(FileSet files, ByteSource bytes)
    {
        var bigEndian = bytes.Integer(EndianIndicatorOffset, 1) == 'M';
        var file = new Mat5Reader(bytes, bigEndian);
        var names = new List<string>();
        var values = new List<Lazy<Variable>>();
        var probe = new byte[NameProbeBytes];
        long position = HeaderBytes;
        for (var count = 1; position + TagBytes <= bytes.Length; count++)
        {
            Limits.Check(bytes.Path, count, Limits.Variables, "variables");
            var element = file.ElementAt(position, bytes.Length);
            string name;
            var read = () => file.ReadMatrix(element, 0);
            if (element.Type == MatType.Compressed)
            {
                Stream Inflate() => InflatedBytes.Zlib(bytes, element.Start, element.Length);
                using var stream = Inflate();
                var probed = InflatedBytes.Fill(bytes.Path, stream, probe);
                var head = new Mat5Reader(new MemoryBytes(bytes.Path, probe[..probed]), bigEndian);
                var matrix = head.ElementAt(0, long.MaxValue);
                name = head.NameOf(matrix);
                read = () =>
                {
                    var inflated = files.Hold(new InflatedBytes(bytes.Path, matrix.End, element.Length, Inflate));
                    return new Mat5Reader(inflated, bigEndian).ReadMatrix(matrix, 0);
                };
            }
            else
            {
                name = file.NameOf(element);
            }

            if (name.Length > 0)
            {
                names.Add(name);
                values.Add(new(read));
            }

            position = element.Next;
        }

        return new StructVariable(names, index => values[index].Value);
    }

    private long Word(long position) => bytes.Integer(position, WordBytes, bigEndian);

    private Element ElementAt(long position, long end)
    {
        var word = Word(position);
        var type = (MatType)(word & SmallTypeMask);
        var smallLength = word >> SmallLengthShift;
        var isSmall = smallLength != 0;
        var start = position + (isSmall ? WordBytes : TagBytes);
        var length = isSmall ? smallLength : Word(position + WordBytes);
        if (start + length > end || smallLength > WordBytes)
        {
            throw FileErrors.Damaged(bytes.Path, $"a variable ends before the data that it announces");
        }

        var size = start + length - position;
        var next = position + (type == MatType.Compressed ? size : Sizes.Padded(size, TagBytes));
        return new Element(type, start, length, next);
    }

    private string NameOf(Element matrix)
    {
        if (matrix.Type != MatType.Matrix || matrix.Length == 0)
        {
            return "";
        }

        var flags = ElementAt(matrix.Start, matrix.End);
        var second = ElementAt(flags.Next, matrix.End);
        var name = ClassOf(flags) == MatClass.Opaque ? second : ElementAt(second.Next, matrix.End);
        return TextFile.DecodeField(bytes.Read(name.Start, Math.Min(name.Length, NameProbeBytes)));
    }

    private MatClass ClassOf(Element flags) => (MatClass)(Word(flags.Start) & ClassMask);

    private Variable ReadMatrix(Element matrix, int depth)
    {
        Limits.Check(bytes.Path, depth, Limits.Nesting, "levels of nesting");
        if (matrix.Type != MatType.Matrix || matrix.Length == 0)
        {
            return Variable.Nothing;
        }

        var flags = ElementAt(matrix.Start, matrix.End);
        var kind = ClassOf(flags);
        var isNumeric = kind is >= MatClass.Double and <= MatClass.UInt64;
        if (!isNumeric && kind is not (MatClass.Cell or MatClass.Struct or MatClass.Char))
        {
            return new OtherVariable(
                kind == MatClass.Sparse ? "a sparse matrix" : "a MATLAB object, such as a table or a string"
            );
        }

        var sizes = ElementAt(flags.Next, matrix.End);
        Limits.Check(bytes.Path, sizes.Length / WordBytes, Limits.Axes, "axes");
        var axes = Enumerable.Range(0, (int)sizes.Length / WordBytes);
        long[] shape = [.. axes.Select(axis => Word(sizes.Start + WordBytes * axis))];
        var count = shape.Aggregate(1.0, (product, size) => product * size);
        var content = ElementAt(sizes.Next, matrix.End).Next;
        return kind switch
        {
            _ when count == 0 || double.IsNaN(count) => Variable.Nothing,
            MatClass.Cell => ReadCell(content, matrix.End, count, depth),
            MatClass.Struct => ReadStruct(content, matrix.End, count, depth),
            MatClass.Char => ReadText(ElementAt(content, matrix.End), shape, count),
            _ when (Word(flags.Start) & ComplexFlag) != 0 => new OtherVariable("complex"),
            _ => new NumericVariable(ReadNumbers(ElementAt(content, matrix.End), shape, count)),
        };
    }

    /// <summary>MATLAB stores whole numbers in the smallest type that holds them, whatever their class.</summary>
    private ArrayData ReadNumbers(Element content, long[] shape, double count)
    {
        var (kind, size) = content.Type switch
        {
            MatType.Int8 => (NumberKind.Signed, 1),
            MatType.Int16 => (NumberKind.Signed, 2),
            MatType.Int32 => (NumberKind.Signed, 4),
            MatType.Int64 => (NumberKind.Signed, 8),
            MatType.UInt8 or MatType.Utf8 => (NumberKind.Unsigned, 1),
            MatType.UInt16 or MatType.Utf16 => (NumberKind.Unsigned, 2),
            MatType.UInt32 or MatType.Utf32 => (NumberKind.Unsigned, 4),
            MatType.UInt64 => (NumberKind.Unsigned, 8),
            MatType.Single => (NumberKind.Real, 4),
            MatType.Double => (NumberKind.Real, 8),
            _ => throw FileErrors.Damaged(bytes.Path, $"an array has an unknown type of number"),
        };
        return count * size == content.Length
            ? RawArray.ColumnMajor(bytes, content.Start, new SampleType(kind, size, bigEndian), shape)
            : throw FileErrors.Damaged(bytes.Path, $"an array's values do not fill its shape");
    }

    private Variable ReadText(Element content, long[] shape, double count)
    {
        if (content.Length is 0 or > TextVariable.MostCharacters || shape.Length == 0)
        {
            return new OtherVariable("text");
        }

        if (content.Type is not (MatType.Utf8 or MatType.UInt8 or MatType.Int8))
        {
            // Writers disagree on how to count some characters, and no read should stop for an odd comment.
            var fits = content.Length == count * (content.Type is MatType.UInt16 or MatType.Utf16 ? 2 : 4);
            return fits ? TextVariable.FromCodes(ReadNumbers(content, shape, count)) : new OtherVariable("text");
        }

        var text = TextFile.DecodeField(bytes.Read(content.Start, content.Length));
        var rows = (int)Math.Min(shape[0], text.Length);
        return new TextVariable([.. Enumerable.Range(0, rows).Select(Row)]);

        // The characters lie column by column.
        string Row(int row) =>
            string.Concat(Enumerable.Range(0, text.Length / rows).Select(at => text[row + at * rows]));
    }

    private ListVariable ReadCell(long start, long end, double count, int depth)
    {
        var member = Members(start, end, count, depth);
        return new ListVariable((int)count, member);
    }

    private Variable ReadStruct(long start, long end, double count, int depth)
    {
        var widthElement = ElementAt(start, end);
        var names = ElementAt(widthElement.Next, end);
        var width = (int)Math.Clamp(Word(widthElement.Start), 1, NameProbeBytes);
        Limits.Check(bytes.Path, names.Length / width, Limits.Variables, "fields");
        string[] fields =
        [
            .. bytes
                .Read(names.Start, names.Length)
                .Chunk(width)
                .Select(name => TextFile.DecodeField(name).Split('\0')[0]),
        ];
        if (fields.Length == 0)
        {
            return Variable.Nothing;
        }

        var member = Members(names.Next, end, count * fields.Length, depth);
        StructVariable Item(int index) => new(fields, field => member(index * fields.Length + field));
        return count == 1 ? Item(0) : new ListVariable((int)count, Item);
    }

    /// <summary>Members are found by walking from one to the next, and no further than is asked.</summary>
    private Func<int, Variable> Members(long start, long end, double count, int depth)
    {
        Limits.Check(bytes.Path, count, Limits.Items, "members in one variable");
        if (count * TagBytes > end - start)
        {
            throw FileErrors.Damaged(bytes.Path, $"a variable is too short for its members");
        }

        List<long> starts = [start];
        return index =>
        {
            while (starts.Count <= index)
            {
                starts.Add(ElementAt(starts[^1], end).Next);
            }

            return ReadMatrix(ElementAt(starts[index], end), depth + 1);
        };
    }
}
