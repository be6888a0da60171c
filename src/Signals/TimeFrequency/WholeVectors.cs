namespace Polyad.Signals.TimeFrequency;

/// <summary>The product kernel is fastest on rows that fill its vectors.</summary>
internal static class WholeVectors
{
    /// <summary>The float64 values in the widest vector.</summary>
    private const int Lanes = 8;

    public static int RoundUp(int length) => (length + Lanes - 1) / Lanes * Lanes;
}
