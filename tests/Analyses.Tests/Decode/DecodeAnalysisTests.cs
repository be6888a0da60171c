using System.Globalization;
using Polyad.Analyses.Decode;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;
using static Polyad.Analyses.Tests.Decode.DecodeStudies;

namespace Polyad.Analyses.Tests.Decode;

public sealed class DecodeAnalysisTests
{
    [Theory]
    [InlineData("model.starts=1", 0.9)]
    [InlineData("model.starts=4", 0.95)]
    public async Task PlantedResponsesComeBackWithDefaultTuning(string starts, double recovery)
    {
        var run = await StudyRun.OfAsync(
            Simulated,
            null,
            "model.rank=2",
            "simulate.effect=2",
            "simulate.frequencies=20",
            "simulate.times=40",
            starts
        );
        Assert.InRange(run.First().Number("accuracy"), 0.85, 1);
        Assert.InRange(run.First().Number("recovery"), recovery, 1);
        var planted = new DecodeSimulationSettings { Electrodes = 9, Components = 2 }.Describe(1);
        Assert.Equivalent(
            Enumerable
                .Range(0, 2)
                .Select(component =>
                    planted
                        .Channels.Where((_, index) => planted.Truth!.Pattern(component)[0][index] != 0)
                        .Select(channel => channel.Name)
                ),
            run.First()
                .GetProperty("components")
                .EnumerateArray()
                .Select(found => found.GetProperty("electrodes").EnumerateArray().Select(name => name.GetString())),
            strict: true
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
        Assert.All(
            [
                "Electrodes by time",
                "Electrodes by frequency",
                "Frequency by time",
                "Components 0 and 1",
                "Mean response at",
                "Confusion matrix",
                "Electrodes chosen by",
            ],
            title => Assert.Contains(title, run.Text("report.html"))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task EveryMethodIsAtChanceOnNoiseAndWithShuffledLabels(bool shuffled)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["data"]);
        for (var subject = 0; subject < 5 && shuffled; subject++)
        {
            var labels = Alternating();
            new SeededRandom(subject).Shuffle<string>(labels);
            WriteArrays(folder, FormattableString.Invariant($"data/{subject}"), labels, seed: subject);
        }

        var sweep = $"\n[sweep]\n\"model.method\" = [\"{string.Join("\", \"", Methods)}\"]\n";
        string[] common =
        [
            "model.rank=2",
            "model.max_iterations=20",
            "model.inner_folds=3",
            "model.frequency_sparsity=0.1",
            "epochs.standardize=true",
            "validation.folds=4",
        ];
        var run = shuffled
            ? await StudyRun.OfAsync(
                Arrays.Replace("trials.", "data/{subject}.", StringComparison.Ordinal) + sweep,
                folder.Root,
                common
            )
            : await StudyRun.OfAsync(Simulated + sweep, null, [.. common, "simulate.effect=0", "simulate.trials=200"]);

