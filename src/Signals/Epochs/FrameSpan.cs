using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.Epochs;

/// <summary>Consecutive frames of a trial, such as its baseline.</summary>
internal sealed record FrameSpan(int First, int Count)
{
    private const double TimeRounding = 1e-9;

    /// <summary>A deviation below this fraction of the mean is rounding.</summary>
    private const double Flat = 1e-10;

    /// <summary>The frames whose ascending times lie from one time to another, ends included.</summary>
    public static FrameSpan Within(double[] times, double from, double to)
    {
        var earliest = from - TimeRounding;
        var latest = to + TimeRounding;
        return new(times.Count(time => time < earliest), times.Count(time => time >= earliest && time <= latest));
    }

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
        if (!(deviation > Flat * Math.Abs(mean)))
        {
            course.Clear();
            return;
        }

        TensorPrimitives.Subtract(course, mean, course);
        TensorPrimitives.Multiply(course, 1 / deviation, course);
        course.Replace(double.NaN, 0);
    }
}
