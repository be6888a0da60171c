namespace Polyad.Numerics;

internal static class Shapes
{
    /// <summary>The number of entries of an array with axes of these lengths.</summary>
    public static long EntryCount(this IEnumerable<int> shape) =>
        shape.Aggregate(1L, (product, length) => checked(product * length));

    /// <summary>How far apart neighbours along an axis lie in an array whose last index runs fastest.</summary>
    public static int StrideOf(this IEnumerable<int> shape, int axis) =>
        checked((int)shape.Skip(axis + 1).EntryCount());
}
