using System.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Phase;

namespace Polyad.Signals.Tests.Phase;

public class PhaseLockingTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(37)]
    [InlineData(64)]
    [InlineData(100)]
    public void TheAnalyticSignalLacksTheNegativeFrequencies(int length)
    {
        var signal = Noise(1, length, 1);
        var spectrum = Spectrum(signal.Values);
        var found = FilterBankPhase.Hilbert(length).Coefficients(signal).Single()[0];
        for (var n = 0; n < length; n++)
        {
            var expected =
                Sum(length / 2 + 1, k => (k == 0 || 2 * k == length ? 1 : 2) * spectrum[k] * Turn(k * n, length))
                / length;
            Assert.Equal(0, (expected - found[n]).Magnitude, 1e-12);
        }
    }

    [Fact]
    public void WaveletsGiveEachTonesPhaseWhateverTheOffset()
    {
        var signal = Matrix.Create(1, 600, (_, n) =>
            1e4 + Math.Cos(Math.Tau * 5 * n / 100 + 1) + Math.Cos(Math.Tau * 30 * n / 100 - 2)
        );
        Complex[][][] found = [.. FilterBankPhase.Wavelets(600, 100, [5, 30], 3).Coefficients(signal)];
        Assert.Equal(1, found[0][0][300].Phase, 1e-3);
        Assert.Equal(-2, found[1][0][300].Phase, 1e-3);
    }

    [Fact]
    public void WithoutAKernelTheDistributionIsRihaczeks()
    {
        var signal = Noise(1, 24, 2);
        var found = new RidRihaczek(24, [5], _ => 1).Coefficients(signal).Single()[0];
        Assert.All(Enumerable.Range(0, 24), n =>
            Assert.Equal(0, (signal[0, n] * Spectrum(signal.Values)[5] * Turn(5 * n, 24) - found[n]).Magnitude, 1e-11)
        );
    }

    [Theory]
    [InlineData(32)]
    [InlineData(31)]
    public void TheDistributionIsTheTransformOfTheSmoothedAmbiguity(int length)
    {
        var signals = Noise(3, length, 3);
        var half = length / 2;
        Complex[][][] found =
        [
            .. new RidRihaczek(length, [.. Enumerable.Range(1, 14)], RidRihaczek.Kernel).Coefficients(signals),
        ];
        Complex[][] smoothed =
        [
            .. Enumerable
                .Range(-half, length)
                .Select(m =>
                    Enumerable
                        .Range(-half, length)
                        .Select(p =>
                            Math.Exp(-Math.Pow(4.0 * m * p / length / length, 4) / 1e-6)
                            / length
                            * Sum(length, n =>
                                signals[2, n] * signals[2, (n + m + length) % length] * Turn(p * n, length)
                            )
                        )
                        .ToArray()
                ),
        ];
        foreach (var (k, n) in new[] { (1, 0), (6, 11), (14, 30) })
        {
            var expected = Sum(length, m =>
                Sum(length, p => smoothed[m][p] * Turn(-k * (m - half) - (p - half) * n, length))
            );
            Assert.Equal(0, (expected - found[k - 1][2][n]).Magnitude, 1e-10);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(19)]
    public void LockingOverWindowsEqualsAPlainLoop(int channels)
    {
        var signals = Noise(channels, 90, 4);
        var transform = FilterBankPhase.Wavelets(90, 100, [10, 20], 2);
        var starts = new SampleSteps(5, 13, 5);
        Complex[][][] bins = [.. transform.Coefficients(signals)];
        var expected = Plain(channels, starts.Count, (time, a, b) =>
            bins.Average(z => Locking(30, n => z[a][starts.At(time) + n].Phase - z[b][starts.At(time) + n].Phase))
        );
        AssertClose(expected, PhaseLocking<double>.OverWindows(transform, signals, starts, 30), 1e-13);
        AssertClose(expected, PhaseLocking<float>.OverWindows(transform, signals, starts, 30), 1e-6);
    }

    [Fact]
    public void AShortTransformTakesEachWindowByItself()
    {
        var signals = Noise(4, 50, 5);
        var transform = new RidRihaczek(20, [3], RidRihaczek.Kernel);
        var last = transform.Coefficients(Matrix.Create(4, 20, (channel, n) => signals[channel, 30 + n])).Single();
        var expected = Plain(4, 1, (_, a, b) => Locking(20, n => last[a][n].Phase - last[b][n].Phase));
        AssertClose(
            expected,
            PhaseLocking<double>.OverWindows(transform, signals, new SampleSteps(0, 15, 3), 20).SliceRows(2, 1),
            1e-12
        );
    }

    [Theory]
    [InlineData(5, 2)]
    [InlineData(18, 70)]
    public void LockingOverTrialsEqualsAPlainLoop(int channels, int count)
    {
        var transform = FilterBankPhase.Wavelets(40, 100, [20, 30], 2);
        var times = new SampleSteps(3, 4, 9);
        Matrix[] trials = [.. Enumerable.Range(0, count).Select(trial => Noise(channels, 40, trial))];
        Complex[][][][] z = [.. trials.Select(trial => transform.Coefficients(trial).ToArray())];
        var expected = Plain(channels, times.Count, (time, a, b) =>
            Enumerable
                .Range(0, 2)
                .Average(bin =>
                    Locking(count, trial =>
                        z[trial][bin][a][times.At(time)].Phase - z[trial][bin][b][times.At(time)].Phase
                    )
                )
        );
        AssertClose(expected, PhaseLocking<double>.OverTrials(transform, channels, trials, times), 1e-13);
        AssertClose(expected, PhaseLocking<float>.OverTrials(transform, channels, trials, times), 1e-6);
    }

    private static Matrix Noise(int channels, int length, int seed)
    {
        var random = new SeededRandom(seed);
        return Matrix.Create(channels, length, (_, _) => random.NextNormal());
    }

    private static Complex Turn(int steps, int length) => Complex.FromPolarCoordinates(1, Math.Tau * steps / length);

    private static Complex Sum(int count, Func<int, Complex> term) =>
        Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, index) => sum + term(index));

    private static Complex[] Spectrum(double[] signal) =>
        [.. signal.Select((_, k) => Sum(signal.Length, n => signal[n] * Turn(-k * n, signal.Length)))];

    private static double Locking(int count, Func<int, double> difference) =>
        Sum(count, index => Complex.FromPolarCoordinates(1, difference(index))).Magnitude / count;

    private static Matrix Plain(int channels, int times, Func<int, int, int, double> value) =>
        Matrix.FromRows([
            .. Enumerable
                .Range(0, times)
                .Select(time => Edges.Pairs(channels).Select(pair => value(time, pair.A, pair.B)).ToArray()),
        ]);

    private static void AssertClose(Matrix expected, Matrix found, double tolerance) =>
        Assert.Equal(expected.Values, found.Values, (first, second) => Math.Abs(first - second) < tolerance);
}
