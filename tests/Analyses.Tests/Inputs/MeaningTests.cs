using System.Text;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Inputs.Design;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Signals.Recordings;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

/// <summary>What a study takes its files to mean, and that it says so.</summary>
public sealed class MeaningTests : IDisposable
{
    private readonly InputFolder folder = new();

    [Fact]
    public void ThePlanAccountsForEveryChannel()
    {
        var signals = Noise(10, 5 * Rate);
        Enumerable.Range(0, 5 * Rate).Select(time => (double)(time % 128)).ToArray().CopyTo(signals.Row(9));
        folder.Edf("a.edf", "Fz Cz Pz H1 H2 H3 Oz ECG A2-A1 seq", signals);
        var use = Assert.Single(
            Channels("input = { files = 'a.edf', exclude = 'H3' }\npreprocess.reference = 'bipolar'")
        );

        Assert.Equal(["Fz", "Cz", "Pz", "H1", "H2"], use.Used);
        Assert.Equal(["Fz-Cz", "Cz-Pz", "H1-H2"], use.Pairs);
        Assert.Equal(["H3", "ECG", "A2-A1", "seq", "Oz"], use.LeftOut.Select(channel => channel.Name));
        Assert.All(
            use.LeftOut.Zip(["input.exclude", "ECG, by its name", "reference lead", "counts up", "no bipolar pair"]),
            pair => Assert.Contains(pair.Second, pair.First.Reason, StringComparison.Ordinal)
        );
        Assert.Equal(
            ["Fz", "Cz", "Pz", "Oz", "A2-A1", "seq"],
            Channels("input = { files = 'a.edf', kinds = { brain = ['A2*', 'seq'], other = 'H*' } }")[0].Used
        );
    }

    [Fact]
    public void AChannelFoundOutInOneSubjectIsLeftOutOfAll()
    {
        var stepped = Noise(3, 5 * Rate);
        stepped.Row(2).Clear();
        stepped.Row(2)[100..120].Fill(5);
        folder.Edf("a.edf", "Fz Cz port", Noise(3, 5 * Rate));
        folder.Edf("b.edf", "FZ CZ PORT", stepped);

        Assert.All(folder.Plan(Request("*.edf")).Tensors, tensor => Assert.Equal(2, tensor.Shape[0]));
        AssertWarns(Request("*.edf"), "no brain channels in some: port");
    }

    [Fact]
    public void SpareInputsAMissingPositionAndASlipInKindsAreNamed()
    {
        folder.Edf("a.edf", "Fz Cz X1 X2", Noise(4, 5 * Rate));
        folder.Text("p.csv", "name,x,y,z\nFz,0,1,1\nX1,1,1,1\nX2,1,0,1");
        var request = Request() with
        {
            Input = new()
            {
                Files = ["a.edf"],
                Positions = "p.csv",
                Kinds = new() { ["eog"] = ["Y*"] },
            },
        };

        AssertWarns(request, "spare inputs or sensors: X1 and X2");
        AssertWarns(request, "no position for Cz");
        AssertWarns(request, "\"Y*\", which matches no channel");
        folder.AssertRefused(
            request with
            {
                Input = request.Input with { Kinds = new() { ["brian"] = ["X1"] } },
            },
            "no kind",
            "brain"
        );
    }

    [Theory]
    [InlineData("01.01.2010.00.05", 6)]
    [InlineData("01.01.2009.59.59", 0)]
    [InlineData("07.03.9510.00.05", 6)]
    [InlineData("01.01.8500.00.00", 1)]
    public void AFileOfAnnotationsIsAlignedByItsStart(string start, double onset)
    {
        folder.Edf("a.edf", "Fz Cz", Noise(2, 10 * Rate));
        folder.Edf("scored.edf", "Fz", Noise(1, 2 * Rate), Rate, new RecordedEvent(1, 0, "go"));
        SetStart("a.edf", "01.01.2010.00.00");
        SetStart("scored.edf", start);
        var request = Request() with
        {
            Input = new() { Files = ["a.edf"], Events = ["scored.edf"] },
        };

        Assert.Equal(onset, Assert.Single(folder.Plan(request).Tensors[0].Events[0]).Onset);
        AssertWarns(request, "scored.edf");

        void SetStart(string path, string text)
        {
            using var file = File.OpenWrite(Path.Combine(folder.Root, path));
            file.Position = 168;
            file.Write(Encoding.ASCII.GetBytes(text));
        }
    }

    [Fact]
    public async Task AJoinInATableOfEventsStopsFiltersUnlessItIsACondition()
    {
        var signals = Noise(2, 10 * Rate);
        folder.Npy("first.npy", [2, 450], [.. signals.Row(0)[..450], .. signals.Row(1)[..450]]);
        folder.Npy("joined.npy", [2, 10 * Rate], signals.Values);
        folder.Text("e.csv", "onset,label\n4.5,boundary\n");
        var first = Request() with
        {
            Input = new()
            {
                Files = ["first.npy"],
                Axes = ["channel", "time"],
                Rate = Rate,
            },
            Preprocess = new() { Highpass = 3 },
        };
        var joined = first with { Input = first.Input with { Files = ["joined.npy"], Events = ["e.csv"] } };
        var made = await folder.OneAsync(joined);

        Assert.Equal(9, made.Tensor.Shape[2]);
        Assert.Equal((await folder.OneAsync(first))[1, 0, 3], made[1, 0, 3], 1e-4);
        Assert.Equal(
            1,
            folder.Plan(Trials(joined, new() { Events = ["boundary"], Window = new(-1, 1) })).Tensors[0].Shape[0]
        );
    }

