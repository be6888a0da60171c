using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Ranks;

/// <summary>
/// CORCONDIA (Bro and Kiers 2003): 100 (1 - |G - I|² / R), where G is the tensor multiplied along each axis by its
/// factor's pseudo-inverse and I the unit superdiagonal. It is near 100 while the components do not interact, and may
/// fall far below 0.
/// </summary>
internal static class CoreConsistency
{
    /// <summary>The value that a rank must reach to count as supported.</summary>
    public const double Supported = 90;

    private const double MostCoreEntries = 4e6;

    /// <summary>In percent; NaN when the core, of rank^order entries, is too large to form.</summary>
    /// <param name="stretches">The factors of a solution for stretches of one tensor.</param>
    /// <param name="scaledAxis">The stored axis whose factor takes the weights. The value depends on it.</param>
    public static async Task<double> OfAsync(IBlockSet blocks, Matrix[][] stretches, int scaledAxis, bool hasMissing)
    {
        var order = stretches[0].Length;
        var rank = stretches[0][0].Columns;
        var (factors, weights) = CpModel.Of(stretches, [.. Enumerable.Range(0, order)]);
        if (weights[0] == 0)
        {
            return 100;
        }

        if (Math.Pow(rank, order) > MostCoreEntries)
        {
            return double.NaN;
        }

        Matrix[] inverses = [.. factors.Select(factor => PseudoInverse.Of(factor).Transpose())];
        var terms = await blocks.MapAsync(block =>
        {
            var own = inverses[0]
                .SliceRows(blocks.Shapes.Take(block).Sum(shape => shape.Shape[0]), blocks.Shapes[block].Shape[0]);
            return new CoreTerm([own, .. inverses[1..]], hasMissing ? stretches[block] : null, weights[0]);
        });
        var core = Matrix.Sum(terms).Values;

        var stride = (int)Math.Pow(rank, order - 1 - scaledAxis);
        var diagonalStep = rank == 1 ? 1 : (core.Length - 1) / (rank - 1);
        for (var entry = 0; entry < core.Length; entry++)
        {
            var relativeWeight = Math.Max(weights[entry / stride % rank] / weights[0], 1e-9);
            core[entry] = core[entry] / relativeWeight - (entry % diagonalStep == 0 ? 1 : 0);
        }

        return 100 * (1 - Vectors.Dot<double>(core, core) / rank);
    }
}

/// <summary>A block's term of the core, in multiples of the unit. Missing entries take the model's values.</summary>
internal sealed record CoreTerm(Matrix[] Inverses, Matrix[]? Model, double Unit) : IBlockStep<Matrix>
{
    public Matrix Apply(Block block)
    {
        var tensor = Model is null ? block.Tensor : block.Tensor.Copy();
        if (Model is not null)
        {
            Contractions.Of(tensor).Residual(CpResidual.InStoredUnits(Model, tensor), block.Tensor, fill: true);
        }

        return ModeProduct.Unfold(ModeProduct.Project(tensor, Inverses), 0, Unit);
    }
}
