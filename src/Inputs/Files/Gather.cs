using Polyad.Numerics;

namespace Polyad.Inputs.Files;

/// <summary>Picks and reorders at once, in arrays whose last index runs fastest.</summary>
internal static class Gather
{
    /// <param name="picks">For each of the source's axes, the indices to take.</param>
    /// <param name="order">
    /// The result's axis i is the source's <c>order[i]</c>. An axis left out must have a single pick.
    /// </param>
    public static T[] Of<T>(ReadOnlySpan<T> source, int[] shape, int[][] picks, int[] order)
    {
        int[] strides = [.. shape.Select((_, axis) => shape.StrideOf(axis))];
        int[] lines = [Enumerable.Range(0, shape.Length).Except(order).Sum(axis => picks[axis][0] * strides[axis])];
        foreach (var axis in order[..^1])
        {
            lines = [.. lines.SelectMany(line => picks[axis].Select(index => line + index * strides[axis]))];
        }

        int[] along = [.. picks[order[^1]].Select(index => index * strides[order[^1]])];
        var contiguous = along.Index().All(offset => offset.Item == along[0] + offset.Index);
        var result = GC.AllocateUninitializedArray<T>(checked(lines.Length * along.Length));
        for (var line = 0; line < lines.Length; line++)
        {
            var from = source[lines[line]..];
            var to = result.AsSpan(line * along.Length, along.Length);
            if (contiguous)
            {
                from.Slice(along[0], along.Length).CopyTo(to);
                continue;
            }

            for (var i = 0; i < along.Length; i++)
            {
                to[i] = from[along[i]];
            }
        }

        return result;
    }
}
