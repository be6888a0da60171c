using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace Polyad.Numerics.Decoding;

/// <summary>Each class's mean time course, as in Geyer et al.'s Figures 3 and 4.</summary>
/// <param name="Means">Classes x times.</param>
/// <param name="Margins">Half the width of each mean's 95% confidence interval.</param>
internal sealed record ClassResponses(Matrix Means, Matrix Margins)
{
    private const double UpperQuantile = 0.975;

    /// <param name="courses">Trials x times.</param>
    public static ClassResponses Of(Matrix courses, int[] labels, int classes)
    {
        var means = new Matrix(classes, courses.Columns);
        var margins = new Matrix(classes, courses.Columns);
        foreach (var members in Splits.ByGroup(labels))
        {
            var target = labels[members[0]];
            var freedom = Math.Max(1, members.Length - 1);
            var quantile = StudentT.InvCDF(0, 1, freedom, UpperQuantile);
            for (var time = 0; time < courses.Columns; time++)
            {
                var mean = members.Average(trial => courses[trial, time]);
                var meanSquare = members.Average(trial => Math.Pow(courses[trial, time] - mean, 2));
                means[target, time] = mean;
                margins[target, time] = quantile * Math.Sqrt(meanSquare / freedom);
            }
        }

        return new ClassResponses(means, margins);
    }

    /// <summary>
    /// Turns trials x times of power into percent change from the mean of some frames over all trials. Dividing each
    /// trial by its own noisy baseline would show a rise where there is none.
    /// </summary>
    public static void ToPercentChange(Matrix power, int firstFrame, int frames)
    {
        var total = Enumerable
            .Range(0, power.Rows)
            .Sum(trial => TensorPrimitives.Sum<double>(power.Row(trial).Slice(firstFrame, frames)));
        var baseline = total / power.Rows / frames;
        foreach (ref var value in power.Values.AsSpan())
        {
            value = baseline > 0 ? 100 * (value / baseline - 1) : 0;
        }
    }
}
