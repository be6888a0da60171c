namespace Polyad.Numerics.States;

internal static class StateContrast
{
    /// <summary>
    /// For each of two or more states, each edge's mean phase locking less its mean in the other states. Dividing a map
    /// of first vectors by their sums turns it into a weighted mean, which states of any length can share.
    /// </summary>
    public static double[][] Of(StateMap[] maps)
    {
        double[] weights = [.. maps.Select(map => map.TimeVector.Sum() * map.SubjectVector.Sum())];
        double[][] means = [.. maps.Zip(weights, (map, weight) => map.Edges.Select(edge => edge / weight).ToArray())];
        double[] totals = [.. means[0].Select((_, edge) => means.Sum(mean => mean[edge]))];
        return
        [
            .. means.Select(mean =>
                mean.Zip(totals, (own, total) => (maps.Length * own - total) / (maps.Length - 1)).ToArray()
            ),
        ];
    }
}
