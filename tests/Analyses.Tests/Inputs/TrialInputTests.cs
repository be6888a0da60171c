using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class TrialInputTests : IDisposable
{
    private static readonly EpochSettings Epochs = new() { Events = ["left", "right"], Window = new(-1, 2) };

    private readonly InputFolder folder = new();
    private readonly Matrix noise = Noise(3, 30 * Rate);
    private readonly TensorRequest request = Trials(
        Request("a.edf") with
        {
            Transform = new()
            {
                Window = 0.5,
                Step = 0.1,
                Resolution = 2,
            },
        },
        Epochs
    );

    public TrialInputTests()
    {
        noise[0, 2050] = 400;
        RecordedEvent[] events =
        [
            new(0.5, 0, "left"),
            new(4, 0, "left"),
            new(8, 0, "right"),
            new(9, 0, "other"),
            new(12, 0, "right"),
            new(13, 0.5, "bad"),
            new(16, 0, "left"),
            new(20, 0, "right"),
            new(28, 0, "right"),
            new(28.5, 0, "left"),
        ];
        folder.Edf("a.edf", "C3 Cz C4", noise, Rate, events);
    }

    [Fact]
    public async Task TrialsAreTheRecordingAroundTheirEventsAndThoseLeftOutAreCounted()
    {
        var made = await folder.OneAsync(
            request with
            {
                Preprocess = new() { Reject = 300 },
                BlockEntries = 1,
            }
        );
        var trials = made.Tensor.Trials!;
        Assert.Equal([4, 8, 16, 28], trials.Onsets);
        Assert.Equal([0, 1, 0, 1], trials.Labels);
        Assert.Equal((new Rejections(OffEdge: 2, Marked: 1, Amplitude: 1), 4), (made.Tensor.Rejected, trials.Dropped));
        Assert.Equal((-0.75, 1.75), (made.Tensor.Times![0], made.Tensor.Times[^1]));
        Assert.All(made.Tensor.Blocks, block => Assert.Equal([1, 4, 5, 26], block.Shape));

        var continuous = await folder.OneAsync(Request("a.edf") with { Transform = request.Transform });
        Assert.Equal(continuous[2, 3, 70 + 4], made[1, 2, 3, 4]);
    }

    [Theory]
    [InlineData(-1, 20)]
    [InlineData(0.5, 5)]
    public async Task ABaselineGivesEachTrialItsOwnZScoresEvenFromOutsideTheWindow(double windowStart, int frame)
    {
        var power = await folder.OneAsync(request);
        var made = await folder.OneAsync(
            request with
            {
                Epochs = Epochs with { Window = new(windowStart, 2), Baseline = new(-1, 0) },
            }
        );
        double[] baseline = [.. Enumerable.Range(0, 8).Select(time => power[1, 2, 3, time])];
        var deviation = Math.Sqrt(baseline.Average(value => Math.Pow(value - baseline.Average(), 2)));
        Assert.Equal(power.Tensor.Times![20], made.Tensor.Times![frame]);
        Assert.Equal((power[1, 2, 3, 20] - baseline.Average()) / deviation, made[1, 2, 3, frame], 1e-4);
    }

    [Fact]
    public async Task EventTablesArePairedWithRunsAndClassesGroupLabels()
    {
        folder.Edf("s/1.edf", "C3 Cz C4", noise);
        folder.Edf("s/2.edf", "C3 Cz C4", noise);
        folder.Text("s/1.tsv", "onset\tduration\ttrial_type\n5\t0\tS  1\n9\t0\tS  3\n");
        folder.Text("s/2.tsv", "onset\tduration\ttrial_type\n7\t0\tS  2\n");
        var input = new InputSettings { Files = ["{subject}/*.edf"], Events = ["{subject}/*.tsv"] };
        var epochs = new EpochSettings
        {
            Classes = new() { ["odd"] = ["s1", "s3"], ["even"] = ["S 2"] },
            Window = new(0, 1),
        };
        var trials = (await folder.OneAsync(request with { Input = input, Epochs = epochs })).Tensor.Trials!;
        Assert.Equal([(5.0, 0, 0), (9.0, 0, 0), (7.0, 1, 1)], trials.Onsets.Zip(trials.Labels, trials.Runs));
        folder.AssertRefused(request with { Input = input with { Events = ["s/1.tsv"] } }, "input.events", "needs 2");

        var annotated = request with
        {
            Input = new() { Files = ["s/1.edf"], Events = ["a.edf"] },
        };
        Assert.Equal((await folder.OneAsync(request)).Values, (await folder.OneAsync(annotated)).Values);
    }

    [Fact]
    public async Task AnArrayOfTrialsTakesItsLabelsFromATable()
    {
        folder.Npy("all.npy", [3, 3000], noise.Values);
        folder.Npy("x.npy", [3, 10, 300], noise.Values);
        folder.Text("labels.csv", "label\nb\na\nc\na\nb\na\nb\na\nb\na\n");
        var input = new InputSettings
        {
            Files = ["x.npy"],
            Axes = ["channel", "trial", "time"],
            Rate = Rate,
            Start = -1,
            Labels = ["labels.csv"],
        };
        Assert.Equal(
            ["a", "b", "c"],
            folder.Plan(request with { Input = input, Epochs = new() }).Tensors[0].Trials!.Classes
        );

        var made = await folder.OneAsync(
            request with
            {
                Input = input,
                Epochs = new() { Events = ["b", "c"], Window = new(0, 1) },
            }
        );
        var uncut = new InputSettings
        {
            Files = ["all.npy"],
            Axes = ["channel", "time"],
            Rate = Rate,
        };
        var continuous = await folder.OneAsync(new TensorRequest(uncut, new(), request.Transform));
        Assert.Equal([0, 1, 0, 0, 0], made.Tensor.Trials!.Labels);
        Assert.Equal(continuous[1, 2, 70 + 3], made[1, 1, 2, 3]);

        folder.Text("few.csv", "label\na\nb\n");
        folder.AssertRefused(
            request with
            {
                Input = input with { Labels = ["few.csv"] },
                Epochs = new(),
            },
            "2 labels for 10 trials"
        );
        folder.AssertRefused(
            request with
            {
                Input = input,
                Epochs = new() { Window = new(0, 3) },
            },
            "epochs.window",
            "from -1 to 2 s"
        );
    }

    [Fact]
    public void RefusalsNameWhatWasFound()
    {
        var misspelt = request with { Epochs = Epochs with { Events = ["left", "rigth"] } };
        folder.AssertRefused(misspelt, "\"rigth\", which does not occur", "\"left\" (4)", "Did you mean \"right\"?");
        Assert.Equal([0, 0], folder.Plan(misspelt with { ClassesMayBeAbsent = true }).Tensors[0].Trials!.Labels);
        folder.AssertRefused(request with { Epochs = new() }, "epochs.events is missing", "\"other\" (1)");
        folder.AssertRefused(request with { Epochs = Epochs with { Window = null } }, "epochs.window is missing");
        folder.AssertRefused(
            request with
            {
                Epochs = Epochs with { Window = new(0, 40) },
            },
            "no trial of \"left\" left",
            "running off the recording"
        );
        folder.AssertRefused(request with { Epochs = Epochs with { Window = new(0, 0.3) } }, "longer than a trial");
        folder.AssertRefused(
            request with
            {
                Epochs = Epochs with { Baseline = new(-1, -0.7) },
            },
            "epochs.baseline",
            "1 frame"
        );
        folder.AssertRefused(
            request with
            {
                Epochs = Epochs with { Baseline = new(-1, 0), Standardize = true },
            },
            "epochs.standardize"
        );
        folder.AssertRefused(
            request with
            {
                Epochs = Epochs with
                {
                    Events = null,
                    Classes = new() { ["a"] = ["left"], ["b"] = ["left"] },
                },
            },
            "into both"
        );
    }

    public void Dispose() => folder.Dispose();
}
