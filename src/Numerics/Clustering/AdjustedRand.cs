namespace Polyad.Numerics.Clustering;

/// <summary>
/// The adjusted Rand index (Hubert and Arabie 1985): 1 for equal partitions, and 0 on average for unrelated ones.
/// </summary>
internal static class AdjustedRand
{
    public static double Index(int[] first, int[] second)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Length, first.Length);
        var inFirst = PairsTogether(first);
        var inSecond = PairsTogether(second);
        var inBoth = PairsTogether(first.Zip(second));
        if (inBoth == inFirst && inBoth == inSecond)
        {
            return 1;
        }

        var expected = inFirst * inSecond / (first.Length * (first.Length - 1.0) / 2);
        return (inBoth - expected) / ((inFirst + inSecond) / 2 - expected);
    }

    private static double PairsTogether<T>(IEnumerable<T> labels)
        where T : notnull => labels.CountBy(label => label).Sum(group => group.Value * (group.Value - 1.0) / 2);
}
