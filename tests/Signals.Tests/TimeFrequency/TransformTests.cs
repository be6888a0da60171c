using System.Numerics;
using System.Text.Json;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Signals.Tests.TimeFrequency;

public class TransformTests
{
    // In turn: the product with even and odd windows, two rounds of products, and the chirp transform.
    [Theory]
    [InlineData(160, 480, 4, 13, 0.2, 0)]
    [InlineData(100, 33, 0, 50, 2.5, 4)]
    [InlineData(256, 400, 0, 128, 0.5, 2)]
    [InlineData(1000, 3000, 1, 500, 0.5, 0)]
    [InlineData(250, 500, 0, 125, 0.5, 0)]
    [InlineData(225, 210, 3, 112, 1, 3)]
    [InlineData(1000.3, 3001, 0, 500, 0.25, 2)]
    public void FourierPowerEqualsAPlainSum(
        double rate,
        int length,
        double from,
        double to,
        double resolution,
        int tapers
    )
    {
        var frequencies = FrequencyGrid.Of(from, to, resolution);
        var windows = tapers == 0 ? Tapers.Hamming(length) : Tapers.Slepian(length, tapers);
        var signal = Noise(length + 50 * 7);
        var power = new Matrix(51, frequencies.Length);
        new ShortTimeFourier(rate, frequencies, windows).Power(signal, 7, power.View);

        var frame = signal[(50 * 7)..];
        var mean = frame.Average();
        foreach (var (bin, frequency) in frequencies.Index())
        {
            var expected = windows.Average(window =>
                SquaredSum(length, i => (frame[i] - mean) * window[i], frequency / rate)
            );
            Assert.Equal(expected * (frequency == 0 || frequency == rate / 2 ? 1 : 2) / rate, power[50, bin], 1e-9);
        }
    }

    [Theory]
    [InlineData(33, 4)]
    [InlineData(30_000, 7)]
    public void SlepianTapersEqualSciPysUpToSign(int length, int count)
    {
        var expected = JsonSerializer.Deserialize<double[][]>(
            Prerequisite.Python(
                """
                import json, sys
                from scipy.signal.windows import dpss
                length, count = json.loads(sys.argv[1])
                print(json.dumps(dpss(length, (count + 1) / 2, count).tolist()))
                """,
                JsonSerializer.Serialize<int[]>([length, count])
            )
        )!;
        Assert.All(Tapers.Slepian(length, count), (taper, order) =>
            Assert.Equal(1, Math.Abs(taper.Zip(expected[order], (ours, theirs) => ours * theirs).Sum()), 1e-12)
        );
    }

    [Theory]
    [InlineData(200, 1, 100, 1, 2, 1)]
    [InlineData(500, 2, 9, 0.25, 1.5, 5)]
    [InlineData(160, 10, 10.5, 1, 3, 16)]
    public void MorletPowerEqualsADirectConvolution(
        double rate,
        double from,
        double to,
        double resolution,
        double fwhm,
        int step
    )
    {
        var frequencies = FrequencyGrid.Of(from, to, resolution);
        var morlet = new Morlet(rate, frequencies, fwhm);
        var signal = Noise(morlet.Length + 99 * step);
        var power = new Matrix(100, frequencies.Length);
        morlet.Power(signal, step, power.View);

        foreach (var (bin, frequency) in frequencies.Index())
        {
            var sigma = rate * fwhm / (frequency * Math.Sqrt(8 * Math.Log(2)));
            var half = (int)(4 * sigma);
            double[] envelope =
            [
                .. Enumerable
                    .Range(-half, 2 * half + 1)
                    .Select(lag => Math.Exp(-lag * (double)lag / (2 * sigma * sigma))),
            ];
            var first = morlet.Length / 2 + 99 * step - half;
            var gain = 2 / envelope.Sum();
            Assert.Equal(
                SquaredSum(envelope.Length, i => gain * envelope[i] * signal[first + i], frequency / rate),
                power[99, bin],
                1e-10
            );
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void AWaveletGivesASinusoidItsOwnAmplitudeAndPhase(double frequency)
    {
        var taps = Morlet.Taps(frequency, 2, 250);
        var coefficient = taps.Select(
                (tap, i) => tap * 3 * Math.Cos(2 * Math.PI * frequency * (taps.Length / 2 - i) / 250 + 0.7)
            )
            .Aggregate(Complex.Add);
        Assert.Equal(3, coefficient.Magnitude, 1e-3);
        Assert.Equal(0.7, coefficient.Phase, 1e-3);
    }

    private static double[] Noise(int length)
    {
        var random = new SeededRandom(length);
        return [.. Enumerable.Range(0, length).Select(_ => 5 + random.NextNormal())];
    }

    private static double SquaredSum(int length, Func<int, double> term, double cyclesPerSample) =>
        Math.Pow(
            Enumerable
                .Range(0, length)
                .Select(i => Complex.FromPolarCoordinates(term(i), 2 * Math.PI * cyclesPerSample * i))
                .Aggregate(Complex.Add)
                .Magnitude,
            2
        );
}
