using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.Epochs;

/// <summary>Consecutive frames of a trial, such as its baseline.</summary>
internal sealed record FrameSpan(int First, int Count)
{
    /// <summary>The frames whose ascending times lie from one time to another, ends included.</summary>
    public static FrameSpan Within(double[] times, double from, double to) =>
        new(times.Count(time => time < from - 1e-9), times.Count(time => time >= from - 1e-9 && time <= to + 1e-9));

    /// <summary>
    /// Turns a time course into z-scores against these frames. Where they do not vary, or a value is NaN, it becomes 0.
    /// </summary>
    public void Standardize(Span<double> course)
    {
        var baseline = course.Slice(First, Count).ToArray();
        var mean = 0.0;
        foreach (var value in baseline)
        {
            mean += value;
        }

        mean /= Count;
        TensorPrimitives.Subtract(baseline, mean, baseline);
        var deviation = Vectors.Norm(baseline) / Math.Sqrt(Count);
        if (!(deviation > 1e-10 * Math.Abs(mean)))
        {
            course.Clear();
            return;
        }

        TensorPrimitives.Subtract(course, mean, course);
        TensorPrimitives.Multiply(course, 1 / deviation, course);
        course.Replace(double.NaN, 0);
    }
}
