using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Rho;

/// <summary>
/// Geyer et al. 2020, Proposition 3: |X projected on each axis's first k vectors|² / |X|². With nested orthonormal
/// bases, that is the squared norm of a leading corner of one core; a dependent vector adds nothing, as with a
/// pseudo-inverse.
/// </summary>
internal static class ExplainedVariance
{
    private const int ColumnsInPass = 24;

    public static async Task<double[]> OfAsync(Unfolding tensor, RhoComponent[] components)
    {
        double[][][] bases =
        [
            .. tensor.Shape.Select((_, axis) => GramSchmidt.WithinSpan(components.Select(term => term.Vectors[axis]))),
        ];
        var gains = new double[components.Length];
        foreach (var batch in Combinations(bases[tensor.RowAxes..]).Chunk(ColumnsInPass))
        {
            var rows = await tensor.TimesAsync([.. batch.Select(column => OuterProduct.Of(column.Vectors))]);
            foreach (var (vectors, last) in Combinations(bases[..tensor.RowAxes]))
            {
                var weights = OuterProduct.Of(vectors);
                for (var index = 0; index < batch.Length; index++)
                {
                    gains[Math.Max(last, batch[index].Last)] += Math.Pow(Vectors.Dot<double>(weights, rows[index]), 2);
                }
            }
        }

        var total = 0.0;
        return
        [
            .. gains.Select(gain => tensor.SquaredNorm > 0 ? Math.Min(1, (total += gain) / tensor.SquaredNorm) : 0),
        ];
    }

    /// <summary>Every choice of a nonzero vector from each basis, with the highest component that it uses.</summary>
    private static IEnumerable<(double[][] Vectors, int Last)> Combinations(double[][][] bases) =>
        bases.Length == 0
            ? [([], 0)]
            : from first in bases[0].Index()
            where first.Item.Any(value => value != 0)
            from rest in Combinations(bases[1..])
            select (rest.Vectors.Prepend(first.Item).ToArray(), Math.Max(first.Index, rest.Last));
}
