using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Polyad.Formats.NumPy;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Formats.Arrays;

/// <summary>
/// Writes an .npy file, last index fastest, in as many pieces as the caller likes. The stream stays the caller's.
/// </summary>
internal sealed class NpyWriter
{
    private const int Chunk = 1 << 14;

    private readonly Stream stream;
    private readonly Precision precision;
    private long next;

    public NpyWriter(Stream stream, IEnumerable<long> shape, Precision precision = Precision.Double)
    {
        this.stream = stream;
        this.precision = precision;
        var sizes = string.Concat(shape.Select(size => size.ToString(CultureInfo.InvariantCulture) + ", "));
        var header =
            $"{{'descr': '<f{(precision == Precision.Single ? '4' : '8')}', 'fortran_order': False, 'shape': ({sizes}), }}";
        header = header.PadRight((header.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        stream.Write([
            .. NpyReader.Magic,
            1,
            0,
            (byte)header.Length,
            (byte)(header.Length >> 8),
            .. Encoding.ASCII.GetBytes(header),
        ]);
    }

    public static void Write(
        Stream stream,
        IEnumerable<int> shape,
        ReadOnlySpan<double> values,
        Precision precision = Precision.Double
    ) => new NpyWriter(stream, shape.Select(size => (long)size), precision).Append(values);

    public static void Write(Stream stream, Matrix matrix) =>
        Write(stream, [matrix.Rows, matrix.Columns], matrix.Values);

    /// <summary>
    /// Float32 only where that is the tensor's precision and holds its range in the data's own units.
    /// </summary>
    public static Precision PrecisionFor(DenseTensor tensor) =>
        tensor.Scale is > 1e-25 and < 1e25 ? tensor.Precision : Precision.Double;

    /// <summary>In the data's own units.</summary>
    public static void Write(Stream stream, DenseTensor tensor)
    {
        var writer = new NpyWriter(stream, tensor.Shape.Select(size => (long)size), PrecisionFor(tensor));
        var buffer = new double[Math.Min(Chunk, tensor.Length)];
        for (var start = 0; start < tensor.Length; start += Chunk)
        {
            var piece = buffer.AsSpan(0, Math.Min(Chunk, tensor.Length - start));
            tensor.CopyTo(start, piece);
            writer.Append(piece);
        }
    }

    public void Append(ReadOnlySpan<double> values)
    {
        Span<float> narrow = precision == Precision.Single ? new float[Math.Min(Chunk, values.Length)] : [];
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var piece = values.Slice(start, Math.Min(Chunk, values.Length - start));
            if (precision == Precision.Single)
            {
                Vectors.Convert(piece, 1, narrow);
                stream.Write(MemoryMarshal.AsBytes(narrow[..piece.Length]));
            }
            else
            {
                stream.Write(MemoryMarshal.AsBytes(piece));
            }
        }

        next += values.Length;
    }

    /// <summary>
    /// Writes from a flat position on, for data that arrive in another order. The stream must be seekable.
    /// </summary>
    public void WriteAt(long index, ReadOnlySpan<double> values)
    {
        stream.Seek(
            (index - next) * (precision == Precision.Single ? sizeof(float) : sizeof(double)),
            SeekOrigin.Current
        );
        next = index;
        Append(values);
    }
}
