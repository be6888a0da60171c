using System.Numerics.Tensors;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Inference;

/// <summary>Judges one subject's correlations against those with shifted features.</summary>
internal static class ShiftTest
{
    /// <summary>A copy that ties with the data must not pass for a weaker one.</summary>
    public const double Rounding = 1e-9;

    /// <summary>
    /// How many copies may reach a significant r; negative when there are too few for any r to be significant.
    /// </summary>
    public static int Exceedances(double alpha, int copies) => (int)Math.Floor(alpha * (copies + 1) + Rounding) - 1;

    /// <param name="plain">
    /// Series x feature: the correlations with drift left in, which the thresholds are stated for.
    /// </param>
    /// <param name="shifted">From <see cref="ShiftedCorrelations.At"/>, with lag 0 first.</param>
    /// <param name="familyOf">Pairs of one family are judged against each copy's largest |r| in that family.</param>
    public static SurrogateTest Of(Matrix plain, Matrix shifted, double alpha, Func<int, int> familyOf)
    {
        var copies = shifted.Columns - 1;
        var allowed = Exceedances(alpha, copies);
        var thresholds = new Matrix(plain.Rows, plain.Columns);
        var pValues = new Matrix(plain.Rows, plain.Columns);
        foreach (var family in Enumerable.Range(0, shifted.Rows).GroupBy(familyOf))
        {
            double[] largest =
            [
                .. Largest(shifted, family).Skip(1).Select(value => value + Rounding).OrderDescending(),
            ];
            foreach (var pair in family)
            {
                var observed = Math.Abs(shifted[pair, 0]);
                var dueToDrift = Math.Abs(plain.Values[pair]) - observed;
                thresholds.Values[pair] =
                    allowed < 0 ? 1 + Rounding : Math.Max(Rounding, largest[allowed] + dueToDrift);
                pValues.Values[pair] = Significance.OfDraws(CountReaching(largest, observed), copies);
            }
        }

        return new SurrogateTest(plain, thresholds, pValues);
    }

    /// <summary>For each lag, the largest |r| of these pairs.</summary>
    public static double[] Largest(Matrix shifted, IEnumerable<int> pairs)
    {
        var largest = new double[shifted.Columns];
        var sizes = new double[shifted.Columns];
        foreach (var pair in pairs)
        {
            TensorPrimitives.Abs(shifted.Row(pair), sizes);
            TensorPrimitives.Max(sizes, largest, largest);
        }

        return largest;
    }

    private static int CountReaching(double[] descending, double observed)
    {
        var count = 0;
        while (count < descending.Length && descending[count] >= observed)
        {
            count++;
        }

        return count;
    }
}
