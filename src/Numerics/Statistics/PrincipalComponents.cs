using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Statistics;

internal static class PrincipalComponents
{
    /// <summary>
    /// The fraction of the columns' variance in the first 1, 2, ... principal components; all 1 when nothing varies.
    /// </summary>
    public static double[] CumulativeVariance(Matrix columns)
    {
        double[] means = [.. Enumerable.Range(0, columns.Columns).Select(column => columns.Column(column).Average())];
        var centred = Matrix.Create(columns.Rows, columns.Columns, (row, column) =>
            columns[row, column] - means[column]
        );
        double[] variances =
        [
            .. SymmetricEigen.Values(centred.TransposeTimes(centred)).Select(value => Math.Max(0, value)),
        ];
        var total = variances.Sum();
        return [.. variances.Select((_, last) => total > 0 ? variances.Take(last + 1).Sum() / total : 1)];
    }
}
