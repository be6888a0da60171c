namespace Polyad.Reports.Drawing;

internal static class Thinning
{
    /// <summary>
    /// The indices worth drawing, in order: the ends, and for each run of points in one column of the plot its least
    /// and greatest, so that no peak is lost. A column with no finite value keeps one index, which leaves a gap.
    /// </summary>
    public static IEnumerable<int> Extremes(double[] values, Func<int, double> column)
    {
        for (int start = 0, end; start < values.Length; start = end)
        {
            var least = start;
            var most = start;
            var here = Math.Floor(column(start));
            for (end = start + 1; end < values.Length && Math.Floor(column(end)) == here; end++)
            {
                least = values[end] < values[least] || !double.IsFinite(values[least]) ? end : least;
                most = values[end] > values[most] || !double.IsFinite(values[most]) ? end : most;
            }

            int[] kept = [start == 0 ? 0 : least, least, most, end == values.Length ? end - 1 : most];
            foreach (var index in kept.Distinct().Order())
            {
                yield return index;
            }
        }
    }
}
