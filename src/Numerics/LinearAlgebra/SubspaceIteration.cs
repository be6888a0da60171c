using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// Leading eigenvectors of a positive semi-definite matrix G known only by its products: the caller multiplies
/// <see cref="Basis"/> by G until <see cref="Advance"/> gives a result. Spare rows hasten convergence (Rutishauser
/// 1970).
/// </summary>
internal sealed class SubspaceIteration
{
    // Vectors within noise converge slowly, and hardly change the variance that the subspace holds.
    private const int MostPasses = 200;
    private const int SpareRows = 8;
    private const double FullAccuracy = 1e-13;

    private readonly int count;
    private readonly double tolerance;
    private double[] previous = [];
    private int passes;

    /// <param name="tolerance">On the rise of each eigenvalue in a pass, relative to the first.</param>
    public SubspaceIteration(int size, int count, double tolerance)
    {
        this.count = count;
        this.tolerance = tolerance;
        Basis = RandomBasis(size, count);
    }

    /// <summary>Orthonormal rows.</summary>
    public Matrix Basis { get; private set; }

    /// <summary>
    /// Orthonormal rows, enough of them to catch most of <paramref name="count"/> leading directions. They are always
    /// the same.
    /// </summary>
    public static Matrix RandomBasis(int size, int count)
    {
        var random = new SeededRandom(0);
        return GramSchmidt.Orthonormalize(
            Matrix.Create(Math.Min(size, 2 * count + SpareRows), size, (_, _) => random.NextDouble() - 0.5)
        );
    }

    public static Eigenpairs Run(int size, int count, Func<Matrix, Matrix> timesGram)
    {
        var iteration = new SubspaceIteration(size, count, FullAccuracy);
        Eigenpairs? result = null;
        while (result is null)
        {
            Parallelism.ThrowIfCancelled();
            result = iteration.Advance(timesGram(iteration.Basis));
        }

        return result;
    }

    /// <summary>Takes Basis · G. Returns null while another pass is needed.</summary>
    public Eigenpairs? Advance(Matrix image)
    {
        // G within the subspace gives the best estimates that the subspace holds (Rayleigh-Ritz).
        var (values, rotation) = LeadingVectors.OfGram(image.TimesTranspose(Basis), Basis.Rows);
        var settled =
            passes > 0
            && Enumerable.Range(0, count).All(index => values[index] - previous[index] <= tolerance * values[0]);
        previous = values;
        Basis = GramSchmidt.Orthonormalize(rotation.TransposeTimes(image));
        return settled || ++passes == MostPasses
            ? new Eigenpairs(values[..count], LeadingVectors.Basis(Basis.SliceRows(0, count), count))
            : null;
    }
}
