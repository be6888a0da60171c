using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>A symmetric tridiagonal matrix T, scaled so that its eigenvalues lie in [-1, 1].</summary>
/// <param name="beside">Entry i joins rows i - 1 and i; entry 0 is zero.</param>
internal sealed class Tridiagonal(double[] diagonal, double[] beside)
{
    /// <summary>Enough to narrow the whole spectrum's range down to rounding.</summary>
    private const int Halvings = 56;

    private const int InverseIterations = 3;
    private const int RowsWorthSharing = 256;
    private const double Rounding = 2.3e-16;

    /// <summary>Stands in for a pivot of zero, by which the next row would divide.</summary>
    private const double TinyPivot = -1e-300;

    /// <summary>In descending order.</summary>
    public double[] LargestEigenvalues(int count)
    {
        var values = new double[count];
        Parallelism.ForRanges(count, RowsWorthSharing / diagonal.Length + 1, (first, last) =>
        {
            for (var k = first; k < last; k++)
            {
                Parallelism.ThrowIfCancelled();
                values[k] = Bisect(k);
            }
        });
        return values;
    }

    /// <summary>
    /// A row for each eigenvalue, by inverse iteration. Each is kept orthogonal to the earlier ones, which separates
    /// those of equal values.
    /// </summary>
    public Matrix Eigenvectors(double[] values)
    {
        var random = new SeededRandom(0);
        var vectors = Matrix.Create(values.Length, diagonal.Length, (_, _) => random.NextDouble() - 0.5);
        for (var k = 0; k < values.Length; k++)
        {
            for (var iteration = 0; iteration < InverseIterations; iteration++)
            {
                SolveShifted(values[k], vectors.Row(k));
                GramSchmidt.OrthonormalizeRow(vectors, k);
            }
        }

        return vectors;
    }

    /// <summary>
    /// The eigenvalue that so many others exceed. As many lie below x as T - xI has negative pivots (Sturm's count).
    /// </summary>
    private double Bisect(int larger)
    {
        var low = -1.0;
        var high = 1.0;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            var pivot = 1.0;
            var below = 0;
            for (var i = 0; i < diagonal.Length; i++)
            {
                pivot = diagonal[i] - middle - beside[i] * beside[i] / pivot;
                pivot = pivot == 0 ? TinyPivot : pivot;
                below += pivot < 0 ? 1 : 0;
            }

            (low, high) = below < diagonal.Length - larger ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>
    /// Solves (T - shift·I) x = b in place by elimination with row exchanges; a zero pivot counts as rounding.
    /// </summary>
    private void SolveShifted(double shift, Span<double> b)
    {
        var upper = new Equation[b.Length];
        var current = new Equation(diagonal[0] - shift, b.Length > 1 ? beside[1] : 0, 0);
        for (var i = 0; i < b.Length - 1; i++)
        {
            var below = new Equation(beside[i + 1], diagonal[i + 1] - shift, i + 2 < b.Length ? beside[i + 2] : 0);
            if (Math.Abs(below.Pivot) > Math.Abs(current.Pivot))
            {
                (current, below) = (below, current);
                (b[i], b[i + 1]) = (b[i + 1], b[i]);
            }

            upper[i] = current with { Pivot = AwayFromZero(current.Pivot) };
            var factor = below.Pivot / upper[i].Pivot;
            current = new(below.Next - factor * current.Next, below.Beyond - factor * current.Beyond, 0);
            b[i + 1] -= factor * b[i];
        }

        upper[^1] = new(AwayFromZero(current.Pivot), 0, 0);

        // Back substitution, in which each row needs the two solved before it.
        var next = 0.0;
        var beyond = 0.0;
        for (var i = b.Length - 1; i >= 0; i--)
        {
            b[i] = (b[i] - upper[i].Next * next - upper[i].Beyond * beyond) / upper[i].Pivot;
            beyond = next;
            next = b[i];
        }

        static double AwayFromZero(double pivot) => Math.Abs(pivot) < Rounding ? Math.CopySign(Rounding, pivot) : pivot;
    }

    /// <summary>A row's three entries, from the column that is being eliminated on.</summary>
    private readonly record struct Equation(double Pivot, double Next, double Beyond);
}
