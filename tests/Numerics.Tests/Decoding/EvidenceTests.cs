using System.Text.Json;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Decoding;

public sealed class EvidenceTests
{
    [Theory]
    [InlineData(2, 30, 8)]
    [InlineData(3, 21, 50)]
    public void ShrinkageLdaEqualsItsDefinitionWithScikitLearnsShrinkage(int classes, int trials, int entries)
    {
        const string Script = """
            import json, sys, numpy as np
            from sklearn.covariance import ledoit_wolf
            y = np.array(json.loads(sys.argv[2]))
            X = np.array(json.loads(sys.argv[1])).reshape(len(y), -1)
            means = np.array([X[y == k].mean(0) for k in sorted(set(y))])
            W = np.linalg.solve(ledoit_wolf(X - means[y], assume_centered=True)[0], means.T)
            values = X @ W - (means * W.T).sum(1) / 2 + np.log(np.bincount(y))
            print(json.dumps((values[:, 1] - values[:, 0]).tolist()))
            """;
        var random = new SeededRandom(1);
        int[] labels = [.. Enumerable.Range(0, trials).Select(trial => trial % (classes + 1) % classes)];
        var data = Matrix.Create(trials, entries, (trial, entry) =>
            (1 + entry % 4) * random.NextNormal() + labels[trial]
        );
        var centred = Matrix.Create(trials, entries, (trial, entry) =>
            data[trial, entry] - data.Column(entry).Average()
        );
        var training = Training.Except([], labels, classes);
        var gram = centred.TimesTranspose(centred);
        var scores = gram.TimesTranspose(Matrix.FromRows(ShrinkageLda.Coefficients(gram, training, entries)));
        var classifier = ShrinkageLda.Classifier(scores, training, equalPriors: false);
        var expected = Prerequisite.Python(
            Script,
            JsonSerializer.Serialize(data.Values),
            JsonSerializer.Serialize(labels)
        );
        Assert.Equal(
            JsonSerializer.Deserialize<double[]>(expected)!,
            labels.Select((_, trial) => classifier.Decide(scores.Row(trial))).Select(values => values[1] - values[0]),
            (a, b) => Math.Abs(a - b) < 1e-5
        );
    }

    [Fact]
    public void TheRankScoreHasMeanZeroAndVarianceOneOverAllShuffles()
    {
        int[] runs = [0, 0, 0, 0, 1, 1, 1];
        var random = new SeededRandom(1);
        double[][] values = [.. runs.Select(_ => new double[] { random.Next(3), random.Next(3), random.Next(3) })];
        var shuffles = LabelShuffles.OfTrials([0, 0, 1, 2, 0, 1, 1], runs);
        var all = Enumerable
            .Range(0, 1000)
            .Select(_ => shuffles.Draw(random))
            .DistinctBy(labels => string.Concat(labels));
        double[] scores = [.. all.Select(labels => HeldOutRanks.Score(labels, runs, values)!.Value)];
        Assert.Equal(12 * 3, scores.Length);
        Assert.Equal(0, scores.Average(), 1e-12);
        Assert.Equal(1, scores.Average(score => score * score), 1e-12);
    }

    [Fact]
    public void NoMoreThanOneFamilyInTwentyHasAFalseClaimBesideATrueOne()
    {
        var random = new SeededRandom(1);
        FamilyTest[] tests =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(_ => FamilyTest.OfPermutations([.. Enumerable.Range(0, 5).Select(Statistics)])),
        ];
        Assert.InRange(tests.Count(test => test.Each[1..].Min() <= 0.05), 20, 70);
        Assert.InRange(tests.Count(test => test.Each[0] <= 0.05), 800, 1000);

        double[] Statistics(int subject) =>
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(number => (1 + subject) * random.NextNormal() + (subject + number == 0 ? 30 : 0)),
            ];
    }

    [Fact]
    public void ShufflesMoveWholeUnitsAndKnowHowFewTheyAre()
    {
        int[] labels = [0, 0, 0, 1, 1, 0, 0, 0, 1, 1];
        var stretches = LabelShuffles.OfStretches(labels, new int[10]);
        var random = new SeededRandom(1);
        Assert.Equal(
            ["0000001111", "0001100011", "0001111000", "1100000011", "1100011000", "1111000000"],
            Enumerable.Range(0, 100).Select(_ => string.Concat(stretches.Draw(random))).Distinct().Order()
        );
        Assert.Equal(2.0 / 6, stretches.LeastPValue(), 1e-12);
        var recordings = LabelShuffles.OfGroups(labels, [0, 0, 0, 1, 1, 2, 2, 2, 3, 3], [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
        Assert.Equal(
            ["0001100011", "0001111100", "1110000011", "1110011100"],
            Enumerable.Range(0, 100).Select(_ => string.Concat(recordings.Draw(random))).Distinct().Order()
        );
    }

    [Fact]
    public void ConfoundsAreSeldomSeenInRandomOrdersAndAlwaysInPlantedOnes()
    {
        int[] runs = [.. Enumerable.Range(0, 90).Select(trial => trial / 45)];
        var random = new SeededRandom(1);
        Assert.InRange(Enumerable.Range(0, 200).Count(_ => IsConfounded(_ => random.Next(2))), 0, 8);
        Assert.False(IsConfounded(trial => trial % 2));
        Assert.True(IsConfounded(trial => trial / 4 % 2));
        Assert.True(IsConfounded(trial => trial % 5 == 0 ? 1 - runs[trial] : runs[trial]));

        bool IsConfounded(Func<int, int> label)
        {
            int[] labels = [.. Enumerable.Range(0, runs.Length).Select(label)];
            return Confounds.WithRun(labels, runs)
                || Confounds.ComeInBlocks(labels, runs)
                || Confounds.DriftWithTime(labels, runs, LabelShuffles.OfTrials(labels, runs));
        }
    }
}
