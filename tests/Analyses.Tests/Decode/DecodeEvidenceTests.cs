using Polyad.Analyses.Catalog;
using Polyad.Analyses.Decode;
using Polyad.Analyses.Tests.Decompose;
using Polyad.Formats.Edf;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Analyses.Tests.Decode;

/// <summary>Recordings of noise at two electrodes, with known responses or none.</summary>
public sealed class DecodeEvidenceTests : IDisposable
{
    private const int Rate = 64;
    private const int Seconds = 80;

    private const string Common = """
        analysis = "decode"
        input.files = "{subject}_*.edf"
        model = { method = "pls", rank = 1 }

        """;

    private const string Power =
        Common
        + """
            epochs = { events = ["a", "b"], window = [0, 1], standardize = true }
            transform = { method = "stft", band = [4, 28], resolution = 2, window = 0.5, step = 0.25, output = "log" }
            """;

    private const string Spectra =
        Common
        + """
            epochs = { every = 4, standardize = true }
            transform.output = "log"
            validation.permutations = 39
            """;

    private readonly ScratchFolder folder = new();
    private int written;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task ARareTargetIsSupportedThoughItsAccuracyIsBelowThatOfTheLargestClass()
    {
        var labels = Shuffled(targets: 14);
        Write("s_1", labels, Rhythm(labels, 0.75));
        var run = await RunAsync(Power, "model.priors=equal", "validation.permutations=99");
        Assert.True(run.First().Number("accuracy") < run.First().Number("chance") + 0.1);
        Assert.Equal(66.0 / 80, run.First().Number("chance"));
        Assert.Equal([true], run.Verdicts());
    }

    [Theory]
    [InlineData(40, "5", false, "confounded with time")]
    [InlineData(5, "5", false, "folds = \"blocks\"")]
    [InlineData(40, "blocks", false, "too few")]
    [InlineData(5, "blocks", true, "told apart in held-out")]
    public async Task ClassesInBlocksNeedFoldsOfBlocksAndEnoughOfThem(
        int length,
        string folds,
        bool supported,
        string words
    )
    {
        var labels = InBlocks(length);
        Write("s_1", labels, Rhythm(labels, 2));
        var run = await RunAsync(Power, $"validation.folds={folds}");
        Assert.Equal([supported], run.Verdicts());
        Assert.Contains(words, run.Result.Findings[0]);
    }

    [Theory]
    [InlineData("svm")]
    [InlineData("lda")]
    [InlineData("pls")]
    public async Task ShuffledBlocksMayLeaveARareClassOutOfTheTraining(string method)
    {
        bool[] labels = [.. Enumerable.Range(0, Seconds).Select(trial => trial % 30 == 10)];
        Write("s_1", labels, (_, _) => 0);
        var run = await RunAsync(
            Power.Replace(", rank = 1", "", StringComparison.Ordinal),
            $"model.method={method}",
            "validation.folds=blocks"
        );
        Assert.InRange(run.First().Number("p_value"), 0.05, 1);
    }

    [Fact]
    public async Task BlocksAreNotTestedWithoutPermutations()
    {
        Write("s_1", InBlocks(5), Rhythm(InBlocks(5), 2));
        var run = await RunAsync(Power, "validation.folds=blocks", "validation.permutations=0");
        Assert.Equal([null], run.Verdicts());
        Assert.Contains("not tested", run.Result.Findings[0]);
    }

    [Theory]
    [InlineData("validation.folds=5")]
    [InlineData("validation.holdout=0.2")]
    [InlineData("validation.folds=blocks")]
    public async Task NoTrialTrainsThatSharesASampleWithATestedOne(string validation)
    {
        Write("s_1", Shuffled(40), (_, _) => 0, spacing: 0.25);
        var study = (DecodeStudy)AnalysisCatalog.Parse(Power, "s.toml", [validation]).Study;
        var subject = new Subject(InputPlan.Make(Subject.RequestOf(study), new DiskFiles(folder.Root)).Tensors[0]);
        var folds = new TrialFolds(subject, study.Validation, 1);
        Assert.All(folds.SplitsOf(subject.Labels).Concat(folds.Permuted(0).Splits), split =>
        {
            // Trials are a second long and a quarter apart.
            var apart = Enumerable
                .Range(0, Seconds)
                .Where(trial => split.Test.All(test => Math.Abs(test - trial) >= 4));
            Assert.Equal(apart, folds.TrainingOf(split).Trials);
        });
        var run = await RunAsync(Power, validation, "validation.permutations=0");
        Assert.Contains("some trials overlap", run.Result.Warnings[0]);
    }

