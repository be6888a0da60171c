using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Ranks;

/// <summary>A CP or Tucker model of a tensor that is cut into stretches.</summary>
/// <param name="Factors">For each axis as stored, with axis 0 running over all stretches.</param>
/// <param name="Core">Null for a sum of outer products.</param>
internal sealed record WholeModel(Matrix[] Factors, double[]? Core)
{
    /// <summary>The model of one block.</summary>
    public WholeModel Of(IBlockSet blocks, int block)
    {
        var rows = Factors[0].SliceRows(blocks.FirstRow(block), blocks.Shapes[block].Shape[0]);
        return this with { Factors = [rows, .. Factors[1..]] };
    }

    /// <summary>The norm of a sum of outer products, from its components' cosines.</summary>
    public double Norm()
    {
        var (factors, weights) = CpModel.Of(Factors, [.. Enumerable.Range(0, Factors.Length)]);
        Matrix[] cosines = [.. factors.Select(factor => Congruence.Cosines(factor, factor))];
        var unit = weights.Max() > 0 ? weights.Max() : 1;
        var products = Matrix.Create(weights.Length, weights.Length, (left, right) =>
            cosines.Aggregate(weights[left] / unit * (weights[right] / unit), (product, axis) =>
                product * axis[left, right]
            )
        );
        return unit * Math.Sqrt(Math.Max(products.Values.Sum(), 0));
    }

    /// <summary>
    /// The model's values for one index of axis 0 after another, in multiples of the unit. All share one buffer.
    /// </summary>
    public IEnumerable<double[]> Slices(double unit)
    {
        var later = LaterAxes();
        var slice = new double[later.Columns];
        for (var row = 0; row < Factors[0].Rows; row++)
        {
            Array.Clear(slice);
            for (var column = 0; column < later.Rows; column++)
            {
                Vectors.AddScaled<double>(later.Row(column), Factors[0][row, column] / unit, slice);
            }

            yield return slice;
        }
    }

    /// <summary>For each column of the first factor, the slice that it multiplies.</summary>
    private Matrix LaterAxes()
    {
        if (Core is null)
        {
            return Matrix.FromRows([.. Enumerable.Range(0, Factors[0].Columns).Select(OuterProduct)]);
        }

        var core = new DenseTensor([.. Factors.Select(factor => factor.Columns)], Core);
        Matrix?[] bases = [null, .. Factors[1..].Select(factor => factor.Transpose())];
        return ModeProduct.Unfold(ModeProduct.Project(core, bases), 0, unit: 1);

        double[] OuterProduct(int column) =>
            Factors[1..]
                .Select(factor => factor.Column(column))
                .Aggregate((outer, inner) => [.. outer.SelectMany(left => inner.Select(right => left * right))]);
    }
}

internal static class Stretches
{
    /// <summary>Where a block begins on axis 0.</summary>
    public static int FirstRow(this IBlockSet blocks, int block) =>
        blocks.Shapes.Take(block).Sum(earlier => earlier.Shape[0]);

    /// <summary>The whole tensor's norm, in which squares stay in range; 1 for a tensor of zeros.</summary>
    public static double Unit(this IBlockSet blocks)
    {
        var norm = blocks.Shapes.Select(block => block.Norm).Aggregate(double.Hypot);
        return norm > 0 ? norm : 1;
    }
}
