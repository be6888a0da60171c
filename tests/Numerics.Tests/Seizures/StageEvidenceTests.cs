using Polyad.Numerics.Seizures;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Seizures;

public class StageEvidenceTests
{
    private const int EdgeCount = 12;
    private const int Seizures = 3;
    private const int Times = 20;

    private static readonly ActiveSpan AllTimes = new(0, Times - 1);

    /// <summary>The worst that a clustering could do is to pick the very edges that agree best.</summary>
    [Fact]
    public void TheBestEdgesOfDriftingNoiseAreSeldomSupported()
    {
        const int Studies = 100;
        var supported = Enumerable
            .Range(0, Studies)
            .Count(seed =>
            {
                var stack = RandomWalks(new SeededRandom(seed));
                var scores = new EdgeAgreement(stack, AllTimes).Observed();
                int[] best = [.. Enumerable.Range(0, EdgeCount).OrderByDescending(edge => scores[edge])];
                int[][] clusters = [.. Enumerable.Range(1, EdgeCount / 2).Select(size => best[..size])];
                return StageEvidence.PValues(stack, AllTimes, clusters, seed).Min() <= 0.05;
            });
        Assert.InRange(supported, 1, 10);
    }

    [Fact]
    public void OnlyAChangeThatRecursIsSupported()
    {
        var random = new SeededRandom(1);
        var stack = Stack(
            (edge, seizure, time) =>
                edge switch
                {
                    0 or 1 => Noisy(time is >= 8 and < 14 ? 0.2 : 0.6),
                    2 or 3 => Noisy(seizure == 0 && time is >= 8 and < 14 ? 1 : 0.2),
                    4 => 0.75,
                    _ => Noisy(0.75),
                }
        );
        var pValues = StageEvidence.PValues(
            stack,
            AllTimes,
            [
                [0, 1],
                [2, 3],
                [4],
                [5, 6],
            ],
            seed: 1
        );
        Assert.Equal([true, false, false, false], pValues.Select(p => p <= 0.05));

        double Noisy(double value) => value + 0.03 * random.NextNormal();
    }

    [Fact]
    public void TimesThatAreLeftOutCountForNothing()
    {
        var random = new SeededRandom(2);
        var stack = Stack((edge, _, time) => (edge == 0 && time < 2 ? 1 : 0) + 0.03 * random.NextNormal());
        Assert.InRange(
            StageEvidence.PValues(
                stack,
                AllTimes,
                [
                    [0],
                ],
                seed: 1
            )[0],
            0,
            0.01
        );
        Assert.InRange(
            StageEvidence.PValues(
                stack,
                new(2, Times - 1),
                [
                    [0],
                ],
                seed: 1
            )[0],
            0.1,
            1
        );
    }

    /// <summary>All edges of a seizure share one walk, beside noise of their own.</summary>
    private static DenseTensor RandomWalks(SeededRandom random)
    {
        var steps = Matrix.Create(Seizures, Times, (_, _) => random.NextNormal());
        return Stack((_, seizure, time) => steps.Row(seizure)[..time].ToArray().Sum() + random.NextNormal());
    }

    private static DenseTensor Stack(Func<int, int, int, double> value)
    {
        var rows = Matrix.Create(EdgeCount * Seizures, Times, (row, time) =>
            value(row / Seizures, row % Seizures, time)
        );
        return DenseTensor.FromValues(rows.Values, [EdgeCount, Seizures, Times], Precision.Single);
    }
}
