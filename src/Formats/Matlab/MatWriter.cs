using System.Runtime.InteropServices;
using System.Text;
using Polyad.Formats.Binary;
using Polyad.Numerics;

namespace Polyad.Formats.Matlab;

/// <summary>An array of any order, last index fastest. MATLAB sees the same shape.</summary>
internal sealed record MatArray(int[] Shape, double[] Values);

/// <summary>Writes MAT files of version 5, which MATLAB, Octave and SciPy all read.</summary>
internal static class MatWriter
{
    private const int LongestName = 63;

    /// <summary>Room for the number that makes a name unique.</summary>
    private const int SuffixLength = 8;

    /// <summary>
    /// A value is a number, a <see cref="Matrix"/>, a double[] (a column), a <see cref="MatArray"/>, a string, a
    /// string[] (a cell array), or pairs like these (a structure). Names are made valid and unique.
    /// </summary>
    public static void Write(Stream stream, IEnumerable<KeyValuePair<string, object>> variables)
    {
        stream.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by Polyad".PadRight(Mat5Layout.TextBytes)));
        stream.Write(new byte[Mat5Layout.SubsystemOffsetBytes]);
        stream.Write(Mat5Layout.LittleEndianMark);
        foreach (var (name, value) in WithValidNames(variables))
        {
            foreach (var piece in Encode(name, value))
            {
                stream.Write(piece);
            }
        }
    }

    private static List<(string Name, object Value)> WithValidNames(IEnumerable<KeyValuePair<string, object>> members)
    {
        var result = new List<(string, object)>();
        var taken = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (given, value) in members)
        {
            var stem = string.Concat(given.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
            stem = stem.Length > 0 && char.IsAsciiLetter(stem[0]) ? stem : "x" + stem;
            var name = stem[..Math.Min(stem.Length, LongestName)];
            for (var number = 2; !taken.Add(name); number++)
            {
                name = FormattableString.Invariant(
                    $"{stem[..Math.Min(stem.Length, LongestName - SuffixLength)]}_{number}"
                );
            }

            result.Add((name, value));
        }

        return result;
    }

    private static List<byte[]> Encode(string name, object value) =>
        value switch
        {
            double number => Encode(name, new[] { number }),
            int number => Encode(name, (double)number),
            double[] column => Encode(name, new MatArray([column.Length], column)),
            Matrix matrix => Encode(name, new MatArray([matrix.Rows, matrix.Columns], matrix.Values)),
            MatArray(var shape, var values) => Wrap(
                name,
                MatClass.Double,
                [.. shape, .. Enumerable.Repeat(1, Math.Max(0, 2 - shape.Length))],
                Element<double>(
                    MatType.Double,
                    AxisOrder.Permute<double>(values, shape, [.. Enumerable.Range(0, shape.Length).Reverse()])
                )
            ),
            string text => EncodeText(
                name,
                string.Concat(text.Select(letter => char.IsSurrogate(letter) ? '?' : letter))
            ),
            IEnumerable<string> texts => Wrap(
                name,
                MatClass.Cell,
                [texts.Count(), 1],
                texts.SelectMany(text => Encode("", text))
            ),
            IEnumerable<KeyValuePair<string, object>> members => EncodeStruct(name, WithValidNames(members)),
            _ => throw new ArgumentException(
                $"A {value.GetType().Name} cannot be written to a MAT file.",
                nameof(value)
            ),
        };

    /// <summary>The text has no surrogate pairs, whose length MATLAB and SciPy count differently.</summary>
    private static List<byte[]> EncodeText(string name, string text) =>
        Wrap(name, MatClass.Char, [Math.Min(1, text.Length), text.Length], Element<char>(MatType.Utf16, text));

    private static List<byte[]> EncodeStruct(string name, List<(string Name, object Value)> members)
    {
        // The width of a name must be in the short form, inside its tag.
        byte[] width = [(byte)MatType.Int32, 0, sizeof(int), 0, LongestName + 1, 0, 0, 0];
        var names = Encoding.ASCII.GetBytes(
            string.Concat(members.Select(member => member.Name.PadRight(LongestName + 1, '\0')))
        );
        return Wrap(
            name,
            MatClass.Struct,
            [1, 1],
            [width, .. Element<byte>(MatType.Int8, names), .. members.SelectMany(member => Encode("", member.Value))]
        );
    }

    private static List<byte[]> Wrap(string name, MatClass kind, int[] shape, IEnumerable<byte[]> content)
    {
        List<byte[]> pieces =
        [
            .. Element<int>(MatType.UInt32, [(int)kind, 0]),
            .. Element<int>(MatType.Int32, shape),
            .. Element<byte>(MatType.Int8, Encoding.ASCII.GetBytes(name)),
            .. content,
        ];
        return [Tag(MatType.Matrix, pieces.Sum(piece => (long)piece.Length)), .. pieces];
    }

    private static byte[][] Element<T>(MatType type, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var content = MemoryMarshal.AsBytes(values);
        var padding = new byte[Sizes.Padded(content.Length, Mat5Layout.TagBytes) - content.Length];
        return [Tag(type, content.Length), content.ToArray(), padding];
    }

    private static byte[] Tag(MatType type, long length) =>
        MemoryMarshal.AsBytes<uint>([(uint)type, checked((uint)length)]).ToArray();
}
