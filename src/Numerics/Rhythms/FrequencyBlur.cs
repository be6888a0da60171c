namespace Polyad.Numerics.Rhythms;

/// <summary>
/// People's peak frequencies differ by about a tenth, as alpha's 10 Hz does by 1 Hz. A fit that sees frequency more
/// finely spends its components on those differences, and cuts one rhythm into slices.
/// </summary>
internal static class FrequencyBlur
{
    /// <summary>The standard deviation of the logarithm of frequency.</summary>
    public const double Width = 0.1;

    /// <summary>Column j spreads the power of frequency j over its neighbours, and keeps its total.</summary>
    public static Matrix Of(double[] frequencies)
    {
        double Reach(double from, double to) =>
            from == to ? 1 : Math.Exp(-0.5 * Math.Pow(Math.Log(to / from) / Width, 2));
        double[] totals = [.. frequencies.Select(from => frequencies.Sum(to => Reach(from, to)))];
        return Matrix.Create(frequencies.Length, frequencies.Length, (to, from) =>
            Reach(frequencies[from], frequencies[to]) / totals[from]
        );
    }
}
