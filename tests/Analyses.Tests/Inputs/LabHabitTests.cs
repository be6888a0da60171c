using System.Numerics.Tensors;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Matlab;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tests.Support;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

/// <summary>Ordinary habits that could change a result without a word.</summary>
public sealed class LabHabitTests : IDisposable
{
    private readonly InputFolder folder = new();

    [Fact]
    public void ASlipInOneLabelLosesNoTrialWithoutAWord()
    {
        folder.Edf("a.edf", "C3 C4", Noise(2, 1000));
        folder.Text("a.csv", "onset,label\n1,left hand\n3,left\u00A0hand\n5,Left hand\n7,rest\n");
        folder.Npy("power.npy", [4, 1, 2, 2], Noise(1, 16).Values);
        var cut = Trials(
            Request() with
            {
                Input = new() { Files = ["a.edf"], Events = ["a.csv"] },
            },
            new() { Events = ["left hand"] }
        );
        var finished = cut with
        {
            Input = new()
            {
                Files = ["power.npy"],
                Axes = cut.Axes,
                Labels = ["a.csv"],
            },
            Transform = new(),
        };

        Assert.All([cut with { Epochs = cut.Epochs! with { Window = new(0, 1) } }, finished], request =>
        {
            var plan = folder.Plan(request);
            Assert.Equal(2, plan.Tensors[0].Shape[0]);
            Assert.Contains(
                "\"Left hand\" (1) makes no trial",
                Assert.Single(plan.Warnings.Concat(plan.Tensors[0].Warnings))
            );
        });
    }

    [Fact]
    public async Task EachChannelOfAnArrayMayHaveItsOwnUnit()
    {
        var microvolts = Noise(2, 500);
        var mixed = Matrix.Create(2, 500, (channel, time) => microvolts[channel, time] * (channel == 0 ? 1e-6 : 1e-3));
        Save("plain.mat", microvolts, ["uV"]);
        Save("mixed.mat", mixed, ["V", "mV"]);
        Save("unfit.mat", mixed, ["V", "mV", "V"]);

        AssertClose(
            (await folder.OneAsync(Of("plain.mat"))).Values,
            (await folder.OneAsync(Of("mixed.mat"))).Values,
            1e-5
        );
        AssertWarns(Of("unfit.mat"), "3 units do not fit");

        static TensorRequest Of(string path) =>
            Request() with
            {
                Input = new()
                {
                    Files = [path],
                    Axes = ["channel", "time"],
                    Rate = Rate,
                },
            };

        void Save(string path, Matrix data, string[] units)
        {
            using var stream = File.Create(Path.Combine(folder.Root, path));
            MatWriter.Write(stream, new Dictionary<string, object> { ["data"] = data, ["units"] = units });
        }
    }

    [Fact]
    public void AnArraysUnevenEventsAreNotDroppedInSilence()
    {
        using (var stream = File.Create(Path.Combine(folder.Root, "a.mat")))
        {
            var onsets = new Matrix(1, 3, [0.5, 1, 1.5]);
            var labels = "go stop".Split(' ');
            MatWriter.Write(
                stream,
                new Dictionary<string, object>
                {
                    ["data"] = Noise(2, 500),
                    ["onsets"] = onsets,
                    ["descriptions"] = labels,
                }
            );
        }

        AssertWarns(
            Request() with
            {
                Input = new()
                {
                    Files = ["a.mat"],
                    Axes = ["channel", "time"],
                    Rate = Rate,
                },
            },
            "3 onsets, 2 labels"
        );
    }

    [Fact]
    public void AFileThatTwoPatternsSpellDifferentlyIsOneRun()
    {
        File.WriteAllText(Path.Combine(folder.Root, "a.edf"), "");
        var found = Polyad.Inputs.Files.FilePattern.Expand(
            "input.files",
            ["{subject}.edf", "./{subject}.edf"],
            new Formats.Sources.DiskFiles(folder.Root)
        );
        Assert.Equal(["a.edf"], Assert.Single(found).Paths);
    }

