using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Clustering;

/// <summary>
/// Minimises the points' squared distances to their clusters' means, by Lloyd's iteration from k-means++ seeds
/// (Arthur and Vassilvitskii 2007).
/// </summary>
internal sealed class KMeans
{
    private const int MaxIterations = 1000;
    private const int StartsInGroup = 30;

    /// <summary>A squared distance below this fraction of the points' mean square is rounding.</summary>
    private const double Negligible = 1e-12;

    private readonly Matrix points;
    private readonly Matrix coordinates;
    private readonly Matrix centres;
    private readonly Matrix sums;
    private readonly Matrix products;
    private readonly double[] squares;
    private readonly double[] nearest;
    private readonly int[] labels;
    private readonly int[] sizes;

    private KMeans(Matrix points, Matrix coordinates, double[] squares, int clusters)
    {
        this.points = points;
        this.coordinates = coordinates;
        this.squares = squares;
        centres = new(clusters, points.Columns);
        sums = new(clusters, points.Columns);
        products = new(clusters, points.Rows);
        nearest = new double[points.Rows];
        labels = new int[points.Rows];
        sizes = new int[clusters];
    }

    /// <summary>
    /// Each row's cluster in the best of the starts, numbered in order of first appearance. There are fewer clusters
    /// than asked for when there are fewer distinct rows.
    /// </summary>
    public static int[] Cluster(Matrix rows, int clusters, int starts, long seed)
    {
        var points = Compact(rows);
        var coordinates = points.Transpose();
        double[] squares =
        [
            .. Enumerable.Range(0, points.Rows).Select(row => Vectors.Dot<double>(points.Row(row), points.Row(row))),
        ];
        int[][] groups = [.. Enumerable.Range(0, starts).Chunk(StartsInGroup)];
        var best = Parallelism
            .Map(groups.Length, group => new KMeans(points, coordinates, squares, clusters).BestOf(groups[group], seed))
            .MaxBy(result => result.Between)
            .Labels;
        int[] order = [.. best.Distinct()];
        return [.. best.Select(label => Array.IndexOf(order, label))];
    }

    /// <summary>Centred points with the same distances, in no more dimensions than there are points.</summary>
    public static Matrix Compact(Matrix rows)
    {
        var points = Centred(rows);
        if (points.Columns <= points.Rows)
        {
            return points;
        }

        var gram = RowGram.Of(points.View);
        return GramRoot.Of(gram.Rows, (row, column) => gram[row, column]);
    }

    /// <summary>The share of the rows' variance that lies between their clusters; 0 when all rows are equal.</summary>
    public static double Explained(Matrix rows, int[] labels)
    {
        var points = Centred(rows);
        var sums = new Matrix(labels.Max() + 1, rows.Columns);
        var sizes = new int[sums.Rows];
        for (var row = 0; row < points.Rows; row++)
        {
            TensorPrimitives.Add(sums.Row(labels[row]), points.Row(row), sums.Row(labels[row]));
            sizes[labels[row]]++;
        }

        var total = Vectors.Dot<double>(points.Values, points.Values);
        return total > 0 ? Between(sums, sizes) / total : 0;
    }

    private static Matrix Centred(Matrix rows)
    {
        var mean = new double[rows.Columns];
        var centred = new Matrix(rows.Rows, rows.Columns);
        for (var row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.FusedMultiplyAdd(rows.Row(row), 1.0 / rows.Rows, mean, mean);
        }

        for (var row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.Subtract(rows.Row(row), mean, centred.Row(row));
        }

        return centred;
    }

    /// <summary>The total sum of squares is fixed, so the least within clusters is the most between them.</summary>
    private static double Between(Matrix sums, int[] sizes)
    {
        var total = 0.0;
        for (var cluster = 0; cluster < sizes.Length; cluster++)
        {
            total +=
                sizes[cluster] > 0 ? Vectors.Dot<double>(sums.Row(cluster), sums.Row(cluster)) / sizes[cluster] : 0;
        }

        return total;
    }

    private (double Between, int[] Labels) BestOf(int[] starts, long seed)
    {
        var best = (Between: double.NegativeInfinity, Labels: labels);
        foreach (var start in starts)
        {
            Parallelism.ThrowIfCancelled();
            var clusters = Seed(new SeededRandom(seed, start));
            Array.Fill(labels, -1);
            Array.Clear(sums.Values);
            Array.Clear(sizes);
            for (var iteration = 0; iteration < MaxIterations && Assign(clusters); iteration++)
            {
                // A cluster that empties keeps its centre, and may win points back.
                for (var cluster = 0; cluster < clusters; cluster++)
                {
                    if (sizes[cluster] > 0)
                    {
                        TensorPrimitives.Multiply(sums.Row(cluster), 1.0 / sizes[cluster], centres.Row(cluster));
                    }
                }
            }

            var between = Between(sums, sizes);
            if (between > best.Between)
            {
                best = (between, [.. labels]);
            }
        }

        return best;
    }

    /// <summary>
    /// Draws each centre with a chance proportional to its squared distance from the earlier ones, and returns how many
    /// it found.
    /// </summary>
    private int Seed(SeededRandom random)
    {
        var floor = Negligible * squares.Average();
        Array.Fill(nearest, double.PositiveInfinity);
        var chosen = random.Next(points.Rows);
        var count = 0;
        for (; chosen >= 0 && count < centres.Rows; count++)
        {
            points.Row(chosen).CopyTo(centres.Row(count));
            Product.Multiply(centres.View.SliceRows(count, 1), coordinates.View, products.View.SliceRows(0, 1));
            for (var row = 0; row < nearest.Length; row++)
            {
                var distance = squares[row] - 2 * products.Values[row] + squares[chosen];
                nearest[row] = double.MinNative(nearest[row], distance > floor ? distance : 0);
            }

            chosen = WeightedDraw.Index(nearest, random);
        }

        return count;
    }

    /// <summary>Moves each point to its nearest centre, and returns whether any moved.</summary>
    private bool Assign(int clusters)
    {
        Product.Multiply(centres.View.SliceRows(0, clusters), coordinates.View, products.View.SliceRows(0, clusters));
        for (var cluster = 0; cluster < clusters; cluster++)
        {
            // The nearest centre c has the largest x·c - |c|²/2, and that largest value is kept for each point.
            var closeness = products.Row(cluster);
            TensorPrimitives.Subtract(
                closeness,
                Vectors.Dot<double>(centres.Row(cluster), centres.Row(cluster)) / 2,
                closeness
            );
            TensorPrimitives.MaxNumber(closeness, cluster == 0 ? closeness : nearest, nearest);
        }

        var moved = false;
        var values = products.Values;
        var count = labels.Length;
        for (var row = 0; row < count; row++)
        {
            var old = labels[row];
            var label = 0;
            if (old >= 0 && values[old * count + row] == nearest[row])
            {
                continue;
            }

            while (values[label * count + row] < nearest[row])
            {
                label++;
            }

            Move(row, label, 1);
            if (old >= 0)
            {
                Move(row, old, -1);
            }

            labels[row] = label;
            moved = true;
        }

        return moved;
    }

    private void Move(int row, int cluster, int sign)
    {
        var sum = sums.Row(cluster);
        TensorPrimitives.FusedMultiplyAdd(points.Row(row), sign, sum, sum);
        sizes[cluster] += sign;
    }
}
