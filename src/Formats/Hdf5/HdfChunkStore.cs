using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>A dataset's chunks with their filters undone, the latest of which are kept.</summary>
/// <param name="valueSize">In bytes.</param>
/// <param name="numbers">The type of its values, if they are numbers, which are then made little-endian.</param>
internal sealed class HdfChunkStore(
    HdfObject dataset,
    HdfChunkIndex index,
    long[] shape,
    int valueSize,
    SampleType? numbers
)
{
    private readonly HdfFilters filters = new(dataset, valueSize);
    private readonly PageCache cache = new();

    /// <summary>Null if the chunk was never written.</summary>
    public byte[]? Load(long[] cell)
    {
        var number = index.Number(cell);
        lock (cache)
        {
            if (cache.Find(number) is { } held)
            {
                return held;
            }
        }

        if (index.Find(cell) is not { } chunk)
        {
            return null;
        }

        var bytes = dataset.File.Bytes.Read(chunk.Address, chunk.Size);
        var isPlain =
            index.EdgesAreUnfiltered && cell.Where((at, axis) => (at + 1) * index.ChunkShape[axis] > shape[axis]).Any();
        bytes = filters.Undo(bytes, isPlain ? HdfFilters.SkipAll : chunk.SkippedFilters, index.ChunkBytes);
        numbers?.MakeLittleEndian(bytes);
        lock (cache)
        {
            return cache.Add(number, bytes);
        }
    }
}
