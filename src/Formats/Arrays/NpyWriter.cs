using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Polyad.Formats.Binary;
using Polyad.Formats.NumPy;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Formats.Arrays;

/// <summary>
/// Writes an .npy file, last index fastest, in as many pieces as the caller likes. The stream stays the caller's.
/// </summary>
internal sealed class NpyWriter
{
    // Well inside float32's range, with room for values far from the tensor's scale.
    private const double LeastSingleScale = 1e-25;
    private const double MostSingleScale = 1e25;

    private const int Chunk = 1 << 14;

    private readonly Stream stream;
    private readonly Precision precision;
    private long next;

    public NpyWriter(Stream stream, IEnumerable<long> shape, Precision precision = Precision.Double)
    {
        this.stream = stream;
        this.precision = precision;
        var sizes = string.Concat(shape.Select(size => size.ToString(CultureInfo.InvariantCulture) + ", "));
        var type = precision == Precision.Single ? "<f4" : "<f8";
        var header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({sizes}), }}";
        var valuesStart = (int)Sizes.Padded(NpyLayout.ShortPreambleBytes + header.Length + 1, NpyLayout.Alignment);
        header = header.PadRight(valuesStart - NpyLayout.ShortPreambleBytes - 1) + "\n";
        byte[] version = [1, 0];
        byte[] length = [(byte)header.Length, (byte)(header.Length >> 8)];
        stream.Write([.. NpyLayout.Magic, .. version, .. length, .. Encoding.ASCII.GetBytes(header)]);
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
        tensor.Scale is > LeastSingleScale and < MostSingleScale ? tensor.Precision : Precision.Double;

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
