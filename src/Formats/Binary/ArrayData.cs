using Polyad.Numerics;

namespace Polyad.Formats.Binary;

/// <summary>A numeric array somewhere in a file. Its values are read on demand, by any number of threads.</summary>
internal abstract class ArrayData
{
    protected ArrayData(string path, IReadOnlyList<long> shape)
    {
        Limits.Check(path, shape.Count, Limits.Axes, "axes");
        Limits.Check(
            path,
            shape.Aggregate(1.0, (product, size) => product * Math.Max(size, 1)),
            Limits.Values,
            "values"
        );
        Limits.Check(path, shape.Append(0).Max(), int.MaxValue, "values along one axis");
        Shape = shape.Any(size => size < 0)
            ? throw FileErrors.Damaged(path, $"an array has a negative size")
            : [.. shape.Select(size => (int)size)];
        Path = path;
        Length = Shape.EntryCount();
    }

    public string Path { get; }

    /// <summary>As the program that wrote it shows it, whatever the order in the file.</summary>
    public int[] Shape { get; }

    public long Length { get; }

    /// <summary>
    /// Fills the destination with the block of <paramref name="count"/> from <paramref name="start"/>, last index
    /// fastest.
    /// </summary>
    public abstract void Read(int[] start, int[] count, Span<double> destination);

    /// <summary>The block of <paramref name="count"/> from <paramref name="start"/>, last index fastest.</summary>
    public double[] Read(int[] start, int[] count)
    {
        var length = count.EntryCount();
        Limits.Check(Path, length, Array.MaxLength, "values to be held at once");
        var values = GC.AllocateUninitializedArray<double>((int)length);
        Read(start, count, values);
        return values;
    }

    /// <summary>A range of one axis with all of the others, last index fastest.</summary>
    public double[] ReadRange(int first, int count, int axis = 0) =>
        Read(
            [.. Shape.Select((_, index) => index == axis ? first : 0)],
            [.. Shape.Select((size, index) => index == axis ? count : size)]
        );

    public double[] ReadAll() => Read(new int[Shape.Length], Shape);
}
