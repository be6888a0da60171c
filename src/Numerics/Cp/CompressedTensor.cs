using System.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Cp;

/// <summary>
/// A tensor X, unfolded as K x P, projected on nearly its leading directions along axis 0: X ≈ QᵀY with Y = QX. They
/// come from randomised subspace iteration (Halko, Martinsson and Tropp 2011) with fixed random numbers, so they depend
/// on the tensor and the width alone.
/// </summary>
/// <param name="Basis">Q, width x K, with orthonormal rows.</param>
/// <param name="Core">Y, with the tensor's later axes and in its stored units.</param>
internal sealed record CompressedTensor(DenseTensor Basis, DenseTensor Core)
{
    /// <summary>Each multiplies the basis by XXᵀ, in two passes over the tensor.</summary>
    private const int Rounds = 3;

    public static CompressedTensor Of(DenseTensor tensor, int width) =>
        tensor.Precision == Precision.Single ? Of<float>(tensor, width) : Of<double>(tensor, width);

    /// <summary>Made once for as long as the block lives.</summary>
    public static CompressedTensor Of(Block block, int width)
    {
        var kept = KeptBy(block);
        return kept.TryGetValue(width, out var compressed) ? compressed : kept[width] = Of(block.Tensor, width);
    }

    /// <summary>Spares the block making it.</summary>
    public void LeaveWith(Block block) => KeptBy(block)[Basis.Shape[0]] = this;

    /// <summary>In float64 entries: the result, and the copies that finding it takes.</summary>
    public static long WorkingEntries(int[] shape, int width) => width * (shape.Skip(1).EntryCount() + 3L * shape[0]);

    public IContractions NewContractions() =>
        Core.Precision == Precision.Single
            ? new CompressedContractions<float>(this)
            : new CompressedContractions<double>(this);

    /// <summary>
    /// |QᵀY - model|² in stored units, from residuals rather than a difference of norms. With S = CQᵀ, the model's
    /// factor C splits into SQ within the basis and a rest that is orthogonal to it.
    /// </summary>
    /// <param name="factors">Each rank x length.</param>
    public double Residual(Matrix[] factors)
    {
        var basis = new Matrix(Basis.Shape[0], Basis.Shape[1], Basis.ToArray());
        var within = factors[0].TimesTranspose(basis);
        var rest = within.Times(basis);
        Vectors.AddScaled(factors[0].Values, -1, rest.Values);
        var products = rest.TimesTranspose(rest).Values;
        foreach (var factor in factors[1..])
        {
            Vectors.MultiplyBy(factor.TimesTranspose(factor).Values, products);
        }

        return products.Sum() + Contractions.Of(Core).Residual([within, .. factors[1..]], Core, fill: false);
    }

    private static Dictionary<int, CompressedTensor> KeptBy(Block block) =>
        block.Keep(() => new Dictionary<int, CompressedTensor>());

    private static CompressedTensor Of<T>(DenseTensor tensor, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var unfolding = tensor.Unfold<T>();
        var random = new SeededRandom(0);
        var rows = Matrix.Create(width, unfolding.Rows, (_, _) => random.NextDouble() - 0.5);
        var basis = new T[rows.Values.Length];
        var core = new T[width * unfolding.Columns];
        Strided<T> q = new(basis, width, unfolding.Rows);
        Strided<T> y = new(core, width, unfolding.Columns);
        for (var round = 0; ; round++)
        {
            Vectors.Convert<double, T>(rows.Values, 1, basis);
            Product.Multiply(q, unfolding, y);
            if (round == Rounds)
            {
                return new CompressedTensor(
                    DenseTensor.OfStored([width, unfolding.Rows], basis, 1),
                    DenseTensor.OfStored([width, .. tensor.Shape.Skip(1)], core, tensor.Scale)
                );
            }

            Product.Multiply(y, unfolding.Transposed, q);
            Vectors.Convert<T, double>(basis, 1, rows.Values);
            GramSchmidt.Orthonormalize(rows);
        }
    }
}
