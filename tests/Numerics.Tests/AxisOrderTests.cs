using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests;

public class AxisOrderTests
{
    [Fact]
    public void EveryEntryLandsWhereItsIndicesSay()
    {
        var random = new SeededRandom(1);
        int[] lengths = [1, 2, 3, 33];
        for (var trial = 0; trial < 200; trial++)
        {
            int[] shape =
            [
                .. Enumerable.Range(0, 1 + random.Next(4)).Select(axis => lengths[random.Next(axis == 3 ? 3 : 4)]),
            ];
            int[] order = [.. Enumerable.Range(0, shape.Length)];
            int[] source = [.. Enumerable.Range(0, shape.Aggregate((a, b) => a * b))];
            random.Shuffle<int>(order);
            var expected = order.Aggregate<int, int[]>([0], (offsets, axis) =>
                [
                    .. offsets.SelectMany(offset =>
                        Enumerable
                            .Range(0, shape[axis])
                            .Select(index => offset + index * shape.Skip(axis + 1).Aggregate(1, (a, b) => a * b))
                    ),
                ]
            );
            Assert.True(expected.SequenceEqual(AxisOrder.Permute<int>(source, shape, order)));
        }
    }
}
