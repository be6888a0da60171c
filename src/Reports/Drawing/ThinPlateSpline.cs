using MathNet.Numerics.LinearAlgebra.Double;

namespace Polyad.Reports.Drawing;

/// <summary>The least bent surface through values at points of the plane: a plane plus Σ wᵢ rᵢ² ln rᵢ².</summary>
internal sealed class ThinPlateSpline
{
    // Keeps the system regular when points coincide or lie on a line.
    private const double Ridge = 1e-6;

    private readonly Point[] points;
    private readonly double[] weights;

    public ThinPlateSpline(Point[] points, double[] values)
    {
        this.points = points;
        var count = points.Length;
        var system = DenseMatrix.Create(count + 3, count + 3, (row, column) => row == column
                ? (row < count ? Ridge : -Ridge)
            : row < count ? Basis(column, points[row].X, points[row].Y)
            : column < count ? Basis(row, points[column].X, points[column].Y)
            : 0);
        weights = [.. system.LU().Solve(new DenseVector([.. values, 0, 0, 0]))];
    }

    public double At(double x, double y)
    {
        var sum = 0.0;
        for (var term = 0; term < weights.Length; term++)
        {
            sum += weights[term] * Basis(term, x, y);
        }

        return sum;
    }

    private double Basis(int term, double x, double y)
    {
        if (term >= points.Length)
        {
            return term == points.Length ? 1
                : term == points.Length + 1 ? x
                : y;
        }

        var squared = (x - points[term].X) * (x - points[term].X) + (y - points[term].Y) * (y - points[term].Y);
        return squared > 0 ? squared * Math.Log(squared) : 0;
    }
}
