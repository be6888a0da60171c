using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Cp;

/// <summary>What a block knows of the problem.</summary>
/// <param name="Weight">
/// The solver fits the stored entries times this, which brings every block's factors to order one.
/// </param>
/// <param name="Exchanges">False for a lone block, which has nobody to share with.</param>
internal sealed record CpBlockSetup(CpProblem Problem, int Rank, double Weight, bool Exchanges);

/// <summary>A run's part of a block's checkpoint.</summary>
internal sealed record CpBlockSnapshot(int Run, int Frozen, Matrix[] Accepted, Matrix[] Previous, Matrix[] Trial);

/// <summary>
/// A block's terms for the shared columns of one axis: P = M[:, :L] - U[:, L:] Γ[L:, :L] and Q = Γ[:L, :L].
/// </summary>
/// <param name="Columns">The shared columns as they stand, from block 0 only.</param>
internal sealed record SharedTerms(Matrix P, Matrix Q, Matrix? Columns);

/// <param name="SquaredError">In the solver's units.</param>
/// <param name="Change">The largest relative change of a factor since the last accepted sweep.</param>
internal readonly record struct SweepReport(double SquaredError, double Change);

/// <summary>
/// One run's factors on one block, each rank x length. A sweep turns the accepted factors into trial ones, which the
/// coordinator then accepts or drops. The three sets of factors take turns and the terms are reused, so that a sweep
/// allocates no matrix.
/// </summary>
internal sealed class CpBlockRun
{
    private const int EntriesWorthSharing = 1 << 15;

    private readonly CpBlockSetup setup;
    private readonly Matrix[] grams;
    private readonly Matrix[] mttkrps;
    private readonly bool[] gramIsCurrent;
    private readonly SharedTerms?[] terms;
    private readonly Matrix gamma;
    private Matrix[] accepted;
    private Matrix[] previous;
    private int repeats;

    /// <param name="spent">A finished run, whose matrices this one takes over.</param>
    public CpBlockRun(CpBlockSetup setup, CpBlockSnapshot snapshot, CpBlockRun? spent)
    {
        this.setup = setup;
        Run = snapshot.Run;
        Frozen = snapshot.Frozen;
        accepted = Copy(snapshot.Accepted, spent?.accepted);
        previous = Copy(snapshot.Previous, spent?.previous);
        Trial = Copy(snapshot.Trial, spent?.Trial);
        mttkrps = spent?.mttkrps ?? Copy(Trial);
        gamma = new Matrix(setup.Rank, setup.Rank);
        terms = new SharedTerms?[Trial.Length];
        grams = [.. Trial.Select(_ => gamma.Copy())];
        gramIsCurrent = new bool[Trial.Length];
    }

    public int Run { get; }

    public int Frozen { get; }

    public Matrix[] Trial { get; private set; }

    public Matrix[] Accepted => accepted;

    public CpBlockSnapshot Snapshot() => new(Run, Frozen, Copy(accepted), Copy(previous), Copy(Trial));

    public void Settle(bool accept)
    {
        if (accept)
        {
            (previous, accepted, Trial) = (accepted, Trial, previous);
        }
        else
        {
            Array.Clear(gramIsCurrent);
        }
    }

    /// <summary>Starts a sweep from U + β (U - previous U), kept feasible.</summary>
    public void Begin(double beta, int updateRepeats)
    {
        repeats = updateRepeats;
        if (beta > 0)
        {
            Array.Clear(gramIsCurrent);
        }

        ForEachColumn(0, r =>
        {
            for (var axis = 0; axis < Trial.Length; axis++)
            {
                Extrapolate(accepted[axis].Row(r), previous[axis].Row(r), r < Frozen ? 0 : beta, Trial[axis].Row(r));
            }
        });
    }

