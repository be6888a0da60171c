using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Rhythms;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Rhythms;

/// <param name="MagnitudeNorm">The norm of the subject's magnitudes with no weights: the root of all its power.</param>
internal sealed record BalancedSubject(TensorRef Tensor, double MagnitudeNorm);

/// <summary>Averages and weights one subject's frames for the fit. See <see cref="BalancedFrames"/>.</summary>
[Recorded("cohort/balance-subject")]
internal sealed record BalanceSubject(TensorRef Power, FrameStretch[] Stretches, double[]? Frequencies)
    : WorkerTask<BalancedSubject>
{
    public override string Stage() => "Weighting frames";

    public override long MemoryBytes() =>
        2L * sizeof(double) * (Stretches.Length + 2) * Power.Shape[1] * Power.Shape[2];

    public override BalancedSubject Run(WorkContext context)
    {
        var (magnitudes, total) = BalancedFrames.Of(context.Store.GetTensor(Power), Stretches, Frequencies);
        return new BalancedSubject(context.Store.PutTensor(magnitudes), Math.Sqrt(total));
    }
}

/// <summary>
/// Lays subjects end to end along time. With every map and spectrum shared that is the same problem, and a block of
/// many subjects costs far fewer messages than a block for each.
/// </summary>
[Recorded("cohort/join-subjects")]
internal sealed record JoinSubjects(TensorRef[] Subjects) : WorkerTask<TensorRef>
{
    public override string Stage() => RhythmRank.Stage;

    public override long MemoryBytes() => 6 * Subjects.Sum(subject => subject.Bytes());

    public override TensorRef Run(WorkContext context)
    {
        double[] values = [.. Subjects.SelectMany(subject => context.Store.GetTensor(subject).ToArray())];
        int[] shape = [Subjects.Sum(subject => subject.Shape[0]), .. Subjects[0].Shape[1..]];
        return context.Store.PutTensor(DenseTensor.FromValues(values, shape, Subjects[0].Precision));
    }
}

/// <param name="Courses">Frame x component, in the factors' own terms: magnitudes or power.</param>
/// <param name="Fit">Of the frames as they are read. It means nothing where they are blurred.</param>
internal sealed record ProjectedSubject(Stored<Matrix> Courses, double Fit);

/// <summary>One subject's time courses of fixed components, with no weights.</summary>
[Recorded("cohort/project-subject")]
internal sealed record ProjectSubject(TensorRef Tensor, Matrix Maps, Matrix Spectra, FrameReading Reading)
    : WorkerTask<ProjectedSubject>
{
    public override string Stage() => "Finding time courses";

    public override long MemoryBytes() => FrameReading.WorkingBytes(Tensor.Shape, Maps.Columns);

    public override ProjectedSubject Run(WorkContext context)
    {
        var projection = Reading.Projection(Maps, Spectra);
        var pieces = Reading.Pieces(context.Store.GetTensor(Tensor)).Select(projection.Of).ToArray();
        var courses = Matrix.Stack([.. pieces.Select(piece => piece.Courses)]);
        if (Reading.FactorsAreMagnitudes)
        {
            TensorPrimitives.Sqrt<double>(courses.Values, courses.Values);
        }

        var explained = Tensor.Norm() > 0 ? pieces.Sum(piece => piece.Explained) / Math.Pow(Tensor.Norm(), 2) : 1;
        return new ProjectedSubject(context.Store.Put(courses), 1 - Math.Sqrt(Math.Max(0, 1 - explained)));
    }
}