    [Fact]
    public async Task ArraysThatDescribeThemselvesAndPackedFifGiveOneTensor()
    {
        Prerequisite.Python(
            """
            import os, sys, h5py, mne, numpy as np, scipy.io
            os.chdir(sys.argv[1])
            x, names = np.random.default_rng(1).normal(size=(4, 1000)), ["Fz", "Cz", "ECG", "Pz"]
            events = dict(onsets=[2, 7.5], durations=[1, 0], descriptions=["BAD_x", "go"])
            raw = mne.io.RawArray(x * 1e-6, mne.create_info(names, 100, ["eeg", "eeg", "ecg", "eeg"]), first_samp=333)
            raw.set_annotations(mne.Annotations(*events.values())).save("a_raw.fif.gz")
            np.savez("b.npz", data=x[::-1], sfreq=100, ch_names=np.array(names[::-1], "S"), **events)
            scipy.io.savemat("c.mat", dict(eeg=dict(data=x * 1e-3, Fs=100, channels=names, unit="mV"), **events))
            for version in ("earliest", "latest"):
                with h5py.File(version + ".h5", "w", libver=version) as file:
                    file.attrs["sampling_rate"] = 100
                    file.update({"g/x": x * 1e-6, **events})
                    file["g/x"].attrs.update(unit="V", channels=names if version == "latest" else np.array(names, "S"))
            for name, order in dict(p=names, q=names[::-1]).items():
                np.savez(f"finished-{name}.npz", power=np.ones((4, 3, 5)), channels=order)
            """,
            folder.Root
        );
        var fif = await folder.OneAsync(Request("*.fif.gz"));
        Assert.Equal(("a_raw", 9), (fif.Tensor.Name, fif.Tensor.Shape[2]));

        var arrays = Request() with
        {
            Input = new() { Files = ["c.mat", "*.h5"], Axes = ["channel", "time"] },
        };
        var chosen = arrays with { Input = arrays.Input with { Files = ["b.npz"], Channels = fif.Channels } };
        MadeTensor[] made = [.. await folder.MakeAsync(arrays), await folder.OneAsync(chosen)];
        Assert.Equal(4, made.Length);
        Assert.All(made, other =>
        {
            Assert.Equal(["Fz", "Cz", "Pz"], other.Channels);
            Assert.Equal(new RecordedEvent(7.5, 0, "go"), other.Tensor.Events[0][1]);
            AssertClose(fif.Values, other.Values, 1e-5);
        });
        AssertWarns(chosen with { Input = chosen.Input with { Rate = 50 } }, "gives 100 Hz");

        var finished = new TensorRequest(
            new() { Files = ["finished-q.npz"], Axes = ["channel", "frequency", "time"] },
            new(),
            new()
        );
        Assert.Equal("Pz", folder.Plan(finished).Tensors[0].Channels[0].Name);
        folder.AssertRefused(finished with { Input = finished.Input with { Files = ["finished-*"] } }, "another order");
    }

