using System.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Cp;

/// <summary>
/// The contractions of QᵀY, which is never formed. Factors keep their full length, and so their constraints: only the
/// two large products go through the basis. The core is held a second time with axis 0 last, so that the second product
/// contracts one axis as the first does. A Khatri-Rao product would cost nearly as much to form as to use.
/// </summary>
internal sealed class CompressedContractions<T> : IContractions
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [ThreadStatic]
    private static AlignedBuffer<T>? operandBuffer;

    [ThreadStatic]
    private static AlignedBuffer<T>? resultBuffer;

    private readonly Strided<T> basis;
    private readonly Strided<T> basisColumns;
    private readonly Contractions core;
    private readonly Contractions turnedCore;

    /// <summary>
    /// The axes of the turned core: the longest later one first, as that leaves the least, and 0 last.
    /// </summary>
    private readonly int[] turn;

    /// <summary>For each model, rank x width: its first factor in the basis, and later its MTTKRP there.</summary>
    private readonly List<Matrix> projected = [];

    public CompressedContractions(CompressedTensor tensor)
    {
        var shape = tensor.Core.Shape;
        turn = [.. Enumerable.Range(1, shape.Count - 1).OrderByDescending(axis => shape[axis]), 0];
        basis = tensor.Basis.Unfold<T>();
        basisColumns = tensor.Basis.Permute(1, 0).Unfold<T>();
        core = Contractions.Of(tensor.Core);
        turnedCore = Contractions.Of(tensor.Core.Permute(turn));
    }

    public void ContractFirstAxis(IReadOnlyList<Matrix[]> models)
    {
        foreach (var (model, factors) in models.Index())
        {
            if (model == projected.Count)
            {
                projected.Add(new Matrix(factors[0].Rows, basis.Rows));
            }

            Multiply(factors[0], basisColumns, 1, projected[model]);
        }

        core.ContractFirstAxis([.. models.Select(Matrix[] (factors, model) => [projected[model], .. factors[1..]])]);
    }

    public void ContractLaterAxes(IReadOnlyList<Matrix[]> models) =>
        turnedCore.MttkrpsOfLastAxis([.. models.Select(Turned)], projected);

    public void Mttkrp(int model, Matrix[] factors, int axis, double weight, Matrix result)
    {
        if (axis > 0)
        {
            core.Mttkrp(model, factors, axis, weight, result);
            return;
        }

        Multiply(projected[model], basis, weight, result);
    }

    /// <summary>In the tensor's precision.</summary>
    private static void Multiply(Matrix left, Strided<T> right, double weight, Matrix result)
    {
        var from = (operandBuffer ??= new()).Reserve(left.Rows, left.Columns);
        var to = (resultBuffer ??= new()).Reserve(result.Rows, result.Columns);
        for (var r = 0; r < left.Rows; r++)
        {
            Vectors.Convert<double, T>(left.Row(r), 1, from.Row(r));
        }

        Product.Multiply(from, right, to);
        for (var r = 0; r < left.Rows; r++)
        {
            Vectors.Convert<T, double>(to.Row(r), weight, result.Row(r));
        }
    }

    private Matrix[] Turned(Matrix[] factors) => [.. turn.Select(axis => factors[axis])];
}
