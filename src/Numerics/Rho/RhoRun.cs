using System.Numerics.Tensors;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rho;

/// <summary>
/// One component on its way. The first sweep only smooths, which makes the start feasible. The second turns each
/// sparsity into a threshold. Where an axis has several candidates, BIC chooses at each update until a sweep changes no
/// choice. From then on the problem is fixed, and its objective cannot fall.
/// </summary>
internal sealed class RhoRun(Unfolding tensor, double[][] start, AxisPenalty[][] candidates, RhoOptions options)
{
    private const int MostChoosingSweeps = 10;

    /// <summary>Keeps the logarithm of an exact fit finite.</summary>
    private const double LeastResidual = 1e-12;

    private readonly AxisPenalty[] chosen = [.. candidates.Select(axis => axis[0])];
    private readonly bool hasChoices = candidates.Any(axis => axis.Length > 1);
    private readonly double[] thresholds = new double[start.Length];
    private readonly List<double> objectives = [];
    private bool choosing = candidates.Any(axis => axis.Any(penalty => penalty.IsActive()));
    private bool choiceChanged;
    private double contraction;
    private int sweeps;
    private int? zeroedAxis;

    public double[][] Factors { get; } = [.. start];

    public StopReason? Stop { get; private set; }

    /// <summary>Where its objective would be after so many more sweeps that each gained as much as the last.</summary>
    public double Extrapolate(int further) =>
        objectives switch
        {
            [.., var before, var last] => last + further * (last - before),
            _ => further > 0 ? double.PositiveInfinity : 0,
        };

    public void Abandon() => Stop ??= StopReason.MaxIterations;

    /// <summary>Whether the first sweep, which ignores sparsity, is the same for both from one start.</summary>
    public bool BeginsLike(RhoRun other)
    {
        var isAlike = choosing && other.choosing && !hasChoices && !other.hasChoices;
        for (var axis = 0; isAlike && axis < chosen.Length; axis++)
        {
            isAlike = chosen[axis].Smoothness == other.chosen[axis].Smoothness;
        }

        return isAlike || other == this;
    }

    public void TakeFirstSweepOf(RhoRun leader)
    {
        leader.Factors.CopyTo(Factors, 0);
        contraction = leader.contraction;
        sweeps = leader.sweeps;
        Stop = leader.Stop;
    }

    /// <summary>Updates some axes in turn, from the tensor's contraction with the vectors of all the others.</summary>
    public void Update(double[] partial, int firstAxis, int lastAxis)
    {
        for (var axis = firstAxis; axis < lastAxis && Stop is null; axis++)
        {
            var target = tensor.Contract(partial, Factors, axis);
            Factors[axis] = choosing
                ? Choose(axis, target)
                : PenalizedVector.Solve(target, thresholds[axis], chosen[axis].Smoothness);
            contraction = Vectors.Dot<double>(target, Factors[axis]);
            if (contraction == 0)
            {
                Stop = StopReason.Converged;
                zeroedAxis = thresholds[axis] > 0 ? axis : null;
            }
        }
    }

    public void EndSweep()
    {
        if (Stop is not null)
        {
            return;
        }

        sweeps++;
        choosing &= sweeps == 1 || (choiceChanged && sweeps < MostChoosingSweeps);
        choiceChanged = false;
        if (!choosing)
        {
            objectives.Add(contraction - Penalty());
        }

        if (objectives is [.., var before, var last] && last - before <= options.Tolerance * contraction)
        {
            Stop = StopReason.Converged;
        }
        else if (sweeps >= options.MaxIterations && !choosing)
        {
            Stop = StopReason.MaxIterations;
        }
    }

    public RhoComponent Finish()
    {
        double[][] units = [.. Factors.Select(vector => contraction == 0 ? new double[vector.Length] : [.. vector])];
        var weight =
            contraction == 0 ? 0 : units.Aggregate(contraction, (rest, vector) => rest / Vectors.Normalize(vector));
        return new RhoComponent(
            weight,
            OuterProduct.Orient(units, options.SignAxis),
            chosen,
            [.. objectives],
            sweeps,
            Stop!.Value,
            zeroedAxis
        );
    }

    private double Penalty()
    {
        var penalty = 0.0;
        for (var axis = 0; axis < Factors.Length; axis++)
        {
            var size = 0.0;
            foreach (var value in thresholds[axis] > 0 ? Factors[axis] : [])
            {
                size += Math.Abs(value);
            }

            penalty += thresholds[axis] * size;
        }

        return penalty;
    }

    private double[] Choose(int axis, double[] target)
    {
        var zeroing = sweeps == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(target));
        var (best, vector) = candidates[axis] is [var only]
            ? Solve(only)
            : candidates[axis].Select(Solve).MinBy(solution => Bic(axis, target, solution.Vector, solution.Penalty));
        choiceChanged |= best != chosen[axis];
        chosen[axis] = best;
        thresholds[axis] = best.Sparsity * zeroing;
        return vector;

        (AxisPenalty Penalty, double[] Vector) Solve(AxisPenalty penalty) =>
            (penalty, PenalizedVector.Solve(target, penalty.Sparsity * zeroing, penalty.Smoothness));
    }

    /// <summary>
    /// ln(residual / N) + df ln(N) / N over all N entries, here times N and less a constant. The paper's Proposition 2
    /// takes the residual of the contracted vector instead, which is zero with no penalty, and so never chooses one.
    /// </summary>
    private double Bic(int axis, double[] target, double[] vector, AxisPenalty penalty)
    {
        var lengths = Factors
            .Select((other, index) => Vectors.Norm(index == axis ? vector : other))
            .Aggregate((product, length) => product * length);
        if (lengths == 0)
        {
            return double.PositiveInfinity;
        }

        var explained = Math.Pow(Vectors.Dot<double>(target, vector) / lengths, 2) / tensor.SquaredNorm;
        return tensor.Entries * Math.Log(Math.Max(1 - explained, LeastResidual))
            + PenalizedVector.DegreesOfFreedom(vector, penalty.Smoothness) * Math.Log(tensor.Entries);
    }
}
