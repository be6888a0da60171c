using Polyad.Analyses.Decode;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Formats.Sources;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Tests.Cleaning;

public sealed class CleanStudyTests : IDisposable
{
    private const string Cohort = """
        analysis = "cohort"
        [input]
        files = "{subject}.edf"
        [clean]
        bad_channels = "interpolate"
        ica = ["eye"]
        frames = "auto"
        [transform]
        resolution = 1
        [model]
        rank = 2
        shared = 1
        """;

    private const string Decoding = """
        analysis = "decode"
        [input]
        files = "a.edf"
        [clean]
        bad_channels = "interpolate"
        ica = ["eye"]
        mark_good = { a = ["Cz"] }
        [epochs]
        events = ["T1", "T2"]
        window = [0, 1]
        [transform]
        method = "stft"
        band = [2, 10]
        resolution = 2
        window = 0.5
        step = 0.5
        [model]
        method = "pls"
        rank = 2
        """;

    private static readonly RecordedEvent[] Trials =
    [
        .. Enumerable.Range(0, 36).Select(trial => new RecordedEvent(trial + 1, 1, trial % 2 == 0 ? "T1" : "T2")),
    ];

    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task EmptyFlatAndNoisyRecordingsAreNamedAndTheStudyGoesOn()
    {
        folder.Edf("a.edf", new SimulatedEeg(1).Blinking());
        folder.Edf("b.edf", new SimulatedEeg(2).Flat("C3"));
        folder.Text("empty.edf", "");
        folder.Edf("flat.edf", SimulatedEeg.Names, new Matrix(19, 4000));
        folder.Edf("noisy.edf", new SimulatedEeg(3).Noisy(null, 500));
        File.WriteAllBytes(
            Path.Combine(folder.Root, "header.edf"),
            File.ReadAllBytes(Path.Combine(folder.Root, "a.edf"))[..(256 * 21)]
        );

        var run = await StudyRun.OfAsync(Cohort, folder.Root);

        string[] leftOut = ["empty", "flat", "header", "noisy"];
        var quality = run
            .Summary.GetProperty("quality")
            .EnumerateArray()
            .ToLookup(one => one.GetProperty("used").GetBoolean());
        Assert.Equal(leftOut, quality[false].Select(one => one.GetProperty("subject").GetString()));
        Assert.All(leftOut, name =>
            Assert.Single(run.Result.Warnings, warning =>
                warning.StartsWith($"{name} is left out.", StringComparison.Ordinal)
            )
        );
        Assert.Equal(2, run.Summary.GetProperty("subjects").GetArrayLength());
        Assert.Equal("eye", quality[true].First().GetProperty("removed")[0].GetProperty("kind").GetString());
        Assert.Equal("C3", quality[true].Last().GetProperty("bad_channels")[0].GetString());
        Assert.Contains("Removed: 1, eye", run.Text("report.html"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cohort", "model.shared = 1", "subjects")]
    [InlineData("networks", "transform = { method = 'stft' }", "sessions")]
    public async Task AListOfRanksAlsoCountsThoseWhoAreLeftOut(string analysis, string setting, string listed)
    {
        folder.Text("a.edf", "");
        folder.Edf("b.edf", new SimulatedEeg(1, 16));
        folder.Edf("c.edf", SimulatedEeg.Names, new Matrix(19, 1600));
        folder.Edf("d.edf", new SimulatedEeg(2, 16));
        var study = $"analysis = '{analysis}'\ninput.files = '*.edf'\n{setting}\n[clean]";

        var run = await StudyRun.OfAsync(study, folder.Root, "model.rank=[4, 1, 3, 2]", "model.max_iterations=5");

        var fitted = run.Summary.GetProperty(listed).EnumerateArray();
        Assert.Equal(["b1", "d2"], fitted.Select(one => $"{one.GetProperty("name")}{one.GetProperty("rank")}"));
    }

    [Fact]
    public async Task ASubjectWhoIsLeftOutLeavesTheDesign()
    {
        foreach (var (seed, name) in "abcdef".Index())
        {
            folder.Edf($"{name}_rest.edf", new SimulatedEeg(seed, 16));
            folder.Edf(
                $"{name}_task.edf",
                SimulatedEeg.Names,
                name == 'b' ? new Matrix(19, 1600) : new SimulatedEeg(10 + seed, 16).Noisy(null, 300, 5..8).Values
            );
        }

        folder.Text("people.csv", "id,age\na,21\nb,22\nc,23\nd,24\ne,25\nf,26\n");
        var run = await StudyRun.OfAsync(
            """
            analysis = "cohort"
            [input]
            files = "{subject}_{condition}.edf"
            [design]
            participants = "people.csv"
            [clean]
            frames = "auto"
            [contrasts]
            effort = { conditions = ["task", "rest"] }
            [model]
            rank = 2
            """,
            folder.Root
        );

        Assert.Equal(
            ["a21", "c23", "d24", "e25", "f26"],
            run.Csv("tables/amplitudes.csv").Select(row => row["subject"] + row["age"]).Distinct()
        );
        Assert.Contains(run.Result.Warnings, warning =>
            warning.StartsWith("b is left out. Nothing is left of the condition task.", StringComparison.Ordinal)
        );
        Assert.Contains(run.Result.Warnings, warning =>
            warning.StartsWith("The contrast effort: cleaning is unequal.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task ASubjectWhomRejectLeavesNothingIsLeftOutOnlyUnderClean()
    {
        folder.Edf("a.edf", new SimulatedEeg(1));
        folder.Edf(
            "b.edf",
            SimulatedEeg.Names,
            new(19, 4000, [.. new SimulatedEeg(2).Values.Values.Select(value => 10 * value)])
        );
        var request = InputFolder.Request("{subject}.edf") with { Preprocess = new() { Reject = 400 } };

        await Assert.ThrowsAsync<InputException>(() => folder.MakeAsync(request));
        Assert.Equal("a", (await folder.OneAsync(request with { Clean = new() })).Tensor.Name);
    }

    [Fact]
    public async Task ExactlyTheLoudAndTheDeadFramesAreLeftOut()
    {
        var eeg = new SimulatedEeg(1).Noisy(null, 150, 10..12).Noisy("O2", 400, 20..21);
        for (var channel = 0; channel < 19; channel++)
        {
            eeg.Values.Row(channel)[(35 * SimulatedEeg.Rate)..].Clear();
        }

        folder.Edf("a.edf", eeg);
        var made = await folder.OneAsync(InputFolder.Request("a.edf") with { Clean = new() { Frames = "auto" } });

        // The filter rings into the first dead second.
        var lost = Enumerable.Range(0, 40).Except(made.Tensor.Times!.Select(time => (int)time)).Except([35]);
        Assert.Equal([10, 11, 20, 36, 37, 38, 39], lost);
    }

    [Fact]
    public void CleaningIsSharedByStudiesThatDifferInLabelsAndFilters()
    {
        folder.Edf("a.edf", new SimulatedEeg(1), Trials);
        var first = CleanedFiles.Request(new() { Frames = "auto" });
        var second = first with
        {
            Preprocess = new() { Reference = ["average"], Bandpass = new(2, 30) },
            Epochs = new() { Events = ["T2"], Window = new(0, 1) },
            Clean = first.Clean! with { MaxLost = 0.1 },
        };

        Assert.Equal(NameOf(first), NameOf(second));

        string NameOf(InputRequest request)
        {
            var files = new DiskFiles(folder.Root);
            var subject = SubjectInputs.Find(request, files).Recordings[0];
            var job = TestJobs.Create(files);
            return job.Revisions.NameOf(CleaningRequest.TaskOf(subject, request, job.Files)).Text;
        }
    }

    [Fact]
    public async Task UnequalCleaningOfConditionsOrGroupsIsWarnedOf()
    {
        foreach (var (seed, name) in new[] { (1, "x/a"), (2, "x/b"), (3, "y/c"), (4, "y/d") })
        {
            var rest = new SimulatedEeg(seed, 20);
            folder.Edf(
                $"{name}_rest.edf",
                name[0] == 'x' ? rest.Flat("P3").Flat("C4").Flat("O1").Flat("Fz").Flat("T7") : rest
            );
            folder.Edf($"{name}_task.edf", new SimulatedEeg(10 + seed, 20).Noisy(null, 300, 5..9));
        }

        folder.Text("people.csv", "id,hand\na,left\nb,right\nc,left\nd,right\n");
        var request = CleanedFiles.Request(
            new() { BadChannels = BadChannelAction.Interpolate, Frames = "auto" },
            "{group}/{subject}_{condition}.edf"
        ) with
        {
            Design = new() { Participants = "people.csv" },
            Comparisons =
            [
                new("Task") { Conditions = ["Task", "rest"] },
                new("Site") { Column = "group" },
                new("Hand") { Column = "hand" },
            ],
        };

        var warnings = (await CleanedFiles.OfAsync(folder.Root, request)).Quality.Warnings;

        Assert.Equal(["Task", "Site"], warnings.Select(warning => warning.Split(':')[0]));

        // Four seconds of twenty are loud, and the filter may ring into the one on either side.
        Assert.Matches("(2[0-9.]+|30)% of the time is left out in task, and 0% in rest", warnings[0]);
        Assert.Contains("13.2% of the channels are bad in x, and 0% in y", warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task ASavedDecoderCleansNewRecordings()
    {
        folder.Edf("a.edf", new SimulatedEeg(1).Blinking(), Trials);
        folder.Edf("same.edf", new SimulatedEeg(2), Trials);
        folder.Edf("dirty.edf", new SimulatedEeg(2).Blinking().Noisy("C3", 300), Trials);
        var run = await StudyRun.OfAsync(Decoding, folder.Root);
        folder.Text("model.json", run.Text("models/a.json"));

        var truth = await ValuesAsync("same.edf");
        Assert.InRange(
            Distance(await ValuesAsync("dirty.edf"))
                / Distance(await ValuesAsync("dirty.edf", "clean.bad_channels=keep", "clean.ica=[]")),
            0,
            0.1
        );

        // The decoder needs every channel, so one that would be dropped is interpolated.
        Assert.Equal(await ValuesAsync("dirty.edf"), await ValuesAsync("dirty.edf", "clean.bad_channels=drop"));

        double Distance(double[] values) => values.Zip(truth, (value, right) => Math.Abs(value - right)).Sum();

        async Task<double[]> ValuesAsync(string path, params string[] overrides)
        {
            var prediction = await Prediction.OfAsync("model.json", [path], overrides, new DiskFiles(folder.Root));
            return [.. prediction.Trials.Select(trial => trial.Values[1] - trial.Values[0])];
        }
    }
}
