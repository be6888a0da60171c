using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Statistics;

/// <summary>Tucker's congruence: how alike two models' components are, whatever their order, scale and sign.</summary>
internal static class Congruence
{
    /// <summary>
    /// Entry (i, j) is the cosine between column i of the left and column j of the right; 0 for a zero column.
    /// </summary>
    public static Matrix Cosines(Matrix left, Matrix right) =>
        UnitColumnsAsRows(left).TimesTranspose(UnitColumnsAsRows(right));

    /// <summary>
    /// Entry (i, j) is the product, over the axes given, of the absolute cosines between components i and j.
    /// </summary>
    public static Matrix OfComponents(IReadOnlyList<Matrix> left, IReadOnlyList<Matrix> right)
    {
        var result = Cosines(left[0], right[0]);
        for (var axis = 1; axis < left.Count; axis++)
        {
            TensorPrimitives.Multiply(result.Values, Cosines(left[axis], right[axis]).Values, result.Values);
        }

        TensorPrimitives.Abs<double>(result.Values, result.Values);
        TensorPrimitives.Min(result.Values, 1, result.Values);
        return result;
    }

    /// <summary>
    /// For each true component, its congruence with its partner in the best one-to-one matching; 0 if it has none.
    /// </summary>
    public static double[] Recovery(IReadOnlyList<Matrix> truth, IReadOnlyList<Matrix> estimate) =>
        Matched(OfComponents(truth, estimate));

    /// <summary>For each row, its score in the best one-to-one matching; 0 if it has no partner.</summary>
    public static double[] Matched(Matrix scores) =>
        [.. Assignment.Best(scores).Select((column, row) => column < 0 ? 0 : scores[row, column])];

    private static Matrix UnitColumnsAsRows(Matrix factor)
    {
        var rows = factor.Transpose();
        for (var row = 0; row < rows.Rows; row++)
        {
            Vectors.Normalize(rows.Row(row));
        }

        return rows;
    }
}
