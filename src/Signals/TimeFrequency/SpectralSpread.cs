using System.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.TimeFrequency;

internal static class SpectralSpread
{
    /// <summary>
    /// For each column, the effective number of frequencies that carry it: (Σ power)² / Σ power². With very few, it is
    /// much like itself shifted in time, and a test by shifting can hardly tell a response from chance.
    /// </summary>
    public static double[] EffectiveFrequencies(Matrix columns)
    {
        var rows = Correlation.StandardizedColumnsAsRows(columns);
        var frames = columns.Rows;
        var transform = new ChirpZ(frames, first: 1.0 / frames, spacing: 1.0 / frames, frames / 2);
        return [.. Enumerable.Range(0, rows.Rows).Select(Of)];

        double Of(int row)
        {
            Complex[] values = [.. rows.Row(row).ToArray().Select(value => (Complex)value)];
            transform.Transform(values, values);

            // The Nyquist bin has no mirror image, so it counts half.
            double[] power =
            [
                .. values
                    .Take(frames / 2)
                    .Select((value, bin) => Math.Pow(value.Magnitude, 2) / (2 * (bin + 1) == frames ? 2 : 1)),
            ];
            return power.Sum() > 0 ? Math.Pow(power.Sum(), 2) / power.Sum(value => value * value) : 0;
        }
    }
}