    [Fact]
    public async Task FlaggedAndMissingTrialsAreLeftOutAndCounted()
    {
        Prerequisite.Python(
            """
            import os, sys, numpy as np, scipy.io
            os.chdir(sys.argv[1])
            x = np.random.default_rng(1).normal(size=(3, 100, 5))
            flags = dict(rejmanual=[0, 1, 0, 0, 0], rejthresh=[0, 1, 0, 1, 0], rejjp=[])
            scipy.io.savemat("a.set", dict(data=x, srate=100, nbchan=3, reject=flags))
            x[0, 40:50, 1] = x[1, :, 2] = x[2] = np.nan
            trials = np.empty(5, object)
            trials[:] = list(x.transpose(2, 0, 1))
            labels = np.array(["Fz", "Cz", "MLC11"], object)
            scipy.io.savemat("b.mat", dict(trial=trials, fsample=100, label=labels, grad=dict(label=labels[2:])))
            """,
            folder.Root
        );
        async Task<(int, int)> CountAsync(TensorRequest request)
        {
            var trials = (await folder.OneAsync(Trials(request, new()))).Tensor.Trials!;
            return (trials.Labels.Length, trials.Dropped);
        }

        Assert.Equal((3, 2), await CountAsync(Request("a.set")));
        Assert.Equal(
            (5, 0),
            await CountAsync(
                Request() with
                {
                    Input = new() { Files = ["a.set"], BadSpans = [] },
                }
            )
        );
        Assert.Equal((3, 2), await CountAsync(Request("b.mat")));
        Assert.Equal(
            (4, 1),
            await CountAsync(
                Request() with
                {
                    Input = new() { Files = ["b.mat"], Exclude = ["Cz"] },
                }
            )
        );
    }

    [Fact]
    public void ABidsRecordingThatIsNotReadIsNamedInTheSiloToo()
    {
        folder.Edf("d/sub-1/ieeg/sub-1_task-a_ieeg.edf", "H1 H2", Noise(2, 5 * Rate));
        folder.Text("d/sub-1/ieeg/sub-1_ieeg.json", "{}");
        folder.Text("d/sub-2/ieeg/sub-2_task-a_ieeg.mefd/H1.timd/H1.tmet", "x");
        folder.Text("d/sub-2/ieeg/sub-2_task-a_ieeg.json", "{}");
        folder.Text("d/sub-3/ieeg/sub-3_task-a_ieeg.json", "{}");
        var request = Request() with { Input = new() { Bids = "d" } };
        var files = new DiskFiles(folder.Root);
        var warnings = InputPlan.Make(request, files).Warnings;

        Assert.Collection(
            warnings,
            first => Assert.Matches("sub-2.*MEF3", first),
            second => Assert.Matches("sub-3.*missing", second)
        );
        Assert.Equal(warnings, InputPlan.Make(request, TestJobs.Create(files).Files).Warnings);
        Assert.Empty(
            folder.Plan(request with { Input = request.Input with { ExcludeSubjects = ["2", "3"] } }).Warnings
        );
    }

    [Fact]
    public void AParticipantsNumbersAreSpeltAlikeInEveryLanguage()
    {
        folder.Text("p.csv", "Cohort 2;;\n\nSubject;Score;Site\nS1;1,50;01\nS2;2;02\nS3;;03\n");
        var table = new ParticipantTable(new DiskFiles(folder.Root), "p.csv");

        Assert.Equal(["1.5", "2", ""], table.Labels("Score"));
        Assert.Equal(["01", "02", "03"], table.Labels("Site"));
    }

    [Theory]
    [InlineData(",,Name,Age\n,,S1,20\n,,S2,21")]
    [InlineData("Age,Subject\n20,S1\n21,S2")]
    [InlineData("File,Age,Subject\nS1,20,Ann\nS2,21,Bo")]
    public void AParticipantsNamesAreFoundBesideAMarginAndInAnyOrder(string text)
    {
        folder.Text("p.csv", text);

        Assert.Equal([1, 0], new ParticipantTable(new DiskFiles(folder.Root), "p.csv").RowsOf(["S2", "S1"]));
    }

    [Fact]
    public async Task AnIndexWithNoObservedEntryIsFoundWhereverBlocksAreCut()
    {
        // Index 4 of the longest axis and index 1 of the last are missing; index 0 of the first only in one block.
        static bool IsMissing(int entry) => entry / 3 % 6 == 4 || entry % 3 == 1 || entry < 9;
        folder.Npy(
            "x.npy",
            [2, 6, 3],
            [.. Enumerable.Range(0, 36).Select(entry => IsMissing(entry) ? double.NaN : entry)]
        );
        var request = new TensorRequest(new() { Files = ["x.npy"], Missing = "mask" }, new(), new())
        {
            Axes = null,
            AllowMissing = true,
            BlockEntries = 18,
        };
        var tensor = (await folder.OneAsync(request)).Tensor;

        Assert.Equal(2, tensor.Blocks.Length);
        Assert.Equal(
            [
                [],
                [4],
                [1],
            ],
            tensor.Unobserved
        );
        Assert.Contains("axis1 4", tensor.Warnings[0], StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private ChannelUse[] Channels(string keys)
    {
        var files = new DiskFiles(folder.Root);
        AnalysisCatalog.Parse($"analysis = 'decompose'\nmodel.rank = 1\n{keys}", "s.toml", []).Plan(files);
        return ChannelLedger.Of(files);
    }

    private void AssertWarns(TensorRequest request, string words) =>
        Assert.Contains(folder.Plan(request).Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
