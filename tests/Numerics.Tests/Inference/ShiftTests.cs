using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Inference;

public sealed class ShiftTests
{
    [Fact]
    public void CorrelationsEqualThoseWithCopiesShiftedByHand()
    {
        // Runs this short lose only their straight line.
        const int Frames = 25;
        var series = Drift(Frames, 3, new SeededRandom(1));
        var features = Drift(Frames, 2, new SeededRandom(2));
        int[] lags = [0, 1, -7, 12];
        var r = new ShiftedCorrelations(series, features, new int[Frames]).At(lags);
        foreach (
            var (pair, (column, lag)) in Enumerable
                .Range(0, 6)
                .SelectMany(pair => lags.Index().Select(lag => (pair, lag)))
        )
        {
            var feature = Detrended(features.Column(pair % 2));
            var shifted = feature.Select((_, frame) => feature[(frame - lag + Frames) % Frames]);
            Assert.Equal(
                MathNet.Numerics.Statistics.Correlation.Pearson(Detrended(series.Column(pair / 2)), shifted),
                r[pair, column],
                1e-12
            );
        }

        static double[] Detrended(double[] values)
        {
            var (intercept, slope) = MathNet.Numerics.Fit.Line([.. values.Select((_, frame) => (double)frame)], values);
            return [.. values.Select((value, frame) => value - intercept - slope * frame)];
        }
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(0.995)]
    public void HeavyTailedPowerAgainstSparseFeaturesPassesAtTheStatedRate(double memory)
    {
        var families = 0;
        var pairs = 0;
        for (var trial = 0; trial < 1000; trial++)
        {
            var random = new SeededRandom(4, trial);
            var series = Mapped(Drift(200, 4, random, memory), Math.Exp);
            var features = Mapped(Drift(200, 2, random, memory), value => Math.Max(0, value));
            var plain = Correlation.OfColumns(series, features);
            var shifted = new ShiftedCorrelations(series, features, new int[200]).At(
                ShiftedCorrelations.Lags(200, 199, random)
            );
            var family = ShiftTest.Of(plain, shifted, 0.05, _ => 0);
            var single = ShiftTest.Of(plain, shifted, 0.05, pair => pair);
            families += Enumerable.Range(0, 8).Any(pair => family.IsSignificant(pair / 2, pair % 2)) ? 1 : 0;
            pairs += Enumerable.Range(0, 8).Count(pair => single.IsSignificant(pair / 2, pair % 2));
            Assert.All(Enumerable.Range(0, 8), pair =>
                Assert.Equal(single.PValues.Values[pair] <= 0.05, single.IsSignificant(pair / 2, pair % 2))
            );
        }

        Assert.InRange(families / 1000.0, 0.03, 0.08);
        Assert.InRange(pairs / 8000.0, 0.03, 0.065);
    }

    [Fact]
    public void AConstantOrAStepBetweenRunsIsNeverSignificant()
    {
        var features = Matrix.Create(100, 2, (frame, feature) => feature == 0 ? frame / 50 : 3);
        var shifted = new ShiftedCorrelations(
            features,
            features,
            [.. Enumerable.Range(0, 100).Select(frame => frame / 50)]
        );
        var test = ShiftTest.Of(
            Correlation.OfColumns(features, features),
            shifted.At(ShiftedCorrelations.Lags(100, 99, new(1))),
            0.05,
            pair => pair
        );
        Assert.All(test.PValues.Values, p => Assert.Equal(1, p));
        Assert.False(test.IsSignificant(0, 0) || shifted.Varies(0) || shifted.Varies(1));
    }

    /// <summary>Subjects who share a slow course are one observation of it, however many they are.</summary>
    [Fact]
    public void TheGroupsTestHoldsItsLevelWhenSubjectsShareADriftAndFindsAWeakCommonResponse()
    {
        Assert.InRange(
            Enumerable.Range(0, 400).Count(trial => Finds(trial, response: 0, shared: 1)) / 400.0,
            0.02,
            0.08
        );
        Assert.InRange(Enumerable.Range(0, 40).Count(trial => Finds(trial, response: 0.3, shared: 0)), 36, 40);

        static bool Finds(int trial, double response, double shared)
        {
            var random = new SeededRandom(5, trial);
            var feature = Drift(120, 1, random);
            var common = Drift(120, 1, random);
            var lags = ShiftedCorrelations.Lags(120, 119, random);
            var group = new GroupShiftTest(sharedPairs: 2, lags.Length);
            for (var subject = 0; subject < 12; subject++)
            {
                var own = Drift(120, 2, random);
                var series = Matrix.Create(120, 2, (frame, column) =>
                    own[frame, column] + shared * common[frame, 0] + column * response * feature[frame, 0]
                );
                group.Add(new ShiftedCorrelations(series, feature, new int[120]).At(lags));
            }

            var result = group.Finish();
            return result.PAny <= 0.05 || result.Pairs.Any(pair => pair.PCorrected <= 0.05);
        }
    }

    private static Matrix Mapped(Matrix values, Func<double, double> map) =>
        new(values.Rows, values.Columns, [.. values.Values.Select(map)]);

    private static Matrix Drift(int frames, int count, SeededRandom random, double memory = 0.8)
    {
        double[] last = [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
        return Matrix.Create(frames, count, (_, column) =>
            last[column] = memory * last[column] + Math.Sqrt(1 - memory * memory) * random.NextNormal()
        );
    }
}