        // Three standard errors of 200 guesses. Tuning or components that had seen the test trials would score about
        // 0.9.
        var rows = run.Csv("tables/sweep.csv");
        Assert.Equal(Methods, rows.Select(row => row["model.method"]));
        Assert.All(rows, row =>
            Assert.InRange(double.Parse(row["accuracy"], CultureInfo.InvariantCulture), 0.39, 0.61)
        );
    }

    [Theory]
    [InlineData("a", 40, "", "one class only: 40 trials of \"a\"")]
    [InlineData("aaaaaaaaab", 40, "", "class \"b\" of trials has 4 trials")]
    [InlineData("ab", 39, "", "39")]
    [InlineData("ab", 40, "epochs.events=[\"a\", \"c\"]", "Found: \"a\" (20) and \"b\" (20)")]
    [InlineData("ab", 40, "validation.folds=runs", "two or more files")]
    [InlineData("aaaaaaaaab", 40, "validation.holdout=0.7", "leaves 1 trial of class \"b\"")]
    [InlineData("ab", 40, "validation.holdout=0.1;validation.folds=3", "Remove one")]
    [InlineData("ab", 40, "model.rank=32", "32 trials")]
    [InlineData("ab", 40, "model.cost=2", "model.cost = 2")]
    [InlineData("ab", 40, "model.method=pca;model.time_smoothness=1", "does not apply to model.method = \"pca\"")]
    [InlineData("ab", 40, "epochs.standardize=true;epochs.baseline=[0, 1]", "epochs.standardize")]
    [InlineData("ab", 40, "simulate.trials=40", "does not apply to [simulate]")]
    public async Task BadInputIsRefusedNamingWhatWasFound(string pattern, int labels, string overrides, string expected)
    {
        using var folder = new ScratchFolder();
        WriteArrays(
            folder,
            "trials",
            Enumerable.Range(0, labels).Select(trial => pattern[trial % pattern.Length].ToString())
        );
        var error = await Assert.ThrowsAsync<InputException>(() =>
            StudyRun.OfAsync(Arrays, folder.Root, overrides.Split(';', StringSplitOptions.RemoveEmptyEntries))
        );
        Assert.Contains(expected, error.Message);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(0, true)]
    public async Task AFewPermutationsDoNotMakeAClearResultDoubtful(int effect, bool doubtful)
    {
        var run = await StudyRun.OfAsync(
            Simulated,
            null,
            "model.method=pls",
            "model.starts=1",
            "validation.permutations=4",
            FormattableString.Invariant($"simulate.effect={effect}")
        );
        Assert.Equal(doubtful, run.Text("report.html").Contains("Guessing could do as well", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("rho-pls", "electrode_sparsity")]
    [InlineData("rho-pca", "frequency_sparsity")]
    public async Task APenaltyThatZeroesAComponentIsReported(string method, string key)
    {
        var run = await StudyRun.OfAsync(Simulated, null, $"model.method={method}", $"model.{key}=1", "model.rank=1");
        Assert.Contains(
            $"model.{key} zeroed component 0 in 5 of 5 splits and in the fit of all trials",
            Assert.Single(run.Result.Warnings)
        );
        Assert.Equal(0.5, run.First().Number("accuracy"));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task HoldoutsRepeatsRunsAndPermutationsAreAsAsked()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["s"]);
        WriteArrays(folder, "s/1", Alternating());
        WriteArrays(folder, "s/2", Alternating(20), trials: 20, unit: 1.1);
        var study = Arrays.Replace("trials.", "{subject}/*.", StringComparison.Ordinal) + "\n[model]\nmethod = \"pls\"";
        Assert.Equal(Enumerable.Repeat("6", 10), await SizesAsync("validation.holdout=0.1"));
        Assert.Equal(Enumerable.Repeat("20", 6), await SizesAsync("validation.folds=3", "validation.repeats=2"));
        Assert.Equal(["40", "20"], await SizesAsync("validation.folds=runs"));

        var run = await StudyRun.OfAsync(study, folder.Root, "validation.permutations=19");
        Assert.Equal(0.05, run.First().Number("p_value"));
        Assert.Equal(60, run.Csv("tables/predictions.csv").Length);
        Assert.True(
            (
                await StudyRun.OfAsync(
                    Simulated,
                    null,
                    "model.method=pls",
                    "simulate.effect=0",
                    "validation.permutations=19"
                )
            )
                .First()
                .Number("p_value") > 0.05
        );

        async Task<IEnumerable<string>> SizesAsync(params string[] overrides) =>
            (await StudyRun.OfAsync(study, folder.Root, overrides))
                .Csv("tables/folds.csv")
                .Select(row => row["trials"]);
    }

    [Theory]
    [InlineData(
        "rho-pca",
        "model.electrode_sparsity=0.9 model.frequency_sparsity=0.9 model.frequency_smoothness=50 "
            + "model.time_smoothness=500 model.rank=1 model.starts=4"
    )]
    [InlineData(
        "rho-pls",
        "model.inner_folds=2 model.tolerance=0.1 model.max_iterations=1 model.precision=double epochs.standardize=true"
    )]
    [InlineData("svm", "model.cost=1e-6 simulate.jitter=2 simulate.classes=3 simulate.components=1 seed=2")]
    [InlineData("hopls", "model.loadings=1")]
    [InlineData("cp-pls", "model.accelerate=false model.starts=8")]
    public async Task EverySettingChangesThePredictions(string method, string changes)
    {
        string[] common = [$"model.method={method}", "validation.folds=2", "simulate.effect=0.5"];
        var plain = (await StudyRun.OfAsync(Simulated, null, common)).Text("tables/predictions.csv");
        foreach (var change in changes.Split(' '))
        {
            Assert.True(
                plain != (await StudyRun.OfAsync(Simulated, null, [.. common, change])).Text("tables/predictions.csv"),
                change
            );
        }
    }

    [Theory]
    [InlineData("RhoPls", 300)]
    [InlineData("RhoPca", 5)]
    [InlineData("Pls", 5)]
    public async Task BlocksAndCandidatesOnOtherSilosGiveTheSameBits(string method, int times)
    {
        var job = TestJobs.Create();
        var subject = new DecodeSimulationSettings
        {
            Trials = 24,
            Electrodes = 12,
            Frequencies = 100,
            Times = times,
            Effect = 0.3,
        }.Describe(1);
        DenseTensor[] blocks =
        [
            new SimulateTrials(subject.Truth!, 0, 5, Precision.Single).Block(),
            new SimulateTrials(subject.Truth!, 5, 7, Precision.Single).Block(),
        ];
        var options = new DecoderOptions(Enum.Parse<DecodeMethod>(method), 2)
        {
            Standardize = true,
            InnerFolds = 2,
            Grid = new([0.2, 0.4, 0.6], [0, 0.2, 0.4], [1], [0, 100]),
            Solver = new() { MaxIterations = 3, Starts = 1 },
        };
        subject = subject with { Tensor = subject.Tensor with { Blocks = [.. blocks.Select(job.Store.PutTensor)] } };
        var spread = await SubjectValidation.RunAsync(
            job,
            new(subject, new() { Holdout = 0.25, Repeats = 1 }, 1),
            options
        );
        var local = await Decoder.FitAsync(
            new TrialTensor(new LocalBlocks(blocks)),
            Training.Except(spread.Splits[0].Test, subject.Labels, 2),
            options
        );
        Assert.Equal(spread.Splits[0].Test.Select(local.Decide), spread.Results[0].Values);
        Assert.Equal(
            options.IsTunedByFolds() ? 4 : 0,
            job.Progress.Snapshot()
                .Where(stage => stage.Stage.StartsWith("Tuning", StringComparison.Ordinal))
                .Sum(stage => stage.Total)
        );
    }
}
