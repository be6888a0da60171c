using Polyad.Numerics.Spectra;

namespace Polyad.Numerics.Tests.Spectra;

public class SpectralBackgroundTests
{
    [Fact]
    public void APeakIsCutOffANotchIsFilledAndAKneeStays()
    {
        double[] frequencies = [.. Enumerable.Range(0, 71).Select(hertz => (double)hertz)];
        double[] plain = [.. frequencies.Select(hertz => 1 / (1 + hertz) / (1 + Math.Pow(hertz / 35, 8)))];
        double[] marked = [.. plain];
        marked[10] *= 20;
        marked[25] /= 100;
        var background = SpectralBackground.Of(marked, frequencies);
        Assert.InRange(background[10], plain[10], plain[8]);
        Assert.Equal(plain[26], background[25]);
        Assert.Equal(plain[..9], background[..9]);
        Assert.Equal(plain[11..25], background[11..25]);
        Assert.Equal(plain[26..], background[26..]);
    }
}