    [Fact]
    public async Task NaNInASpanMarkedBadIsBridgedWhereverBlocksAreCut()
    {
        var whole = Noise(2, 20 * Rate);
        var holed = Noise(2, 20 * Rate);
        foreach (var values in new[] { whole.Values, holed.Values })
        {
            TensorPrimitives.Add(values, 1e4, values);
        }

        holed.Row(1)[800..1000].Fill(double.NaN);
        folder.Npy("whole.npy", [2, 20 * Rate], whole.Values);
        folder.Npy("holed.npy", [2, 20 * Rate], holed.Values);
        folder.Text("bad.csv", "onset,duration,label\n9,1,bad\n8,1.2,bad\n");
        folder.Text("short.csv", "onset,duration,label\n8,1.99,bad\n");
        TensorRequest Of(string file, string events) =>
            Request() with
            {
                Input = new()
                {
                    Files = [file],
                    Axes = ["channel", "time"],
                    Rate = Rate,
                    Events = [events],
                },
                Preprocess = new() { Highpass = 3, Reference = ["average"] },
            };

        var made = await folder.OneAsync(Of("holed.npy", "bad.csv"));
        AssertClose((await folder.OneAsync(Of("whole.npy", "bad.csv"))).Values, made.Values, 0.02);
        Assert.Equal(
            made.Values,
            (await folder.OneAsync(Of("holed.npy", "bad.csv") with { BlockEntries = 60 })).Values
        );
        var error = await Assert.ThrowsAsync<InputException>(() => folder.OneAsync(Of("holed.npy", "short.csv")));
        Assert.Contains("NaN at sample 999", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void LabelsKeepTheirMeaningBehindBrainVisionsTypeAndTimesTheirsWhenRounded()
    {
        folder.Edf(
            "a.edf",
            "C3 C4",
            Noise(2, 10 * Rate),
            Rate,
            new(1.9999999, 1.0000003, "Comment/BAD_x"),
            new(5, 0, "Stimulus/S  1")
        );
        Assert.Equal(9, folder.Plan(Request("a.edf")).Tensors[0].Shape[2]);
        Assert.Equal(
            [5.0],
            folder
                .Plan(Trials(Request("a.edf"), new() { Events = ["S1"], Window = new(0, 2) }))
                .Tensors[0]
                .Trials!.Onsets
        );
        AssertWarns(
            Request() with
            {
                Input = new() { Files = ["a.edf"], BadSpans = ["artefakt"] },
            },
            "matches no annotation"
        );
    }

    [Fact]
    public void TablesThatCouldMeanTwoThingsAreNamed()
    {
        folder.Edf("a.edf", "C3 C4", Noise(2, 10 * Rate));
        TensorRequest With(string events)
        {
            folder.Text("e.csv", events);
            return Request() with
            {
                Input = new() { Files = ["a.edf"], Events = ["e.csv"] },
            };
        }

        AssertWarns(With("onset,duration,label\n7300,1700,bad\n"), "1 of its 1 events outside");
        folder.AssertRefused(With("onset_ms,duration,label\n7300,2,bad\n"), "duration (ms)");
        folder.AssertRefused(With("subject,onset,label\nA,2,go\nB,5,go\n"), "\"subject\" has several values");

        folder.Npy("trials.npy", [3, 2, Rate], Noise(6, Rate).Values);
        folder.Text("labels.csv", "trial,label\n1,a\n3,a\n2,b\n");
        var trials = new InputSettings
        {
            Files = ["trials.npy"],
            Axes = ["trial", "channel", "time"],
            Rate = Rate,
            Labels = ["labels.csv"],
        };
        folder.AssertRefused(Trials(Request() with { Input = trials }, new()), "not in order");

        var rows = Enumerable
            .Range(0, 2 * Rate)
            .Select(row => FormattableString.Invariant($"{60 + row / 100.0},{row % 7},{row / 100}\n"));
        folder.Text("t.csv", "time,Cz,label\n" + string.Concat(rows));
        AssertWarns(Request("t.csv"), "start at 60 s");
        Assert.Equal("Cz", Assert.Single(folder.Plan(Request("t.csv")).Tensors[0].Channels).Name);
    }

    [Fact]
    public void ShaftsNamedLikeScalpRowsStayShaftsWithoutABadContact()
    {
        folder.Edf("a.edf", "F1 F2 F3 F4 F5 C1 C2 C3 C4", Noise(9, 2 * Rate));
        var request = Request() with
        {
            Input = new() { Files = ["a.edf"], Exclude = ["F2"] },
            Preprocess = new() { Reference = ["bipolar"] },
        };
        Assert.Equal(
            ["F3-F4", "F4-F5", "C1-C2", "C2-C3", "C3-C4"],
            folder.Plan(request).Tensors[0].Channels.Select(channel => channel.Name)
        );
    }

    [Fact]
    public void GivenPositionsWinOverStandardNames()
    {
        folder.Edf("a.edf", "Cz T7 T8 Fpz Oz", Noise(5, 2 * Rate));
        folder.Text("p.csv", "name,x,y,z\nCz,0,0,9\nT7,9,0,0\nT8,-9,0,0\nFpz,0,9,0\nOz,0,-9,0\n");
        var channels = folder
            .Plan(
                Request() with
                {
                    Input = new() { Files = ["a.edf"], Positions = "p.csv" },
                }
            )
            .Tensors[0]
            .Channels;
        Assert.Equal(1, Scalp.Layout(channels)[1]!.Value.X, 6);
        Assert.Equal(
            -1,
            Scalp.Layout([.. channels.Select(channel => channel with { IsPlacedByUser = false })])[1]!.Value.X,
            6
        );
    }

    [Fact]
    public async Task TheLogarithmOfSilenceIsTheSameWhereverBlocksAreCut()
    {
        var signals = Noise(2, 12 * Rate);
        signals.Row(0)[..(4 * Rate)].Clear();
        signals.Row(1)[..(4 * Rate)].Clear();
        folder.Edf("a.edf", "C3 C4", signals);
        var request = Request("a.edf") with { Transform = Request().Transform with { Output = TransformOutput.Log } };
        var made = await folder.OneAsync(request with { BlockEntries = 60 });
        Assert.Equal((await folder.OneAsync(request)).Values, made.Values);
        Assert.Equal(made.Values.Where((_, index) => index % 12 >= 4).Min(), made[0, 0, 0]);
    }

    [Fact]
    public void ATrialIsNotTakenFromBeyondABreak()
    {
        var recording = new MemoryRecording(
            [new Channel("Cz")],
            Rate,
            Noise(1, 10 * Rate),
            [new(1, 0, "go"), new(4.5, 0, "go")],
            [new(0, 500, 0), new(500, 500, 5)]
        );
        var trials = InputPlan
            .Describe("a", recording, Trials(Request(), new() { Events = ["go"], Window = new(1, 2) }))
            .Trials!;
        Assert.Equal((1.0, 1), (Assert.Single(trials.Onsets), trials.Dropped));
    }

    [Fact]
    public async Task ARunWithMissingEntriesKeepsItsScaleBesideOneWithout()
    {
        double[] values = [.. Enumerable.Range(100, 64).Select(value => (double)value)];
        folder.Npy("a/1.npy", [64, 1, 1], values);
        folder.Npy("a/2.npy", [64, 1, 1], [double.NaN, .. values[1..]]);
        var input = new InputSettings
        {
            Files = ["{subject}/*.npy"],
            Axes = ["time", "channel", "frequency"],
            Missing = "mask",
        };
        var made = await folder.OneAsync(new TensorRequest(input, new(), new()) { AllowMissing = true });
        Assert.Equal([.. values, double.NaN, .. values[1..]], made.Values);

        double[] tiny = [double.NaN, .. values.Select(value => Math.ScaleB(value, -200))];
        Assert.Equal(tiny, DenseTensor.FromValues(tiny, [65, 1], Precision.Single).ToArray());
    }

    [Theory]
    [InlineData("cohort", "model.shared = 1", "method = \"stft\"", "window = 3")]
    [InlineData("networks", "", "band = [1, 40]", "step = 0.0125")]
    [InlineData("decompose", "transform.method = 'morlet'", "fwhm = 2", "resolution = 1")]
    [InlineData(
        "decode",
        "epochs = { events = ['a', 'b'], window = [0, 1] }\nvalidation.folds = 2",
        "tapers = 3",
        "band = [10, 40]"
    )]
    public void TheResolvedStudySpellsOutTheTransformAndPlansTheSameTensors(
        string analysis,
        string keys,
        string first,
        string second
    )
    {
        folder.Edf(
            "a.edf",
            "C3 C4",
            Noise(2, 1600),
            80,
            [.. Enumerable.Range(0, 16).Select(time => new RecordedEvent(time, 0, "ab"[time % 2].ToString()))]
        );
        folder.Edf(
            "b.edf",
            "C3 C4",
            Noise(2, 1600),
            80,
            [.. Enumerable.Range(0, 16).Select(time => new RecordedEvent(time, 0, "ba"[time % 2].ToString()))]
        );
        var files = new DiskFiles(folder.Root);
        var document = AnalysisCatalog.Parse(
            $"analysis = '{analysis}'\ninput.files = '*.edf'\nmodel.rank = 2\n{keys}",
            "s.toml",
            []
        );
        var resolved = document.Resolved(files).ToToml();
        Assert.All([first, second], line => Assert.Contains(line, resolved, StringComparison.Ordinal));

        var again = AnalysisCatalog.Parse(resolved, "resolved.toml", []);
        Assert.Equal(document.Plan(files).Tensors[0].Shape, again.Plan(files).Tensors[0].Shape);
        Assert.Equal(resolved, again.Resolved(files).ToToml());
    }

    public void Dispose() => folder.Dispose();

    private void AssertWarns(TensorRequest request, string words) =>
        Assert.Contains(folder.Plan(request).Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
