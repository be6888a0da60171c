using Polyad.Numerics;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Signals.Tests.TimeFrequency;

public sealed class SpectralSpreadTests
{
    [Fact]
    public void ASinusoidIsCarriedByOneFrequencyAndAConstantByNone()
    {
        var features = Matrix.Create(100, 2, (time, feature) => feature == 0 ? Math.Sin(2 * Math.PI * time / 10) : 3);
        Assert.Equal([1, 0], SpectralSpread.EffectiveFrequencies(features), (expected, actual) =>
            Math.Abs(expected - actual) < 1e-9
        );
    }

    // Eight hours at ten frames a second, of a prime length. Sums over every frame for every bin would take minutes.
    [Fact]
    public void ALongRecordingsFrequenciesAreCounted()
    {
        const int Frames = 288_007;
        var features = Matrix.Create(Frames, 1, (time, _) => Wave(17, time) + Wave(5000, time) + Wave(143_999, time));
        Assert.Equal(3, SpectralSpread.EffectiveFrequencies(features)[0], 1e-8);

        static double Wave(int cycles, int time) => double.CosPi(2.0 * cycles * time / Frames + 0.3);
    }
}
