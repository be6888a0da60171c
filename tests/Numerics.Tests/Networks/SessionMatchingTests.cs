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
