namespace Polyad.Numerics;

/// <summary>Reorders the axes of a flat array whose last index runs fastest.</summary>
internal static class AxisOrder
{
    /// <summary>A copy whose axis i is the source's axis <c>order[i]</c>.</summary>
    public static T[] Permute<T>(ReadOnlySpan<T> source, IReadOnlyList<int> shape, IReadOnlyList<int> order)
    {
        if (shape.Count < 2)
        {
            return source.ToArray();
        }

        int[] sizes = [.. order.Select(axis => shape[axis])];
        int[] strides = [.. order.Select(axis => shape.Skip(axis + 1).Aggregate(1, (product, size) => product * size))];
        var result = GC.AllocateUninitializedArray<T>(source.Length);
        var index = new int[sizes.Length];
        var (lineLength, lineStride, offset) = (sizes[^1], strides[^1], 0);
        for (var start = 0; start < result.Length; start += lineLength)
        {
            var line = result.AsSpan(start, lineLength);
            for (var i = 0; i < line.Length; i++)
            {
                line[i] = source[offset + i * lineStride];
            }

            for (var axis = sizes.Length - 2; axis >= 0; axis--)
            {
                offset += strides[axis];
                if (++index[axis] < sizes[axis])
                {
                    break;
                }

                offset -= strides[axis] * sizes[axis];
                index[axis] = 0;
            }
        }

        return result;
    }
}
