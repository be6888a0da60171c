namespace Polyad.Signals.TimeFrequency;

internal static class FrequencyGrid
{
    private const double Rounding = 1e-9;
    private const int Decimals = 12;

    /// <summary>The multiples of the resolution within a band, ends included.</summary>
    public static double[] Of(double from, double to, double resolution)
    {
        var first = Math.Ceiling(from / resolution - Rounding);
        var last = Math.Floor(to / resolution + Rounding);
        return
        [
            .. Enumerable
                .Range(0, (int)Math.Max(0, last - first + 1))
                .Select(index => Math.Round((first + index) * resolution, Decimals)),
        ];
    }
}
