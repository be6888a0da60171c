using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Phase;

namespace Polyad.Signals.Tests.Phase;

public sealed class PhaseSurrogateTests
{
    // Each bin of a copy is turned by one angle, whatever the feature; the angles are drawn bin by bin, 256 copies at a
    // time.
    [Theory]
    [InlineData(150)]
    [InlineData(31)]
    public void TheNullEqualsCorrelationsWithCopiesMadeByHand(int frames)
    {
        var series = Drift(frames, 3, new SeededRandom(1));
        var features = Drift(frames, 2, new SeededRandom(2));
        var nulls = PhaseSurrogates.Null(series, features, 5, new SeededRandom(3));

        var random = new SeededRandom(3);
        double[][] angles =
        [
            .. Enumerable
                .Range(1, frames / 2)
                .Select(bin =>
                    Enumerable
                        .Range(0, 256)
                        .Select(_ => Math.PI * (2 * bin == frames ? random.Next(2) : 2 * random.NextDouble() - 1))
                        .ToArray()
                ),
        ];
        for (var copy = 0; copy < 5; copy++)
        {
            var r = Correlation.OfColumns(
                series,
                Matrix.Create(frames, 2, (time, feature) =>
                    Enumerable
                        .Range(1, frames / 2)
                        .Sum(bin =>
                            (2 * bin == frames ? 1 : 2)
                            * Enumerable
                                .Range(0, frames)
                                .Sum(other =>
                                    features[other, feature]
                                    * Math.Cos(2 * Math.PI * bin * (time - other) / frames - angles[bin - 1][copy])
                                )
                        )
                )
            );
            Assert.All(Enumerable.Range(0, 6), pair =>
                Assert.Equal(Math.Abs(r.Values[pair]), nulls.Row(pair)[copy], 1e-5)
            );
        }
    }

    [Fact]
    public void AutocorrelatedNoisePassesAtTheStatedRate()
    {
        var families = 0;
        var pairs = 0;
        for (var trial = 0; trial < 1000; trial++)
        {
            var random = new SeededRandom(4, trial);
            var series = Drift(200, 4, random);
            var features = Drift(200, 2, random);
            var family = PhaseSurrogates.Test(series, features, 199, 0.05, true, random);
            var single = PhaseSurrogates.Test(series, features, 199, 0.05, false, random);
            families += Enumerable.Range(0, 8).Any(pair => family.IsSignificant(pair / 2, pair % 2)) ? 1 : 0;
            pairs += Enumerable.Range(0, 8).Count(pair => single.IsSignificant(pair / 2, pair % 2));
            Assert.All(Enumerable.Range(0, 8), pair =>
                Assert.Equal(single.PValues.Values[pair] <= 0.05, single.IsSignificant(pair / 2, pair % 2))
            );
        }

        Assert.InRange(families / 1000.0, 0.03, 0.08);
        Assert.InRange(pairs / 8000.0, 0.04, 0.065);
    }

    [Fact]
    public void ASinusoidIsCarriedByOneFrequencyAndAConstantIsNeverSignificant()
    {
        var features = Matrix.Create(100, 2, (time, feature) => feature == 0 ? Math.Sin(2 * Math.PI * time / 10) : 3);
        Assert.Equal([1, 0], PhaseSurrogates.EffectiveFrequencies(features), (expected, actual) =>
            Math.Abs(expected - actual) < 1e-9
        );

        var test = PhaseSurrogates.Test(features, features, 99, 0.05, false, new SeededRandom(1));
        Assert.False(test.IsSignificant(1, 1));
        Assert.Equal(1, test.PValues[0, 1]);
    }

    // Eight hours at ten frames a second, of a prime length. Sums over every frame for every bin would take minutes.
    [Fact]
    public void ALongRecordingsFrequenciesAreCounted()
    {
        const int Frames = 288_007;
        var features = Matrix.Create(Frames, 1, (time, _) => Wave(17, time) + Wave(5000, time) + Wave(143_999, time));
        Assert.Equal(3, PhaseSurrogates.EffectiveFrequencies(features)[0], 1e-8);

        static double Wave(int cycles, int time) => double.CosPi(2.0 * cycles * time / Frames + 0.3);
    }

    private static Matrix Drift(int frames, int count, SeededRandom random)
    {
        double[] last = [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
        return Matrix.Create(frames, count, (_, column) =>
            last[column] = 0.8 * last[column] + 0.6 * random.NextNormal()
        );
    }
}
