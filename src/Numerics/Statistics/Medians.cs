namespace Polyad.Numerics.Statistics;

/// <summary>
/// Medians that are one of the values, where MathNet's is the mean of the middle two. Of no values they are zero.
/// </summary>
internal static class Medians
{
    public static T LowerMedian<T>(this IEnumerable<T> values)
        where T : struct
    {
        T[] ascending = [.. values.Order()];
        return ascending.ElementAtOrDefault((ascending.Length - 1) / 2);
    }

    public static T UpperMedian<T>(this IEnumerable<T> values)
        where T : struct
    {
        T[] ascending = [.. values.Order()];
        return ascending.ElementAtOrDefault(ascending.Length / 2);
    }
}
