namespace Polyad.Reports;

/// <summary>Multiples of the golden ratio spread evenly without a random stream, and fall in with no period.</summary>
internal static class EvenSpread
{
    private const double GoldenRatio = 0.618034;

    /// <summary>The place of the point with this number, from 0 up to 1.</summary>
    public static double At(int index, double first = 0) => (first + GoldenRatio * index) % 1;
}
