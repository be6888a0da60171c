using Polyad.Numerics.Rhythms;
using Polyad.Numerics.Spectra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Spectra;

public sealed class CohortPeakTests
{
    private static readonly double[] Frequencies = [.. Enumerable.Range(2, 29).Select(hertz => (double)hertz)];

    [Theory]
    [InlineData("white", false)]
    [InlineData("falling", false)]
    [InlineData("knee", false)]
    [InlineData("low-passed", false)]
    [InlineData("high-passed", false)]
    [InlineData("alpha", true)]
    public void OnlyABumpIsAPeakHoweverManyStretchesThereAre(string shape, bool hasPeak)
    {
        double Power(double hertz) =>
            shape switch
            {
                "white" => 1,
                "falling" => Math.Pow(hertz, -2),
                "knee" => 1 / (1 + Math.Pow(hertz / 10, 4)),
                "low-passed" => hertz <= 15 ? 1 : 1e-4,
                "high-passed" => hertz >= 8 ? 1 : 1e-4,
                _ => 1 / hertz + 0.1 * Math.Exp(-0.5 * Math.Pow(hertz - 10, 2)),
            };
        var random = new SeededRandom(1);
        var spectra = Matrix.Create(1000, Frequencies.Length, (_, bin) =>
            Math.Log10(Power(Frequencies[bin])) + 0.2 * random.NextNormal()
        );
        Assert.Equal(hasPeak, Frequencies.Any(near => SpectralPeak.Test(spectra, Frequencies, near)!.PValue <= 0.05));
    }

    [Theory]
    [InlineData(8.6)]
    [InlineData(10.25)]
    [InlineData(11.5)]
    public void APersonsPeakIsFoundBetweenBins(double planted)
    {
        double[] power = [.. Frequencies.Select(hertz => 1 / hertz + Math.Exp(-0.5 * Math.Pow(hertz - planted, 2)))];
        Assert.Equal(planted, PeakFrequency.Near(10, power, Frequencies), 0.1);
    }

    [Fact]
    public void OnlyComponentsWithOneMapAndNeighbouringPeaksAreJoined()
    {
        double[] peaks = [9, 20, 12, 10, 10.5];
        var maps = Matrix.Create(6, 5, (channel, component) => component == 3 ? 6 - channel : 1 + channel);
        var spectra = Matrix.Create(Frequencies.Length, 5, (bin, component) =>
            Math.Exp(-Math.Pow(Frequencies[bin] - peaks[component], 2))
        );
        Assert.Equal(
            ["0 2 4", "1", "3"],
            Slices.Group(maps, spectra, Frequencies).Select(whole => string.Join(' ', whole.Order())).Order()
        );
    }
}
