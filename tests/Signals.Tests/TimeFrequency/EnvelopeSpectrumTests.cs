using System.Globalization;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Signals.Tests.TimeFrequency;

public class EnvelopeSpectrumTests
{
    [Fact]
    public void AShortCoursesSpectrumEqualsSciPysWelch()
    {
        double[] times = [.. Enumerable.Range(0, 400).Select(index => index / 10.0)];
        var spectrum = EnvelopeSpectrum.Of([.. times.Select(time => 3e-26 * (2 + Math.Sin(time * time)))], times)!;
        var expected = Prerequisite
            .Python(
                """
                import numpy as np, scipy.signal as s
                x = 2 + np.sin((np.arange(400) / 10) ** 2)
                print(*s.welch(x / x.mean(), 10, np.hamming(100))[1][1:])
                """
            )
            .Split(' ')
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture));
        Assert.Equal(expected, spectrum.Density, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void ASlowRhythmStandsOutFromDriftAndAcrossGaps()
    {
        double[] times = [.. Enumerable.Range(0, 120_000).Select(index => index / 200.0 + (index < 90_000 ? 0 : 77))];
        var spectrum = EnvelopeSpectrum.Of(
            [.. times.Select(time => 50 + 20 * double.SinPi(2 * 0.003 * time) + double.SinPi(2 * 0.1 * time))],
            times
        )!;
        Assert.Equal(0.1, spectrum.Peak(), 0.005);
        Assert.Null(EnvelopeSpectrum.Of([1, 2, 3], [0, 1, 2]));
    }
}
