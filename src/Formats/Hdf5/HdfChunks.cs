using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>A dataset stored as a grid of chunks, each compressed by itself.</summary>
internal sealed class HdfChunks : ArrayData
{
    // Fill Value Message. Versions 1 and 2 give a byte each to two times and to "defined"; version 3 has flags.
    private const int OldTimesBytes = 2;
    private const int FillIsDefined = 0x20;

    private readonly SampleType type;
    private readonly HdfChunkIndex index;
    private readonly HdfChunkStore store;
    private readonly double fill;

    public HdfChunks(HdfObject dataset, SampleType type, long[] shape, HdfChunkIndex index)
        : base(dataset.File.Path, shape)
    {
        this.type = type;
        this.index = index;
        store = new HdfChunkStore(dataset, index, shape, type.Size, type);
        if (dataset.Find(HdfMessage.FillValue) is { } message && DefinesFill(message) && message.Word() == type.Size)
        {
            fill = new RawArray(dataset.File.Bytes, message.Position, type, [1]).ReadAll()[0];
        }
    }

    public override void Read(int[] start, int[] count, Span<double> destination)
    {
        var size = index.ChunkShape;
        var axes = Enumerable.Range(0, Shape.Length);
        long[] firstCell = [.. axes.Select(axis => start[axis] / size[axis])];
        long[] endCell = [.. axes.Select(axis => (start[axis] + count[axis] - 1) / size[axis] + 1L)];
        long[] cell = [.. firstCell];
        for (var more = !count.Contains(0); more; more = Advance(cell, firstCell, endCell, cell.Length))
        {
            var chunk = store.Load(cell);
            long[] from = [.. axes.Select(axis => Math.Max(start[axis], cell[axis] * size[axis]))];
            long[] to = [.. axes.Select(axis => Math.Min(start[axis] + count[axis], (cell[axis] + 1) * size[axis]))];
            long[] at = [.. from];
            do
            {
                var source = 0L;
                var target = 0L;
                for (var axis = 0; axis < at.Length; axis++)
                {
                    source = source * size[axis] + at[axis] - cell[axis] * size[axis];
                    target = target * count[axis] + at[axis] - start[axis];
                }

                var line = destination.Slice((int)target, (int)(to[^1] - from[^1]));
                if (chunk is null)
                {
                    line.Fill(fill);
                }
                else
                {
                    (type with { BigEndian = false }).Decode(chunk.AsSpan((int)source * type.Size), line);
                }
            } while (Advance(at, from, to, at.Length - 1));
        }
    }

    private static bool DefinesFill(HdfCursor message)
    {
        var version = message.Byte();
        return version < 3 ? message.Skip(OldTimesBytes).Byte() != 0 : (message.Byte() & FillIsDefined) != 0;
    }

    /// <summary>Counts through a box over its first axes; false when it is done.</summary>
    private static bool Advance(long[] position, long[] first, long[] end, int axes)
    {
        for (var axis = axes - 1; axis >= 0; axis--)
        {
            if (++position[axis] < end[axis])
            {
                return true;
            }

            position[axis] = first[axis];
        }

        return false;
    }
}
