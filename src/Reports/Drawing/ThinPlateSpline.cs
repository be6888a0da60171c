using MathNet.Numerics.LinearAlgebra.Double;

namespace Polyad.Reports.Drawing;

/// <summary>The least bent surface through values at points of the plane: a plane plus Σ wᵢ rᵢ² ln rᵢ².</summary>
internal sealed class ThinPlateSpline
{
    // Keeps the system regular when points coincide or lie on a line.
    private const double Ridge = 1e-6;

    /// <summary>1, x and y, which follow the points' own terms.</summary>
    private const int PlaneTerms = 3;

    private readonly Point[] points;
    private readonly double[] weights;

    public ThinPlateSpline(Point[] points, double[] values)
    {
        this.points = points;
        var count = points.Length;
        var system = DenseMatrix.Create(count + PlaneTerms, count + PlaneTerms, Entry);
        weights = [.. system.LU().Solve(new DenseVector([.. values, .. new double[PlaneTerms]]))];

        double Entry(int row, int column)
        {
            if (row == column)
            {
                return row < count ? Ridge : -Ridge;
            }

            if (row < count)
            {
                return Basis(column, points[row].X, points[row].Y);
            }

            return column < count ? Basis(row, points[column].X, points[column].Y) : 0;
        }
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
            return (term - points.Length) switch
            {
                0 => 1,
                1 => x,
                _ => y,
            };
        }

        var squared = (x - points[term].X) * (x - points[term].X) + (y - points[term].Y) * (y - points[term].Y);
        return squared > 0 ? squared * Math.Log(squared) : 0;
    }
}
