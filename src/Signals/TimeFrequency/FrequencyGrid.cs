namespace Polyad.Signals.TimeFrequency;

internal static class FrequencyGrid
{
    /// <summary>The multiples of the resolution within a band, ends included.</summary>
    public static double[] Of(double from, double to, double resolution)
    {
        var first = Math.Ceiling(from / resolution - 1e-9);
        var last = Math.Floor(to / resolution + 1e-9);
        return
        [
            .. Enumerable
                .Range(0, (int)Math.Max(0, last - first + 1))
                .Select(index => Math.Round((first + index) * resolution, 12)),
        ];
    }
}
