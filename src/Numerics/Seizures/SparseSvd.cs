using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Seizures;

/// <summary>
/// The sparse SVD as Frusque et al. (2019) ran it: minimise ½|M - A Dᵀ|² + γ1|A|₁ subject to |dk|² + γ2|dk|₁ ≤ 1, for M
/// of rows x columns, and return Fk = Ak|dk| and Vk = dk/|dk|. The constraint binds, so this is ½|M - F Vᵀ|² + γ1 Σk
/// |Fk|₁ g(Vk) with g as in <see cref="AtomPenalty"/>. In that form each column has an exact update, which also moves
/// scale between F and V.
/// </summary>
internal sealed class SparseSvd<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int LassoPasses = 4;

    /// <summary>For each component, over the solver's life: the data may have no use for it.</summary>
    private const int Reseedings = 8;

    private readonly Strided<T> data;
    private readonly Strided<T> atoms;
    private readonly Strided<T> narrowed;
    private readonly Strided<T> columnProducts;
    private readonly Matrix loadings;
    private readonly double[] penalties;
    private readonly double[] shares;
    private readonly double rowPenalty;
    private readonly AtomPenalty atomPenalty;
    private readonly SeededRandom random;
    private int reseedingsLeft;

    /// <param name="data">
    /// M. It may change between calls of <see cref="Solve"/>, each of which goes on from the last solution.
    /// </param>
    /// <param name="start">V, columns x rank; null to start from strong rows of M.</param>
    public SparseSvd(Strided<T> data, int rank, double gamma1, double gamma2, Matrix? start, SeededRandom random)
    {
        this.data = data;
        rowPenalty = gamma1;
        atomPenalty = new AtomPenalty(gamma2);
        this.random = random;
        atoms = Zeros(rank, data.Columns);
        columnProducts = Zeros(rank, data.Columns);
        narrowed = Zeros(rank, data.Rows);
        loadings = new Matrix(rank, data.Rows);
        penalties = new double[rank];
        shares = [.. Enumerable.Repeat(1.0, rank)];
        reseedingsLeft = Reseedings * rank;
        for (var k = 0; start is not null && k < rank; k++)
        {
            Vectors.Convert<double, T>(start.Column(k), 1, atoms.Row(k));
            penalties[k] = atomPenalty.Of<T>(atoms.Row(k));
        }
    }

    /// <summary>Fᵀ, rank x rows. A component that the penalty leaves unused is zero.</summary>
    public Matrix Loadings => loadings;

    /// <summary>Vᵀ, rank x columns.</summary>
    public Strided<T> Atoms => atoms;

    /// <summary>|M|² - |M - F Vᵀ|².</summary>
    public double Explained { get; private set; }

    public double Penalty { get; private set; }

    /// <summary>
    /// Iterates until the objective falls by less than the tolerance times its whole fall from ½|M|².
    /// </summary>
    public (int Iterations, StopReason Stop) Solve(double tolerance, int maxIterations)
    {
        var gain = UpdateLoadings();
        for (var iteration = 1; iteration <= maxIterations; iteration++)
        {
            Parallelism.ThrowIfCancelled();
            ReseedUnused();
            UpdateAtoms();
            var previous = gain;
            gain = UpdateLoadings();
            if (gain - previous <= tolerance * gain)
            {
                return (iteration, StopReason.Converged);
            }
        }

        return (maxIterations, StopReason.MaxIterations);
    }

    private static Strided<T> Zeros(int rows, int columns)
    {
        var matrix = new AlignedBuffer<T>().Reserve(rows, columns);
        matrix.Values.Span.Clear();
        return matrix;
    }

    /// <summary>Coordinate descent on the lasso of every row. Returns how far the objective lies below ½|M|².</summary>
    private double UpdateLoadings()
    {
        var targets = atoms.Times(data.Transposed);
        var gram = atoms.Times(atoms.Transposed);
        var rest = new double[data.Rows];
        for (var pass = 0; pass < Math.Min(LassoPasses, atoms.Rows); pass++)
        {
            for (var k = 0; k < atoms.Rows; k++)
            {
                var row = loadings.Row(k);
                var threshold = rowPenalty * penalties[k];
                targets.Row(k).CopyTo(rest);
                for (var other = 0; other < atoms.Rows; other++)
                {
                    TensorPrimitives.FusedMultiplyAdd(
                        loadings.Row(other),
                        other == k ? 0 : -gram[k, other],
                        rest,
                        rest
                    );
                }

                TensorPrimitives.Clamp(rest, -threshold, threshold, row);
                TensorPrimitives.Subtract(rest, row, row);
                TensorPrimitives.Multiply(row, gram[k, k] > 0 ? 1 / gram[k, k] : 0, row);
            }
        }

        Penalty = 0;
        for (var k = 0; k < atoms.Rows; k++)
        {
            Vectors.Convert<double, T>(loadings.Row(k), 1, narrowed.Row(k));
            Penalty += rowPenalty * penalties[k] * AtomPenalty.Excess<double>(loadings.Row(k), 0).Absolute;
        }

        var modelSquares = Vectors.Dot<double>(loadings.TimesTranspose(loadings).Values, gram.Values);
        Explained = 2 * Vectors.Dot<double>(loadings.Values, targets.Values) - modelSquares;
        return Explained / 2 - Penalty;
    }

    private void UpdateAtoms()
    {
        Product.Multiply(narrowed, data, columnProducts);
        for (var k = 0; k < atoms.Rows; k++)
        {
            var row = loadings.Row(k);
            var (absolute, squares) = AtomPenalty.Excess<double>(row, 0);
            var atom = atoms.Row(k);
            TensorPrimitives.Multiply(columnProducts.Row(k), T.CreateTruncating(squares > 0 ? 1 / squares : 0), atom);
            for (var other = 0; other < atoms.Rows && squares > 0; other++)
            {
                if (other != k)
                {
                    TensorPrimitives.FusedMultiplyAdd(
                        atoms.Row(other),
                        T.CreateTruncating(-Vectors.Dot<double>(row, loadings.Row(other)) / squares),
                        atom,
                        atom
                    );
                }
            }

            (var length, penalties[k]) = atomPenalty.Shrink(
                atom,
                squares > 0 ? rowPenalty * absolute / squares : 0,
                ref shares[k]
            );
            TensorPrimitives.Multiply(row, length, row);
        }
    }

    /// <summary>
    /// Gives an unused component a row of the residual, drawn by how much of that row the penalty would leave.
    /// </summary>
    private void ReseedUnused()
    {
        for (var k = 0; k < atoms.Rows && reseedingsLeft > 0; k++)
        {
            if (loadings.Row(k).ContainsAnyExcept(0))
            {
                continue;
            }

            var promise = new double[data.Rows];
            var residual = columnProducts.SliceRows(0, 1);
            for (var row = 0; row < data.Rows; row++)
            {
                Residual(row, residual);
                promise[row] = AtomPenalty.Excess<T>(residual.Row(0), rowPenalty * atomPenalty.Gamma).Squares;
            }

            var chosen = WeightedDraw.Index(promise, random);
            reseedingsLeft = chosen < 0 ? 0 : reseedingsLeft - 1;
            if (chosen >= 0)
            {
                Residual(chosen, residual);
                residual.Row(0).CopyTo(atoms.Row(k));
                penalties[k] = atomPenalty.Shrink(atoms.Row(k), rowPenalty, ref shares[k]).Penalty;
                UpdateLoadings();
            }
        }
    }

    /// <summary>One row of F Vᵀ - M, whose sign does not matter.</summary>
    private void Residual(int row, Strided<T> destination)
    {
        TensorPrimitives.Negate(data.Row(row), destination.Row(0));
        Product.Multiply(narrowed.Transposed.SliceRows(row, 1), atoms, destination, accumulate: true);
    }
}
