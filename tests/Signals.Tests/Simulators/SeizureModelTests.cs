using Polyad.Numerics;
using Polyad.Signals.Simulators;

namespace Polyad.Signals.Tests.Simulators;

public class SeizureModelTests
{
    [Fact]
    public void WithoutNoiseEachClassIsOnOverItsStages()
    {
        var classes = SeizureModel.Classes();
        Assert.Equal([39, 6, 5, 16], Enumerable.Range(0, 4).Select(label => classes.Count(other => other == label)));
        (int, int)[] expected = [(-1, -1), (31, 656), (344, 656), (657, 969)];
        Assert.Equal(classes.Select(label => expected[label]), Spans(new(false, 0, 0, 0)));
    }

    [Fact]
    public void EachKindOfNoiseDoesWhatItSays()
    {
        var classes = SeizureModel.Classes();
        var clean = Spans(new(false, 0, 0, 0));
        var a = Array.IndexOf(classes, 1);
        var b = Array.IndexOf(classes, 2);
        var c = Array.IndexOf(classes, 3);
        var drawn = Spans(new(true, 0, 0, 0));
        int[] stages =
        [
            drawn[b].First - drawn[a].First,
            drawn[c].First - drawn[b].First,
            drawn[c].Last + 1 - drawn[c].First,
        ];
        Assert.True(6 <= stages[0] && stages[0] < stages[1] && stages[1] < stages[2] && stages[2] <= 313);

        Assert.Contains(Spans(new(false, 0.5, 0, 0)).Where((_, edge) => classes[edge] == 0), span => span.First >= 0);
        int[] shifts = [.. Spans(new(false, 0, 0, 0.05)).Zip(clean, (moved, still) => moved.First - still.First)];
        Assert.InRange(shifts.Max(Math.Abs), 10, 25);
        Assert.Equal(
            2,
            Math.Sqrt(
                new SeizureModel(false, 0, 2, 0)
                    .Generate(1, 1, Precision.Double)
                    .ToArray()
                    .Average(value => Math.Pow(value - 0.3, 2))
            ),
            0.03
        );
    }

    private static (int First, int Last)[] Spans(SeizureModel model) =>
        [
            .. model
                .Generate(1, 1, Precision.Double)
                .ToArray()
                .Chunk(SeizureModel.Times)
                .Select(row => (Array.IndexOf(row, 0.7), Array.LastIndexOf(row, 0.7))),
        ];
}
