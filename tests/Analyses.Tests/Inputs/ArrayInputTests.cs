using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class ArrayInputTests : IDisposable
{
    private readonly InputFolder folder = new();

    // An entry's value is its flat position, so that it shows where it came from.
    private readonly double[] values = [.. Enumerable.Range(0, 5 * 2 * 3 * 4).Select(index => (double)index)];

    public ArrayInputTests() => folder.Npy("x.npy", [5, 2, 3, 4], values);

    [Fact]
    public async Task ASubjectAxisSplitsAndTheOthersAreFoundInAnyOrder()
    {
        folder.Text("places.csv", "name,x,y,z\nOz,0,-1,0\nFz,0,1,1\n");
        var input = Input("time subject frequency channel") with
        {
            Channels = ["Fz", "Cz", "Pz", "Oz"],
            Exclude = ["Cz"],
            Positions = "places.csv",
            Rate = 2,
            Start = 1,
            Frequencies = [8, 12],
        };
        var made = await folder.MakeAsync(new TensorRequest(input, new(), new()));
        Assert.Equal(["subject0", "subject1"], made.Select(subject => subject.Tensor.Name));
        Assert.Equal([5, 3, 3], Assert.Single(made[1].Tensor.Blocks).Shape);
        Assert.Equal(((4 * 2 + 1) * 3 + 1) * 4 + 3, made[1][2, 1, 4]);
        Assert.Equal(new Channel("Oz", Position: new(0, -1, 0)) { IsPlacedByUser = true }, made[1].Tensor.Channels[2]);
        Assert.Equal([8, 10, 12], made[1].Tensor.Frequencies);
        Assert.Equal([1, 1.5, 2, 2.5, 3], made[1].Tensor.Times!);
    }

    [Theory]
    [InlineData(null, 30, 5)]
    [InlineData("axis2", 80, 2)]
    [InlineData("axis3", int.MaxValue, 1)]
    public async Task AnyTensorIsCutAlongOneAxisAndComesBackWhole(string? axis, int blockEntries, int blocks)
    {
        var request = new TensorRequest(new() { Files = ["x.npy"] }, new(), new())
        {
            Axes = null,
            BlockAxis = axis,
            BlockEntries = blockEntries,
        };
        var made = await folder.OneAsync(request);
        Assert.Equal(values, made.Values);
        Assert.Equal(blocks, made.Tensor.Blocks.Length);

        var store = TestJobs.Create().Store;
        var simulated = InputPlan.Prepare(store, "x", DenseTensor.FromValues(values, [5, 2, 3, 4]), request);
        Assert.Equal(made.Tensor.Blocks.Select(block => block.Key), simulated.Blocks.Select(block => block.Key));
    }

    [Theory]
    [InlineData("time")]
    [InlineData("channel")]
    public async Task RunsFollowEachOtherInTime(string blockAxis)
    {
        folder.Npy("s/1.npy", [2, 3, 4], values[..24]);
        folder.Npy("s/2.npy", [2, 3, 5], values[50..80]);
        var input = Input("channel frequency time") with { Files = ["{subject}/*.npy"] };
        var made = await folder.OneAsync(
            new TensorRequest(input, new(), new()) { BlockAxis = blockAxis, BlockEntries = 27 }
        );
        Assert.Equal([16, 17, 18, 19, 70, 71, 72, 73, 74], Enumerable.Range(0, 9).Select(time => made[1, 1, time]));
        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1, 1], made.Tensor.Runs);
    }

    [Fact]
    public async Task FinishedTrialsAreChosenByLabelAndScoredAgainstTheirBaseline()
    {
        folder.Text("labels.csv", "label\na\nb\nc\nb\na\n");
        var input = Input("trial channel frequency time") with { Labels = ["labels.csv"], Rate = 10, Start = -0.2 };
        var request = Trials(new TensorRequest(input, new(), new()), new() { Events = ["a", "c"] });
        var chosen = await folder.OneAsync(request);
        Assert.Equal([0, 1, 0], chosen.Tensor.Trials!.Labels);
        Assert.Equal([.. values[..24], .. values[48..72], .. values[96..]], chosen.Values);

        var scored = await folder.OneAsync(
            request with
            {
                Epochs = new() { Window = new(0, 0.1), Baseline = new(-0.2, 0) },
            }
        );
        Assert.Equal([5, 2, 3, 2], scored.Tensor.Shape);
        Assert.Equal(2 / Math.Sqrt(2.0 / 3), scored[3, 1, 2, 1], 1e-6);
    }

    [Fact]
    public async Task EdgesAndPairsOfChannelsKnowTheirChannels()
    {
        folder.Npy("x.npy", [4, 6, 5], values);
        var edges = await folder.MakeAsync(
            new TensorRequest(Input("time edge seizure"), new(), new()) { Axes = ["edge", "time"], BlockAxis = "edge" }
        );
        Assert.Equal((5, 4, (2 * 6 + 3) * 5 + 1.0), (edges.Length, edges[0].Channels.Length, edges[1][3, 2]));

        folder.Npy("x.npy", [2, 30, 2], values);
        var pairs = await folder.OneAsync(
            new TensorRequest(Input("channel time channel"), new(), new()) { Axes = ["channel", "channel", "time"] }
        );
        Assert.Equal((30 + 7) * 2, pairs[1, 0, 7]);
    }

    [Theory]
    [InlineData(double.NaN, "is NaN. To fit around missing entries")]
    [InlineData(-2, "is negative (-2)")]
    [InlineData(double.PositiveInfinity, "is infinite")]
    public async Task AnUnusableEntryIsRefusedWithItsPositionUnlessItIsMasked(double entry, string words)
    {
        values[((3 * 2 + 1) * 3 + 0) * 4 + 2] = entry;
        folder.Npy("x.npy", [5, 2, 3, 4], values);
        folder.Npy("mask.npy", [5, 2, 3, 4], [.. values.Select(value => value.Equals(entry) ? 1.0 : 0)]);
        var request = new TensorRequest(Input("a b c d"), new(), new())
        {
            Axes = null,
            BlockAxis = "d",
            BlockEntries = 60,
            Nonnegative = true,
            AllowMissing = true,
        };
        var error = await Assert.ThrowsAsync<InputException>(() => folder.MakeAsync(request));
        Assert.StartsWith(
            $"x.npy: the entry at [3, 1, 0, 2] (a, b, c, d, counted from 0) {words}",
            error.Message,
            StringComparison.Ordinal
        );

        var input = double.IsNaN(entry)
            ? request.Input with
            {
                Missing = "mask",
            }
            : request.Input with
            {
                Mask = ["mask.npy"],
            };
        var masked = await folder.OneAsync(request with { Input = input });
        Assert.Equal((1, double.NaN, 119), (masked.Tensor.Missing, masked[3, 1, 0, 2], masked[4, 1, 2, 3]));
    }

    [Fact]
    public void SettingsThatDoNotFitAFinishedTensorAreRefused()
    {
        var request = new TensorRequest(Input("time subject frequency channel"), new(), new());
        folder.Npy("y.npy", [5, 2, 3, 3], values[..90]);
        folder.AssertRefused(request with { Input = Input("channel frequency time") }, "names 3 axes", "5 x 2 x 3 x 4");
        folder.AssertRefused(
            request with
            {
                Input = Input("time trial frequency channel"),
            },
            "has channel, frequency and time"
        );
        folder.AssertRefused(request with { Input = Input("time time frequency channel") }, "\"time\"");
        folder.AssertRefused(
            request with
            {
                Input = request.Input with { Files = ["*.npy"] },
            },
            "different channel counts",
            "3 in y.npy"
        );
        folder.AssertRefused(
            request with
            {
                Input = request.Input with { Missing = "mask" },
            },
            "input.missing",
            "every entry"
        );
        folder.AssertRefused(request with { Input = request.Input with { Start = 1 } }, "input.start", "input.rate");
        folder.AssertRefused(
            request with
            {
                Preprocess = new() { Notch = [50] },
            },
            "preprocess.notch",
            "finished tensor"
        );
        folder.AssertRefused(request with { Transform = new() { Window = 2 } }, "transform.window", "finished tensor");
    }

    public void Dispose() => folder.Dispose();

    private static InputSettings Input(string axes) => new() { Files = ["x.npy"], Axes = axes.Split(' ') };
}