    /// <summary>
    /// Forms an axis's normal equations. With shared columns to update it returns their terms; otherwise the axis is
    /// done.
    /// </summary>
    public SharedTerms? Offer(int axis, (IContractions Tensor, int Model) seat, bool exchange, bool withColumns)
    {
        seat.Tensor.Mttkrp(seat.Model, Trial, axis, setup.Weight, mttkrps[axis]);
        FormGamma(axis);
        if (!exchange)
        {
            Complete(axis, null);
            return null;
        }

        var count = setup.Problem.Shared[axis] - Frozen;
        var length = Trial[axis].Columns;
        var offer = terms[axis] ??= new SharedTerms(
            new Matrix(count, length),
            new Matrix(count, count),
            withColumns ? new Matrix(count, length) : null
        );
        FactorUpdate.Remainder(Trial[axis], mttkrps[axis], gamma, Frozen, offer.P.View);
        for (var r = 0; r < count; r++)
        {
            gamma.Row(Frozen + r).Slice(Frozen, count).CopyTo(offer.Q.Row(r));
        }

        if (offer.Columns is { } columns)
        {
            Trial[axis].Values.AsSpan(Frozen * length, count * length).CopyTo(columns.Values);
        }

        return offer;
    }

    /// <summary>Takes the new shared columns, if any came, and updates the block's own.</summary>
    public void Complete(int axis, Matrix? shared)
    {
        shared?.Values.CopyTo(Trial[axis].Values, Frozen * shared.Columns);
        FactorUpdate
            .For(setup.Problem, axis, repeats)
            .Apply(Trial[axis], mttkrps[axis], gamma, Frozen + (shared?.Rows ?? 0), setup.Rank);
        gramIsCurrent[axis] = false;
    }

    /// <summary>
    /// Gives the later axes unit columns and axis 0 their scale. Shared columns stay equal, as all blocks do the same
    /// to them.
    /// </summary>
    public void Normalize()
    {
        ForEachColumn(Frozen, r =>
        {
            for (var axis = 1; axis < Trial.Length; axis++)
            {
                Vectors.Scale(Trial[0].Row(r), Vectors.Normalize(Trial[axis].Row(r)), Trial[0].Row(r));
            }
        });
        Array.Clear(gramIsCurrent);
    }

    /// <summary>After axis 0's update, |X - model|² = |X|² - 2⟨C, M⟩ + sum(Γ ∘ CᵀC) costs almost nothing.</summary>
    public double SquaredError(double squaredNorm) =>
        squaredNorm
        - 2 * Vectors.Dot<double>(Trial[0].Values, mttkrps[0].Values)
        + Vectors.Dot<double>(gamma.Values, Gram(0).Values);

    public double Change() =>
        Trial
            .Zip(accepted, (now, before) =>
            {
                var difference = now.Values[(Frozen * now.Columns)..];
                var size = Vectors.Norm(difference);
                Vectors.AddScaled(before.Values.AsSpan(Frozen * now.Columns), -1, difference);
                return size > 0 ? Vectors.Norm(difference) / size : 0;
            })
            .Max();

    private static Matrix[] Copy(Matrix[] factors, Matrix[]? into = null)
    {
        foreach (var (factor, copy) in factors.Zip(into ?? []))
        {
            factor.Values.CopyTo(copy.Values, 0);
        }

        return into ?? [.. factors.Select(factor => factor.Copy())];
    }

    private void ForEachColumn(int first, Action<int> body) =>
        Parallelism.ForRanges(setup.Rank - first, EntriesWorthSharing / Trial[0].Columns + 1, (from, to) =>
        {
            for (var r = first + from; r < first + to; r++)
            {
                body(r);
            }
        });

    /// <summary>A column that would vanish is not extrapolated.</summary>
    private void Extrapolate(ReadOnlySpan<double> now, ReadOnlySpan<double> before, double beta, Span<double> column)
    {
        if (beta > 0)
        {
            Vectors.Scale(now, 1 + beta, column);
            Vectors.AddScaled(before, -beta, column);
            if (setup.Problem.Nonnegative)
            {
                Vectors.ClipBelow(column, 0);
            }
        }

        if (beta == 0 || !column.ContainsAnyExcept(0.0))
        {
            now.CopyTo(column);
        }
    }

    private Matrix Gram(int axis)
    {
        if (!gramIsCurrent[axis])
        {
            RowGram.Fill(Trial[axis].View, grams[axis]);
            gramIsCurrent[axis] = true;
        }

        return grams[axis];
    }

    private void FormGamma(int axis)
    {
        Array.Fill(gamma.Values, 1);
        for (var other = 0; other < Trial.Length; other++)
        {
            if (other != axis)
            {
                Vectors.MultiplyBy(Gram(other).Values, gamma.Values);
            }
        }
    }
}