    [Fact]
    public async Task OnlyTheSubjectWithAResponseIsSupportedAndTheGroupGetsAMap()
    {
        var labels = Shuffled(40);
        Write("r_1", labels, Rhythm(labels, 2));
        Write("s_1", labels, (_, _) => 0);
        var run = await RunAsync(Power, "validation.permutations=39");
        Assert.Equal([true, true, false], run.Verdicts());
        Assert.Equal("C3", run.Csv("tables/group-map.csv").MaxBy(row => row.Number("weight"))!["channel"]);

        // A window of half a second spreads the rhythm over the frequencies beside it.
        Assert.InRange(
            run.Csv("tables/group-spectrum.csv").MaxBy(row => row.Number("weight"))!.Number("frequency"),
            18,
            22
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData("epochs.standardize=false", "Neither epochs.baseline nor epochs.standardize")]
    [InlineData("epochs.standardize=false;epochs.baseline=[-1, 0]", "too short")]
    [InlineData("epochs.standardize=false;epochs.baseline=[-2, 0]", null)]
    [InlineData("epochs.standardize=true", null)]
    public async Task MissingOrShortBaselinesAreWarnedOf(string overrides, string? expected)
    {
        Write("s_1", Shuffled(10, 20), (_, _) => 0, spacing: 4);
        var warnings = (await RunAsync(Power, overrides.Split(';'))).Result.Warnings.Where(warning =>
            warning.Contains("epochs.baseline", StringComparison.Ordinal)
        );
        Assert.Equal(
            expected is null ? [] : [true],
            warnings.Select(warning => warning.Contains(expected!, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("epochs.window=[-1.5, 1.5]")]
    [InlineData("epochs.window=[0, 1.5];epochs.standardize=false;epochs.baseline=[-1.5, -0.25]")]
    public async Task ARiseAndAFallAreShownApartInPercentOfTheBaseline(string overrides)
    {
        // After an event of class a, the amplitude doubles at 22 Hz and halves at 10 Hz.
        bool[] labels = [.. Shuffled(10, 20)];
        Write(
            "s_1",
            labels,
            (channel, time) =>
            {
                var responds = labels[(int)(time / 4)] && time % 4 >= 2;
                var beta = (responds ? 2 : 1) * Math.Sin(Math.Tau * 22 * time);
                var alpha = (responds ? 0.5 : 1) * Math.Sin(Math.Tau * 10 * time);
                return channel == 0 ? 40 * (alpha + beta) : 0;
            },
            spacing: 4,
            first: 2
        );
        var run = await RunAsync(
            Power,
            [.. overrides.Split(';'), "transform.band=[10, 22]", "transform.resolution=2", "transform.output=magnitude"]
        );
        var rows = run.Csv("tables/plot-power-by-time.csv")
            .Where(row => row["series"] == "a" && row["Time (s)"] == "1")
            .ToArray();
        Assert.InRange(Change("C3, alpha (10 to 12 Hz)"), -77, -73);

        // Of the five frequencies of beta, the rhythm reaches those at 20 and 22 Hz.
        Assert.InRange(Change("C3, beta (14 to 22 Hz)"), 2 * 300 / 5 - 40, 2 * 300 / 5 + 40);

        double Change(string title) =>
            rows.Single(row => row.Values.Any(cell => cell.EndsWith(title, StringComparison.Ordinal)))
                .Number("Power (% change)");
    }

    [Fact]
    public async Task AWaveformIsTheSignalLessItsBaselineAndItsDecoderPredicts()
    {
        var labels = Shuffled(20);
        Write("s_1", labels, Evoked);
        Write("new", labels, Evoked);
        var run = await RunAsync(
            Common
                + "transform.method = 'waveform'\noutput.tensors = true\n"
                + "epochs = { events = ['a', 'b'], window = [0, 0.75], baseline = [0, 0.125] }",
            "model.method=rho-pls"
        );
        var (shape, values) = run.Npy("tensors/s.npy");
        Assert.Equal([Seconds, 2, 1, 48], shape);
        double[] mean =
        [
            .. Enumerable
                .Range(0, 48)
                .Select(time =>
                    labels.Index().Where(trial => trial.Item).Average(trial => values[trial.Index * 96 + time])
                ),
        ];
        Assert.Equal(Enumerable.Range(0, 48).Select(time => time is >= 16 and < 24 ? 2.0 : 0), mean, (a, b) =>
            Math.Abs(a - b) < 0.8
        );
        Assert.Equal([true], run.Verdicts());
        ReportCheck.HasSoundFigures(run.Text("report.html"));
        var predicted = await PredictAsync(run, "s", "new.edf");
        Assert.True(predicted.Count(trial => trial.Label == trial.Predicted) >= 72);

        double Evoked(int channel, double time) =>
            50 + (channel == 0 && labels[(int)time] && time % 1 is >= 0.25 and < 0.375 ? 2 : 0);
    }

    [Fact]
    public async Task PatientsAreToldFromControlsAndEachIsScoredOnce()
    {
        var people = Enumerable.Range(0, 13).ToArray();
        Array.ForEach(people, person => Write(Invariant($"p{person}_1"), [], Rhythm(person % 2 == 0, 1)));
        Write("new", [], Rhythm(true, 1));
        folder.Write(
            "people.csv",
            "name,Diagnosis\n"
                + string.Concat(
                    people[..^1].Select(person => Invariant($"p{person},{(person % 2 == 0 ? "ill" : "well")}\n"))
                )
                + "p12,n/a"
        );
        var run = await RunAsync(Spectra, "design.participants=people.csv", "epochs.target=diagnosis");
        var group = run.Summary.GetProperty("group");
        Assert.Equal(
            [
                [6, 0],
                [0, 6],
            ],
            group
                .GetProperty("confusion")
                .EnumerateArray()
                .Select(row => row.EnumerateArray().Select(cell => cell.GetInt32()).ToArray())
        );
        Assert.InRange(group.Number("p_value"), 0, 0.05);
        Assert.Equal([true], run.Verdicts());
        Assert.Contains("want of a value for Diagnosis: p12", run.Result.Warnings[0]);
        Assert.All(run.Csv("tables/predictions.csv").GroupBy(row => row["subject"]), person =>
            Assert.Single(person.DistinctBy(row => row["fold"]))
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
        Assert.Equal(
            Enumerable.Repeat("ill", 20),
            (await PredictAsync(run, "group", "new.edf")).Select(trial => trial.Predicted)
        );
        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            RunAsync(Spectra, "design.participants=people.csv", "epochs.target=diagnosis", "validation.folds=5")
        );
        Assert.Contains("only on other people", refusal.Message);
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(5, null)]
    public async Task ConditionsAreSwappedAsWholeRecordingsOfEnoughPeople(int people, bool? supported)
    {
        for (var person = 0; person < people; person++)
        {
            Write(Invariant($"p{person}_rest"), [], Rhythm(false, 1));
            Write(Invariant($"p{person}_task"), [], Rhythm(true, 1));
        }

        var run = await RunAsync(
            Spectra,
            "input.files={subject}_{condition}.edf",
            "epochs.target=condition",
            "validation.folds=subjects"
        );
        Assert.Equal([supported], run.Verdicts());
        Assert.Contains(supported is null ? "too few people" : "fixed order", run.Result.Findings[^1]);
    }

    private static bool[] Shuffled(int targets, int trials = Seconds)
    {
        bool[] labels = [.. Enumerable.Range(0, trials).Select(trial => trial < targets)];
        new SeededRandom(targets).Shuffle<bool>(labels);
        return labels;
    }

    private static bool[] InBlocks(int length) =>
        [.. Enumerable.Range(0, Seconds).Select(trial => trial / length % 2 == 0)];

    private static Func<int, double, double> Rhythm(bool[] labels, double amplitude) =>
        (channel, time) => channel == 0 && labels[(int)time] ? amplitude * Math.Sin(Math.Tau * 20 * time) : 0;

    private static Func<int, double, double> Rhythm(bool present, double amplitude) =>
        Rhythm([.. Enumerable.Repeat(present, Seconds)], amplitude);

    private Task<StudyRun> RunAsync(string study, params string[] overrides) =>
        StudyRun.OfAsync(study, folder.Root, overrides);

    private async Task<PredictedTrial[]> PredictAsync(StudyRun run, string model, string path)
    {
        run.SaveTo(folder["results"]);
        return (
            await Prediction.OfAsync($"results/models/{model}.json", [path], [], new DiskFiles(folder.Root))
        ).Trials;
    }

    /// <param name="labels">True for an event of class a, and false for one of b.</param>
    /// <param name="signal">By channel and time. Unit noise is added.</param>
    private void Write(
        string name,
        bool[] labels,
        Func<int, double, double> signal,
        double spacing = 1,
        double first = 0
    )
    {
        var random = new SeededRandom(++written);
        var samples = Matrix.Create(2, Seconds * Rate, (channel, sample) =>
            random.NextNormal() + signal(channel, (double)sample / Rate)
        );
        var events = labels.Select((label, trial) => new RecordedEvent(first + trial * spacing, 0, label ? "a" : "b"));
        using var stream = File.Create(folder[name + ".edf"]);
        EdfWriter.Write(stream, ["C3", "C4"], Rate, samples, events);
    }
}
