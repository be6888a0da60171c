using Polyad.Numerics.Networks;

namespace Polyad.Numerics.Tests.Networks;

public class SessionMatchingTests
{
    [Fact]
    public void ComponentsAreMatchedOneToOneAndJoinedAcrossSessions()
    {
        double[] a = [1, 0, 0];
        double[] b = [0, 1, 0];
        double[] c = [0, 0, 1];
        double[] nearA = [1, 0.3, 0];
        Matrix[][] sessions = [Session(a, b), Session(b, nearA, a), Session(c, a)];
        var networks = SessionMatching.Networks([2, 3, 2], SessionMatching.Pairs(sessions));
        Assert.Equal(
            ["0:0 1:2 2:1", "0:1 1:0", "2:0", "1:1"],
            networks.Select(network => string.Join(' ', network.Select(one => $"{one.Session}:{one.Component}")))
        );

        static Matrix[] Session(params double[][] columns) =>
            [Matrix.FromColumns(columns), Matrix.FromColumns(columns)];
    }

    [Fact]
    public void AMatchIsAsUnlikelyAsDrawingTheSameChannelsInAnyPairOfLikeSpectra()
    {
        // Two of ten channels can be drawn in 45 ways, and the first session has two components of this spectrum.
        double[] pair = [1, 1, 0, 0, 0, 0, 0, 0, 0, 0];
        double[] flat = [.. pair.Select(_ => 1.0)];
        MatchCandidate[] candidates =
        [
            new(new(0, 0), pair, [1, 0]),
            new(new(0, 1), flat, [1, 0]),
            new(new(0, 2), flat, [0, 1]),
            new(new(1, 0), pair, [1, 0]),
        ];
        SessionMatch[] matches =
        [
            new(new(0, 0), new(1, 0), 1),
            new(new(0, 1), new(1, 0), 1),
            new(new(0, 2), new(1, 1), 1),
        ];
        var pValues = MatchTest.PValues(candidates, matches, level: 0.05, seed: 1);
        Assert.Equal(2.0 / 45, pValues[0]!.Value, 0.01);
        Assert.Equal([1, null], pValues[1..]);
    }

    [Fact]
    public void ThreeChannelsAreTooFewToTestAMatch()
    {
        MatchCandidate[] candidates = [new(new(0, 0), [3, 2, 1], [1]), new(new(1, 0), [3, 2, 1], [1])];
        Assert.Null(MatchTest.PValues(candidates, [new(new(0, 0), new(1, 0), 1)], level: 0.05, seed: 1)[0]);
    }

    [Fact]
    public void AFrameIsActiveByItsNeighboursAndNeverByItself()
    {
        double[] course = [.. Enumerable.Range(0, 400).Select(frame => frame is (< 200 and not 100) or 300 ? 1.0 : 0)];
        var labels = ActiveStretches.Of(course, lag: 3);
        Assert.NotEqual(ActiveStretches.None, labels[100]);
        Assert.All(labels[197..], label => Assert.Equal(ActiveStretches.None, label));
    }

    [Fact]
    public void ChannelsAreActiveAboveOneTwentiethInEverySession() =>
        Assert.Equal(
            [0, 3],
            Concentration.Active([
                [0.9, 0.4, 0.04, 0.06],
                [0.9, 0.01, 0.4, 0.06],
            ])
        );

    [Fact]
    public void ArtefactsAreToldFromNetworks()
    {
        Assert.True(Concentration.IsBurst([.. Enumerable.Range(0, 200).Select(time => time is 50 or 51 ? 200.0 : 1)]));
        Assert.False(Concentration.IsBurst([.. Enumerable.Range(0, 200).Select(time => time < 20 ? 1.0 : 0)]));
        Assert.Equal(
            (true, false),
            (Concentration.IsOneChannel([0.98, 0.2, 0, 0]), Concentration.IsOneChannel([0.8, 0.6, 0, 0]))
        );
        Assert.Equal(
            (true, false),
            (Concentration.HasNoPeak([1, 2, 3, 2, 4]), Concentration.HasNoPeak([1, 2, 3, 2, 1]))
        );
    }
}
