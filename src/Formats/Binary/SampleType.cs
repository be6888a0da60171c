using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyad.Formats.Binary;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Real,
}

/// <summary>How a file stores one number.</summary>
internal readonly record struct SampleType(NumberKind Kind, int Size, bool BigEndian = false)
{
    /// <summary>x86's 80-bit number, with its padding.</summary>
    public const int ExtendedBytes = 16;

    public static SampleType Float32 => new(NumberKind.Real, 4);

    public static SampleType Float64 => new(NumberKind.Real, 8);

    public void MakeLittleEndian(Span<byte> bytes)
    {
        switch (BigEndian ? Size : 1)
        {
            case 2:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, short>(bytes),
                    MemoryMarshal.Cast<byte, short>(bytes)
                );
                break;
            case 4:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, int>(bytes),
                    MemoryMarshal.Cast<byte, int>(bytes)
                );
                break;
            case 8:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, long>(bytes),
                    MemoryMarshal.Cast<byte, long>(bytes)
                );
                break;
            case ExtendedBytes:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, Int128>(bytes),
                    MemoryMarshal.Cast<byte, Int128>(bytes)
                );
                break;
        }
    }

    /// <summary>
    /// destination = gain · stored + offset. The bytes are scratch: big-endian ones are swapped in place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(Span<byte> bytes, Span<double> destination, double gain = 1, double offset = 0)
    {
        bytes = bytes[..(destination.Length * Size)];
        MakeLittleEndian(bytes);
        switch (Kind, Size)
        {
            case (NumberKind.Signed, 1):
                Widen<sbyte>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Signed, 2):
                WidenInt16(bytes, destination, gain, offset);
                break;
            case (NumberKind.Signed, 3):
                WidenInt24(bytes, destination, gain, offset);
                break;
            case (NumberKind.Signed, 4):
                Widen<int>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Signed, 8):
                Widen<long>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Unsigned, 1):
                Widen<byte>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Unsigned, 2):
                Widen<ushort>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Unsigned, 4):
                Widen<uint>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Unsigned, 8):
                Widen<ulong>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Real, 2):
                Widen<Half>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Real, 4):
                Widen<float>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Real, 8):
                Widen<double>(bytes, destination, gain, offset);
                break;
            case (NumberKind.Real, ExtendedBytes):
                WidenExtended(bytes, destination, gain, offset);
                break;
            default:
                throw new InvalidOperationException($"There is no such sample type: {this}.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> destination, double gain, double offset)
        where T : unmanaged, INumberBase<T>
    {
        var source = MemoryMarshal.Cast<byte, T>(bytes);
        for (var i = 0; i < source.Length; i++)
        {
            destination[i] = double.CreateTruncating(source[i]) * gain + offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WidenInt16(ReadOnlySpan<byte> bytes, Span<double> destination, double gain, double offset)
    {
        var source = MemoryMarshal.Cast<byte, Vector<short>>(bytes);
        var target = MemoryMarshal.Cast<double, Vector<double>>(destination);
        var shift = new Vector<double>(offset);
        for (var i = 0; i < source.Length; i++)
        {
            // By way of float32, which holds every 16-bit value and converts fast on every processor.
            Vector.Widen(source[i], out var low, out var high);
            Vector.Widen(Vector.ConvertToSingle(low), out var first, out var second);
            Vector.Widen(Vector.ConvertToSingle(high), out var third, out var fourth);
            target[4 * i] = first * gain + shift;
            target[4 * i + 1] = second * gain + shift;
            target[4 * i + 2] = third * gain + shift;
            target[4 * i + 3] = fourth * gain + shift;
        }

        var done = source.Length * Vector<short>.Count;
        Widen<short>(bytes[(2 * done)..], destination[done..], gain, offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WidenInt24(ReadOnlySpan<byte> bytes, Span<double> destination, double gain, double offset)
    {
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = (bytes[3 * i] | bytes[3 * i + 1] << 8 | (sbyte)bytes[3 * i + 2] << 16) * gain + offset;
        }
    }

    /// <summary>NumPy's longdouble on x86: a 64-bit mantissa, a 15-bit exponent, the sign, and padding.</summary>
    private static void WidenExtended(ReadOnlySpan<byte> bytes, Span<double> destination, double gain, double offset)
    {
        const int ExponentMask = 0x7FFF;
        const int SignBit = 0x8000;
        const int Bias = 16383;
        const int FractionBits = 63;
        var words = MemoryMarshal.Cast<byte, ulong>(bytes);
        for (var i = 0; i < destination.Length; i++)
        {
            var mantissa = words[2 * i];
            var exponent = (int)(words[2 * i + 1] & ExponentMask);
            var negative = (words[2 * i + 1] & SignBit) != 0;
            var isNaN = exponent == ExponentMask && mantissa << 1 != 0;
            var size = isNaN ? double.NaN : Math.ScaleB(mantissa, exponent - Bias - FractionBits);
            destination[i] = (negative ? -size : size) * gain + offset;
        }
    }
}
