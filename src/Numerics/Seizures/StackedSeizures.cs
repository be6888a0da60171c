using System.Numerics.Tensors;

namespace Polyad.Numerics.Seizures;

/// <summary>To and from a patient's tensor of edge x seizure x time.</summary>
internal static class StackedSeizures
{
    /// <param name="seizures">Each time x edge.</param>
    public static DenseTensor Of(IReadOnlyList<DenseTensor> seizures)
    {
        var times = seizures[0].Shape[0];
        var edges = seizures[0].Shape[1];
        var values = new Matrix(edges, seizures.Count * times);
        foreach (var (seizure, tensor) in seizures.Index())
        {
            var courses = new Matrix(times, edges, tensor.ToArray()).Transpose();
            for (var edge = 0; edge < edges; edge++)
            {
                courses.Row(edge).CopyTo(values.Row(edge)[(seizure * times)..]);
            }
        }

        return DenseTensor.FromValues(values.Values, [edges, seizures.Count, times], seizures[0].Precision);
    }

    /// <summary>One seizure, as edge x time.</summary>
    public static DenseTensor Slice(DenseTensor stack, int seizure)
    {
        var slice = new Matrix(stack.Shape[0], stack.Shape[2]);
        for (var edge = 0; edge < slice.Rows; edge++)
        {
            stack.CopyTo((edge * stack.Shape[1] + seizure) * slice.Columns, slice.Row(edge));
        }

        return DenseTensor.FromValues(slice.Values, [slice.Rows, slice.Columns], stack.Precision);
    }

    /// <summary>The mean of some edges, as seizure x time.</summary>
    public static Matrix MeanOf(DenseTensor stack, int[] edges)
    {
        var mean = new Matrix(stack.Shape[1], stack.Shape[2]);
        var row = new double[mean.Values.Length];
        foreach (var edge in edges)
        {
            stack.CopyTo(edge * row.Length, row);
            TensorPrimitives.FusedMultiplyAdd(row, 1.0 / edges.Length, mean.Values, mean.Values);
        }

        return mean;
    }

    /// <summary>The mean course of seizure x time.</summary>
    public static double[] OverSeizures(Matrix courses) =>
        [.. Enumerable.Range(0, courses.Columns).Select(time => courses.Column(time).Average())];
}
