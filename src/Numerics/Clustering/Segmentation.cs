using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Clustering;

/// <param name="Starts">The first row of each segment.</param>
/// <param name="Cost">The rows' squared distances to their segments' means.</param>
internal sealed record Segments(int[] Starts, double Cost);

/// <summary>
/// The k-means cost, minimised exactly over clusters of consecutive rows by dynamic programming: O(rows² · (columns +
/// segments)).
/// </summary>
internal static class Segmentation
{
    private const int EndsAtOnce = 24;

    /// <summary>The best cut into 1, 2, ... <paramref name="most"/> segments.</summary>
    /// <param name="pinned">
    /// Rows at which a segment must start, ascending. Cuts into too few segments for them have an infinite cost.
    /// </param>
    public static Segments[] UpTo(Matrix rows, int most, params int[] pinned)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(most, rows.Rows);
        var count = rows.Rows;
        var sums = RunningSums(rows);
        var columns = sums.Transpose();
        double[] squares =
        [
            .. Enumerable.Range(0, count + 1).Select(row => Vectors.Dot<double>(sums.Row(row), sums.Row(row))),
        ];
        double[] lengths = [.. Enumerable.Range(0, count).Select(index => (double)(count - index))];

        // A segment explains |its sum|² / its length; explained[k, end] is the most that k + 1 segments explain of rows
        // 0..end-1.
        var explained = new Matrix(most, count + 1);
        var previous = new int[most, count + 1];
        var gains = new Matrix(EndsAtOnce, count);
        var totals = new double[count];
        for (var end = 1; end <= count; end++)
        {
            if ((end - 1) % EndsAtOnce == 0)
            {
                var ends = Math.Min(EndsAtOnce, count + 1 - end);
                var products = gains.View.SliceRows(0, ends).SliceColumns(0, end + ends - 1);
                Product.Multiply(
                    sums.View.SliceRows(end, ends),
                    columns.View.SliceColumns(0, products.Columns),
                    products
                );
            }

            // For each start, |sums[end] - sums[start]|² / (end - start). No segment may reach across a pinned row.
            var gain = gains.Row((end - 1) % EndsAtOnce)[..end];
            TensorPrimitives.FusedMultiplyAdd(gain, -2, squares.AsSpan(0, end), gain);
            TensorPrimitives.Add(gain, squares[end], gain);
            TensorPrimitives.Divide(gain, lengths.AsSpan(count - end), gain);
            gain[..pinned.LastOrDefault(row => row < end)].Fill(double.NegativeInfinity);
            explained[0, end] = gain[0];
            for (var k = 1; k < Math.Min(most, end); k++)
            {
                var total = totals.AsSpan(k..end);
                TensorPrimitives.Add(explained.Row(k - 1)[k..end], gain[k..], total);
                explained[k, end] = TensorPrimitives.Max(total);

                // A search for the same bits is vectorised, and one for an equal double is not.
                var bits = MemoryMarshal.Cast<double, long>(total);
                previous[k, end] = k + bits.IndexOf(BitConverter.DoubleToInt64Bits(explained[k, end]));
            }
        }

        var all = Vectors.Dot<double>(rows.Values, rows.Values);
        return
        [
            .. Enumerable
                .Range(0, most)
                .Select(last => new Segments(
                    TraceBack(previous, last, count),
                    Math.Max(0, all - explained[last, count])
                )),
        ];
    }

    /// <summary>Row t is the sum of the rows before t; there is one more than there are rows.</summary>
    public static Matrix RunningSums(Matrix rows)
    {
        var sums = new Matrix(rows.Rows + 1, rows.Columns);
        for (var row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.Add(sums.Row(row), rows.Row(row), sums.Row(row + 1));
        }

        return sums;
    }

    /// <summary>
    /// How much the cost falls when rows first..end-1 are split before the row in between, from their running sums.
    /// </summary>
    public static double SplitGain(Matrix sums, int first, int split, int end)
    {
        var before = (double)(split - first);
        var after = (double)(end - split);
        var squares = 0.0;
        Span<double> atFirst = sums.Row(first);
        Span<double> atSplit = sums.Row(split);
        Span<double> atEnd = sums.Row(end);
        for (var column = 0; column < atSplit.Length; column++)
        {
            var step = (atEnd[column] - atSplit[column]) * before - (atSplit[column] - atFirst[column]) * after;
            squares += step * step;
        }

        return squares / (before * after * (before + after));
    }

    /// <summary>Each row's segment.</summary>
    public static int[] Labels(int[] starts, int rows) =>
        [.. Enumerable.Range(0, rows).Select(row => starts.Count(start => start <= row) - 1)];

    private static int[] TraceBack(int[,] previous, int last, int end)
    {
        var starts = new int[last + 1];
        for (var k = last; k > 0; k--)
        {
            end = starts[k] = previous[k, end];
        }

        return starts;
    }
}
