namespace Polyad.Numerics.Statistics;

/// <summary>
/// Each series against each feature: series x features. An r is significant when its magnitude exceeds its threshold.
/// </summary>
internal sealed record SurrogateTest(Matrix R, Matrix Thresholds, Matrix PValues)
{
    public bool IsSignificant(int series, int feature) => Math.Abs(R[series, feature]) > Thresholds[series, feature];
}
