using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Cp;

/// <summary>A block's starting factors, rank x length, in the solver's units.</summary>
internal static class CpInitialization
{
    private const long SharedStream = -1;

    /// <summary>Keeps the random part from vanishing, and its scale finite.</summary>
    private const double LeastShare = 1e-6;

    /// <summary>
    /// Given columns come first; the rest are uniform on (0, 1], or normal in a free fit. The random part is scaled to
    /// the norm of the data, or of what the given columns leave of it. Each column has its own stream, so all blocks
    /// draw the same shared ones.
    /// </summary>
    public static Matrix[] Create(Block block, CpBlockSetup setup, long seed, int number, Matrix[]? initial)
    {
        var given = initial?[0].Columns ?? 0;
        var shape = block.Tensor.Shape;
        Matrix[] factors = [.. shape.Select(length => new Matrix(setup.Rank, length))];
        for (var axis = 0; axis < factors.Length; axis++)
        {
            initial?[axis].Transpose().Values.CopyTo(factors[axis].Values, 0);
            for (var r = given; r < setup.Rank; r++)
            {
                var owner = r < setup.Problem.Shared[axis] ? SharedStream : block.Index;
                var random = new SeededRandom(seed, number, owner, axis, r);
                foreach (ref var value in factors[axis].Row(r))
                {
                    value = setup.Problem.Nonnegative ? 1 - random.NextDouble() : random.NextNormal();
                }

                Vectors.Normalize(factors[axis].Row(r));
            }
        }

        // Axis 0 carries the scale, which for the given columns is in the data's units.
        var split = given * shape[0];
        var givenPart = factors[0].Values.AsSpan(..split);
        TensorPrimitives.Multiply(givenPart, setup.Weight / block.Tensor.Scale, givenPart);
        if (given < setup.Rank)
        {
            var data = Math.Pow(setup.Weight * block.Tensor.StoredNorm, 2);
            var left = Math.Max(data - SquaredNorm(factors, 0, given), LeastShare * data);
            var scale = Math.Sqrt(left / Math.Max(SquaredNorm(factors, given, setup.Rank), LeastShare));
            TensorPrimitives.Multiply(factors[0].Values.AsSpan(split..), scale, factors[0].Values.AsSpan(split..));
        }

        return factors;
    }

    private static double SquaredNorm(Matrix[] factors, int first, int last)
    {
        var columns = factors.Select(factor => factor.View.SliceRows(first, last - first));
        var products = columns
            .Select(part => RowGram.Of(part).Values)
            .Aggregate((product, gram) => [.. product.Zip(gram, (a, b) => a * b)]);
        return products.Aggregate(0.0, (total, product) => total + product);
    }
}
