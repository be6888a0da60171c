using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class RecordingInputTests : IDisposable
{
    private static readonly TransformSettings Wavelets = new()
    {
        Method = TransformMethod.Morlet,
        Band = new(4, 40),
        Step = 0.05,
    };

    private readonly InputFolder folder = new();
    private readonly Matrix noise = Noise(3, 20 * Rate);
    private readonly TensorRequest plain = Request("a.edf");

    public RecordingInputTests() => folder.Edf("a.edf", "C3 Cz C4", noise);

    [Fact]
    public async Task ChannelsAreMatchedByNameWhateverTheirOrderCaseOrPadding()
    {
        folder.Edf(
            "b.edf",
            "c4.. ECG C3. CZ",
            Matrix.Create(4, noise.Columns, (row, time) => noise[new[] { 2, 0, 0, 1 }[row], time])
        );
        foreach (var same in new[] { true, false })
        {
            var made = await folder.MakeAsync(Request("*.edf") with { SameChannels = same });
            Assert.Equal(["C3", "Cz", "C4"], made[1].Channels);
            Assert.Equal(made[0].Values, made[1].Values);
        }

        var named = await folder.OneAsync(
            plain with
            {
                Input = new()
                {
                    Files = ["b.edf"],
                    Channels = ["ecg", "C*"],
                    Exclude = ["c4"],
                },
            }
        );
        Assert.Equal(["ECG", "C3.", "CZ"], named.Channels);
        Assert.Equal(named[0, 3, 5], named[1, 3, 5]);
    }

    [Fact]
    public async Task NoFrameCrossesFromOneRunToTheNext()
    {
        folder.Edf("s/run10.edf", "C3 Cz C4", noise, Rate, new RecordedEvent(2, 0, "tone"));
        folder.Edf("s/run9.edf", "C3 Cz C4", Noise(3, 250, seed: 2));
        var joined = await folder.OneAsync(Request("{subject}/run*.edf"));
        var alone = await folder.OneAsync(plain);
        Assert.Equal([0.5, 1.5, 0.5, 1.5], joined.Tensor.Times![..4]);
        Assert.Equal([0, 0, 1, 1], joined.Tensor.Runs[..4]);
        Assert.Equal("tone", Assert.Single(joined.Tensor.Events[1]).Label);
        Assert.Equal(alone[1, 2, 0], joined[1, 2, 2]);
    }

    [Fact]
    public async Task TheTensorDoesNotDependOnWhereBlocksAreCut()
    {
        folder.Edf("s/1.edf", "C3 Cz C4", Noise(3, 90 * Rate));
        folder.Edf("s/2.edf", "C3 Cz C4", noise);
        var preprocess = new PreprocessSettings
        {
            Reference = ["average"],
            Bandpass = new(1, 45),
            Notch = [25],
            Resample = 120,
        };
        var request = Request("{subject}/*.edf") with
        {
            Preprocess = preprocess,
            Transform = Wavelets with { Flatten = 1 },
        };
        var whole = await folder.OneAsync(request);
        var cut = await folder.OneAsync(request with { BlockEntries = 37_000 });
        Assert.Equal((1, 8), (whole.Tensor.Blocks.Length, cut.Tensor.Blocks.Length));
        Assert.Equal(cut.Tensor.BlockShapes(37_000), cut.Tensor.Blocks.Select(block => block.Shape));
        Assert.Equal(whole.Values, cut.Values);
    }

    [Fact]
    public async Task EachTransformSettingHasItsEffect()
    {
        var power = await folder.OneAsync(plain);
        async Task<double> Entry(TransformSettings transform) =>
            (await folder.OneAsync(plain with { Transform = transform }))[1, 6, 3];
        Assert.Equal(1, await Entry(plain.Transform with { Flatten = 2 }) / (100 * power[1, 6, 3]), 1e-6);
        Assert.Equal(
            1,
            await Entry(plain.Transform with { Output = TransformOutput.Magnitude }) / Math.Sqrt(power[1, 6, 3]),
            1e-6
        );
        Assert.Equal(
            Math.Log10(power[1, 6, 3]),
            await Entry(plain.Transform with { Output = TransformOutput.Log }),
            1e-6
        );

        // White noise: more tapers scatter less about the same density, and a wavelet twice as long passes half the
        // power.
        async Task<double[]> Values(TransformSettings transform) =>
            (await folder.OneAsync(plain with { Transform = transform })).Values;
        var tapered = await Values(plain.Transform with { Method = TransformMethod.Multitaper, Tapers = 9 });
        Assert.Equal(2.0 * 100 / Rate, tapered.Average(), 0.1);
        Assert.Equal(2.0 / 3, Math.Sqrt(tapered.Average(value => Math.Pow(value - 2, 2))), 0.1);
        Assert.Equal(
            0.5,
            (await Values(Wavelets with { Fwhm = 4 })).Average() / (await Values(Wavelets)).Average(),
            0.05
        );
    }

    [Theory]
    [InlineData("A2", "A1 A2 A3", 4)]
    [InlineData("A2 A3", "A1 A2 A3", 20.25)]
    [InlineData("average", "A1 A2 A3", 9)]
    [InlineData("bipolar", "A1-A2 A2-A3", 4)]
    public async Task ReferencesSubtractWhatTheyName(string reference, string channels, double gain)
    {
        folder.Npy(
            "x.npy",
            [3, noise.Columns],
            [.. new[] { 1, 3, 8 }.SelectMany(weight => noise.Row(0).ToArray().Select(value => weight * value))]
        );
        var request = plain with
        {
            Input = new()
            {
                Files = ["x.npy"],
                Axes = ["channel", "time"],
                Rate = Rate,
                Channels = ["A1", "A2", "A3"],
            },
        };
        var made = await folder.OneAsync(request with { Preprocess = new() { Reference = reference.Split(' ') } });
        Assert.Equal(channels.Split(' '), made.Channels);
        Assert.Equal(gain, made[0, 2, 4] / (await folder.OneAsync(request))[0, 2, 4], 1e-4);
    }

    [Fact]
    public async Task CroppingKeepsTheRunsClock()
    {
        var cropped = await folder.OneAsync(plain with { Preprocess = new() { Crop = new(5, 8) } });
        Assert.Equal([5.5, 6.5, 7.5], cropped.Tensor.Times!);
        Assert.Equal((await folder.OneAsync(plain))[2, 1, 6], cropped[2, 1, 1]);
    }

    [Fact]
    public async Task BadSpansAndLargeAmplitudesKeepFramesOutAndAreCounted()
    {
        noise[1, 1250] = 500;
        folder.Edf(
            "a.edf",
            "C3 Cz C4",
            noise,
            Rate,
            new RecordedEvent(2.5, 1.5, "BAD_blink"),
            new RecordedEvent(7, 1, "cough")
        );
        var request = plain with { Preprocess = new() { Reject = 300 } };
        var made = await folder.OneAsync(request);
        Assert.Equal(
            [2.5, 3.5, 12.5],
            Enumerable.Range(0, 20).Select(second => second + 0.5).Except(made.Tensor.Times!)
        );
        Assert.Equal(new Rejections(Marked: 2, Amplitude: 1), made.Tensor.Rejected);
        Assert.Equal(
            "a: left out 3 frames of 20: 2 in spans marked bad and 1 above preprocess.reject.",
            Assert.Single(made.Tensor.Warnings)
        );
        Assert.Equal(
            (await folder.OneAsync(plain with { Input = plain.Input with { BadSpans = [] } }))[0, 0, 13],
            made[0, 0, 10]
        );
        Assert.DoesNotContain(
            7.5,
            folder.Plan(plain with { Input = plain.Input with { BadSpans = ["Cough"] } }).Tensors[0].Times!
        );

        // The longest wavelet reaches 0.84 s, and the loud seconds run from 12 to 13.5.
        var times = (await folder.OneAsync(request with { Transform = Wavelets })).Tensor.Times!;
        Assert.Equal(
            [1.65, 11.15],
            times
                .Zip(times.Skip(1))
                .Where(pair => pair.Second - pair.First > 1)
                .Select(pair => Math.Round(pair.First, 2))
        );
    }

    [Theory]
    [InlineData(1e-13)]
    [InlineData(1e20)]
    public async Task TheUnitChangesOnlyTheScaleAndAFlatChannelStaysFinite(double unit)
    {
        noise.Row(1).Fill(0.1);
        folder.Npy("one.npy", [3, noise.Columns], noise.Values);
        folder.Npy("unit.npy", [noise.Columns, 3], [.. noise.Transpose().Values.Select(value => value * unit)]);
        var input = new InputSettings
        {
            Files = ["unit.npy"],
            Axes = ["time", "channel"],
            Rate = Rate,
            Start = 2,
        };
        var request = plain with
        {
            Input = input,
            Preprocess = new() { Highpass = 1 },
        };
        var expected = await folder.OneAsync(
            request with
            {
                Input = request.Input with { Files = ["one.npy"], Axes = ["channel", "time"] },
            }
        );
        var made = await folder.OneAsync(request);
        AssertClose(expected.Values, [.. made.Values.Select(value => value / unit / unit)], 1e-6);
        Assert.Equal((0, 2.5), (made[1, 3, 3], made.Tensor.Times![0]));
        Assert.Contains("flat throughout: 1.", Assert.Single(made.Tensor.Warnings), StringComparison.Ordinal);
        var logarithms = await folder.OneAsync(
            request with
            {
                Transform = plain.Transform with { Output = TransformOutput.Log },
            }
        );
        Assert.All(logarithms.Values, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public async Task AnOffsetThatWouldLeakIntoWaveletsIsReported()
    {
        folder.Npy(
            "x.npy",
            [3, noise.Columns],
            [.. noise.Values.Select((value, index) => index < noise.Columns ? value + 20_000 : value)]
        );
        var request = new TensorRequest(
            new()
            {
                Files = ["x.npy"],
                Axes = ["channel", "time"],
                Rate = Rate,
            },
            new(),
            Wavelets
        );
        Assert.Contains(
            "wavelets of 0.",
            Assert.Single((await folder.OneAsync(request)).Tensor.Warnings),
            StringComparison.Ordinal
        );
        Assert.Empty((await folder.OneAsync(request with { Preprocess = new() { Highpass = 1 } })).Tensor.Warnings);
    }

    [Fact]
    public async Task ARecordingInMemoryTakesTheSamePath()
    {
        folder.Npy("x.npy", [3, noise.Columns], noise.Values);
        var request = new TensorRequest(new(), new() { Reference = ["average"], Reject = 55 }, Wavelets)
        {
            BlockEntries = 5000,
        };
        var store = TestJobs.Create().Store;
        var simulated = InputPlan.Prepare(
            store,
            "x",
            new MemoryRecording(ChannelChoice.OfArray(3, null), Rate, noise),
            request
        );
        var read = await folder.OneAsync(
            request with
            {
                Input = new()
                {
                    Files = ["x.npy"],
                    Axes = ["channel", "time"],
                    Rate = Rate,
                },
            }
        );
        Assert.Equal(read.Values, folder.WithValues(simulated, store).Values);
    }

    [Fact]
    public async Task ASampleThatIsNoNumberIsRefusedWithItsPosition()
    {
        noise[2, 150] = double.NaN;
        folder.Npy("x.npy", [3, noise.Columns], noise.Values);
        var input = new InputSettings
        {
            Files = ["x.npy"],
            Axes = ["channel", "time"],
            Rate = Rate,
        };
        var request = plain with
        {
            Input = input,
            Preprocess = new() { Reference = ["average"] },
        };
        var error = await Assert.ThrowsAsync<InputException>(() => folder.MakeAsync(request));
        Assert.StartsWith("x.npy: channel 2 is NaN at sample 150 (1.5 s)", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void RunsAtDifferentRatesNeedResampling()
    {
        folder.Edf("s/1.edf", "C3 Cz C4", noise);
        folder.Edf("s/2.edf", "C3 Cz C4", noise, 200);
        folder.AssertRefused(Request("{subject}/*.edf"), "s/2.edf at 200 Hz", "preprocess.resample");
        Assert.Equal(
            [3, 10, 30],
            folder.Plan(Request("{subject}/*.edf") with { Preprocess = new() { Resample = 50 } }).Tensors[0].Shape
        );
    }

    [Fact]
    public void WhatHeadersCanTellIsRefusedWhilePlanning()
    {
        folder.Text("text.edf", "not a recording");
        folder.Edf("b.edf", "C3 Cz Pz", noise);
        folder.Npy("x.npy", [3, noise.Columns], noise.Values);
        TensorRequest With(PreprocessSettings preprocess) => plain with { Preprocess = preprocess };

        folder.AssertRefused(Request(), "input.files is missing");
        folder.AssertRefused(Request("text.edf"), "text.edf");
        folder.AssertRefused(Request("?.edf"), "different channels", "b.edf lacks C4, and also has Pz");
        folder.AssertRefused(Request("x.npy"), "input.axes is missing", "3 x 2000");
        folder.AssertRefused(
            plain with
            {
                Input = new() { Files = ["x.npy"], Axes = ["channel", "time"] },
            },
            "input.rate is missing"
        );
        folder.AssertRefused(
            plain with
            {
                Input = plain.Input with { Channels = ["C5"] },
            },
            "input.channels has \"C5\"",
            "C3, Cz and C4"
        );
        folder.AssertRefused(plain with { Input = plain.Input with { Exclude = ["T9"] } }, "input.exclude has \"T9\"");
        folder.AssertRefused(plain with { Input = plain.Input with { Rate = 128 } }, "input.rate", "100 Hz");
        folder.AssertRefused(plain with { Input = plain.Input with { Task = ["rest"] } }, "input.task", "input.bids");
        folder.AssertRefused(
            plain with
            {
                Input = plain.Input with { Missing = "mask" },
            },
            "input.missing",
            "finished tensors"
        );
        folder.AssertRefused(
            plain with
            {
                Transform = new() { Band = new Interval(4, 60) },
            },
            "transform.band",
            "Nyquist",
            "50 Hz"
        );
        folder.AssertRefused(
            plain with
            {
                Transform = new() { Window = 30 },
            },
            "transform.window = 30 s is longer than a.edf, at 20 s"
        );
        folder.AssertRefused(plain with { Transform = new() { Resolution = 20 } }, "transform.resolution");
        folder.AssertRefused(plain with { Transform = new() { Fwhm = 3 } }, "transform.fwhm", "stft");
        folder.AssertRefused(
            plain with
            {
                Transform = new() { Output = TransformOutput.Log },
                Nonnegative = true,
            },
            "transform.output",
            "negative"
        );
        folder.AssertRefused(With(new() { Bandpass = new(1, 70) }), "preprocess.bandpass", "Nyquist");
        folder.AssertRefused(With(new() { Notch = [60] }), "preprocess.notch", "Nyquist");
        folder.AssertRefused(With(new() { Crop = new(30, 40) }), "preprocess.crop", "from 0 to 20 s");
        folder.AssertRefused(With(new() { Reference = ["avarage"] }), "Did you mean \"average\"");
        folder.AssertRefused(With(new() { Reference = ["csd"] }), "csd", "input.positions");
    }

    public void Dispose() => folder.Dispose();
}
