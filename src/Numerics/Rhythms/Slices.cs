using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Rhythms;

/// <summary>
/// Components with one map and neighbouring frequencies are slices of one rhythm, whose peak differs between people.
/// </summary>
internal static class Slices
{
    /// <summary>The correlation from which two maps count as one.</summary>
    public const double SameMap = 0.95;

    /// <summary>The ratio of two peaks up to which they are neighbours: 8 and 11 Hz are, 6 and 10 Hz are not.</summary>
    public const double NeighbouringPeaks = 1.4;

    public static bool AreNeighbours(double first, double second) =>
        Math.Max(first, second) <= NeighbouringPeaks * Math.Min(first, second);

    /// <summary>The components of each whole one. A slice joins a whole if it is like any slice of it.</summary>
    /// <param name="maps">Channel x component.</param>
    /// <param name="spectra">Frequency x component.</param>
    public static int[][] Group(Matrix maps, Matrix spectra, double[] frequencies)
    {
        var r = Correlation.OfColumns(maps, maps);
        double[] peaks =
        [
            .. Enumerable
                .Range(0, spectra.Columns)
                .Select(component => frequencies[TensorPrimitives.IndexOfMax<double>(spectra.Column(component))]),
        ];
        List<int[]> wholes = [];
        foreach (var component in Enumerable.Range(0, maps.Columns))
        {
            bool IsAlike(int other) => r[component, other] >= SameMap && AreNeighbours(peaks[component], peaks[other]);
            int[][] joined = [.. wholes.Where(whole => whole.Any(IsAlike))];
            wholes = [.. wholes.Except(joined), [.. joined.SelectMany(whole => whole), component]];
        }

        return [.. wholes];
    }

    /// <summary>A factor with a column of length 1 for each whole: the sum of its slices, by their weights.</summary>
    public static Matrix Join(Matrix factor, int[][] wholes, double[] weights) =>
        Matrix.FromColumns([
            .. wholes.Select(whole =>
            {
                var sum = new double[factor.Rows];
                Array.ForEach(whole, slice => Vectors.AddScaled(factor.Column(slice), weights[slice], sum));
                Vectors.Normalize(sum);
                return sum;
            }),
        ]);
}
