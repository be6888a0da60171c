namespace Polyad.Numerics;

/// <summary>Reorders the axes of a flat array whose last index runs fastest.</summary>
internal static class AxisOrder
{
    /// <summary>
    /// Strided lines are copied so many entries at a time, so that the source's cache lines are used up while they are
    /// at hand.
    /// </summary>
    private const int Strip = 32;

    /// <summary>A copy whose axis i is the source's axis <c>order[i]</c>.</summary>
    public static T[] Permute<T>(ReadOnlySpan<T> source, IReadOnlyList<int> shape, IReadOnlyList<int> order)
    {
        var axes = Merged(shape, order);
        if (axes.Length < 2)
        {
            return source.ToArray();
        }

        var result = GC.AllocateUninitializedArray<T>(source.Length);
        var index = new int[axes.Length];
        var (lineLength, lineStride) = axes[^1];
        var strip = lineStride == 1 ? lineLength : Strip;
        for (var first = 0; first < lineLength; first += strip)
        {
            var offset = first * lineStride;
            for (var start = first; start < result.Length; start += Math.Min(lineLength, result.Length - start))
            {
                var line = result.AsSpan(start, Math.Min(strip, lineLength - first));
                for (var i = 0; i < line.Length; i++)
                {
                    line[i] = source[offset + i * lineStride];
                }

                // On to the next line, as an odometer turns: an axis that wraps around carries into the one before.
                for (var axis = axes.Length - 2; axis >= 0; axis--)
                {
                    offset += axes[axis].Stride;
                    if (++index[axis] < axes[axis].Size)
                    {
                        break;
                    }

                    offset -= axes[axis].Stride * axes[axis].Size;
                    index[axis] = 0;
                }
            }
        }

        return result;
    }

    /// <summary>The result's axes with their strides in the source. Axes that stay neighbours count as one.</summary>
    private static (int Size, int Stride)[] Merged(IReadOnlyList<int> shape, IReadOnlyList<int> order)
    {
        List<(int Size, int Stride)> axes = [];
        foreach (var axis in order.Where(axis => shape[axis] != 1))
        {
            var stride = shape.StrideOf(axis);
            if (axes.Count > 0 && axes[^1].Stride == stride * shape[axis])
            {
                axes[^1] = (axes[^1].Size * shape[axis], stride);
            }
            else
            {
                axes.Add((shape[axis], stride));
            }
        }

        return [.. axes];
    }
}
