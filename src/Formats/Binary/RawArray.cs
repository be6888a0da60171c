using Polyad.Numerics;

namespace Polyad.Formats.Binary;

/// <summary>Numbers that lie one after another, last index fastest.</summary>
internal sealed class RawArray : ArrayData
{
    private const int WindowBytes = 1 << 18;
    private const int CheapGapBytes = 4096;

    private readonly ByteSource bytes;
    private readonly long offset;
    private readonly SampleType type;

    public RawArray(ByteSource bytes, long offset, SampleType type, IReadOnlyList<long> shape)
        : base(bytes.Path, shape)
    {
        bytes.Require(offset, Length * type.Size);
        this.bytes = bytes;
        this.offset = offset;
        this.type = type;
    }

    /// <summary>Numbers that lie first index fastest, as Fortran and MATLAB keep them.</summary>
    public static ArrayData ColumnMajor(ByteSource bytes, long offset, SampleType type, IReadOnlyList<long> shape) =>
        new ReversedArray(new RawArray(bytes, offset, type, [.. shape.Reverse()]));

    public override void Read(int[] start, int[] count, Span<double> destination)
    {
        var strides = new long[Shape.Length];
        var position = 0L;
        var total = 1;
        var stride = 1L;
        for (var axis = Shape.Length - 1; axis >= 0; stride *= Shape[axis--])
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((long)start[axis] + count[axis], Shape[axis]);
            strides[axis] = stride;
            position += start[axis] * stride;
            total = checked(total * count[axis]);
        }

        // The block is a set of runs, each of which spans the axes from "outer" on.
        var outer = Shape.Length;
        var run = 1;
        while (outer > 0 && (outer == Shape.Length || count[outer] == Shape[outer]))
        {
            run *= count[--outer];
        }

        var end = position + 1 + strides.Select((step, axis) => step * (count[axis] - 1)).Sum();
        var readsThroughGaps = outer > 0 && (strides[outer - 1] - run) * type.Size <= CheapGapBytes;
        using var rented = new Rented<byte>(1, WindowBytes);
        var window = rented.Row(0);
        var windowStart = 0L;
        var windowEnd = 0L;
        var index = new int[outer];
        for (var done = 0; done < total; done += run)
        {
            for (var at = position; at < position + run; )
            {
                if (at >= windowEnd)
                {
                    windowStart = at;
                    windowEnd = Math.Min(at + WindowBytes / type.Size, readsThroughGaps ? end : position + run);
                    bytes.Read(offset + at * type.Size, window[..((int)(windowEnd - at) * type.Size)]);
                }

                var piece = (int)(Math.Min(position + run, windowEnd) - at);
                type.Decode(
                    window[((int)(at - windowStart) * type.Size)..],
                    destination.Slice(done + (int)(at - position), piece)
                );
                at += piece;
            }

            for (var axis = outer - 1; axis >= 0; axis--)
            {
                position += strides[axis];
                if (++index[axis] < count[axis])
                {
                    break;
                }

                position -= strides[axis] * count[axis];
                index[axis] = 0;
            }
        }
    }
}
