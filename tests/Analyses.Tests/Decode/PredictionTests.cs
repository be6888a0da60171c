using System.Text.Json.Nodes;
using Polyad.Analyses.Decode;
using Polyad.Formats.Arrays;
using Polyad.Formats.Edf;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;
using static Polyad.Analyses.Tests.Decode.DecodeStudies;

namespace Polyad.Analyses.Tests.Decode;

public sealed class PredictionTests
{
    private const string Model = "results/models/trials.json";

    public static TheoryData<string> AllMethods => [.. Methods];

    [Theory]
    [MemberData(nameof(AllMethods))]
    public async Task ASavedModelGivesTheStudysScoresToUnlabelledTrials(string method)
    {
        using var folder = new ScratchFolder();
        var run = await TrainAsync(
            folder,
            $"model.method={method}",
            "epochs.standardize=true",
            "epochs.classes={ even = \"a\", odd = \"b\" }"
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
        var files = new DiskFiles(folder.Root);
        var prediction = await Prediction.OfAsync(Model, ["trials.npy"], [], files);
        using var stored = ArrayFile.Open(files, "results/factors/trials/trial.npy");
        var scores = new Matrix(40, stored.Shape[1], stored.ReadAll());
        Assert.Equal(40, prediction.Trials.Length);
        Assert.All(prediction.Trials, trial =>
            Assert.Equal(prediction.Model.Classifier().Decide(scores.Row(trial.Trial)), trial.Values)
        );
        Assert.True(prediction.Trials.Count(trial => trial.Predicted == (trial.Trial % 2 == 0 ? "even" : "odd")) >= 36);
    }

    [Theory]
    [InlineData("version", "2", "from a newer Polyad")]
    [InlineData("format", "\"other\"", "is not a saved decoder")]
    [InlineData("offsets", "[1]", "damaged")]
    [InlineData("filters", "[null, null, null]", "damaged")]
    [InlineData("channels", "null", "damaged")]
    public async Task ANewerOrDamagedModelIsRefused(string key, string value, string expected)
    {
        using var folder = new ScratchFolder();
        var model = JsonNode.Parse((await TrainAsync(folder, "model.method=n-pls")).Text("models/trials.json"))!;
        model[key] = JsonNode.Parse(value);
        folder.Write(Model, model.ToJsonString());
        Assert.Contains(
            expected,
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    Prediction.OfAsync(Model, ["trials.npy"], [], new DiskFiles(folder.Root))
                )
            ).Message
        );
    }

    [Fact]
    public async Task NewRecordingsAreMatchedByChannelNameAndMayHaveOtherCues()
    {
        using var folder = new ScratchFolder();
        var study = DecodeDemo.Write((path, write) => Save(folder.Write(path, ""), write));
        (await StudyRun.OfAsync(study, folder.Root, "model.method=n-pls", "preprocess.reference=average")).SaveTo(
            folder["results"]
        );
        var (samples, cues) = MovementRecording.Simulate(40, new SeededRandom(1, 2));
        string[] names =
        [
            .. MovementRecording.Channels.Select(channel => channel.Name.ToUpperInvariant()).Reverse(),
            "T9",
        ];
        var shuffled = Matrix.Create(names.Length, samples.Columns, (row, time) =>
            samples[Math.Abs(samples.Rows - 1 - row), time]
        );
        Save(folder["other.edf"], stream =>
            EdfWriter.Write(
                stream,
                names,
                MovementRecording.Rate,
                shuffled,
                cues.Select(cue => cue with { Label = "cue" })
            )
        );
        Save(folder["fewer.edf"], stream =>
            EdfWriter.Write(stream, names[1..], MovementRecording.Rate, shuffled.SliceRows(1, 32), cues)
        );

        var same = await PredictAsync("recordings/later.edf");
        var other = await PredictAsync("other.edf", "epochs.events=cue");
        Assert.True(same.Trials.Count(trial => trial.Label == trial.Predicted) >= 28);
        Assert.Equal(cues.Select(cue => cue.Onset), other.Trials.Select(trial => trial.Onset));
        Assert.Equal(same.Trials.Select(Odds), other.Trials.Select(Odds), (a, b) => Math.Abs(a - b) < 1e-2);
        await RefusedAsync("PO4", "fewer.edf");
        await RefusedAsync("\"cue\" (40)", "other.edf");
        await RefusedAsync("the decoder needs 32 x 14", "recordings/later.edf", "transform.band=[6, 20]");
        await RefusedAsync("frequencies from 8 to 34 Hz", "recordings/later.edf", "transform.band=[8, 34]");
        await RefusedAsync("--set model.rank", "recordings/later.edf", "model.rank=1");

        static double Odds(PredictedTrial trial) => LinearClassifier.LogOdds(trial.Values, 0);

        Task<Prediction> PredictAsync(string path, params string[] overrides) =>
            Prediction.OfAsync("results/models/demo.json", [path], overrides, new DiskFiles(folder.Root));

        async Task RefusedAsync(string expected, string path, params string[] overrides) =>
            Assert.Contains(
                expected,
                (await Assert.ThrowsAsync<InputException>(() => PredictAsync(path, overrides))).Message
            );
    }

    [Fact]
    public async Task AnEarlierDecoderKeepsItsReferenceLeadAndSaysSo()
    {
        const string Saved = "results/models/later.json";
        const string Study = """
            analysis = "decode"
            [input]
            files = "later.edf"
            kinds = { brain = ["A2-A1", "Right AUX"] }
            [preprocess]
            reference = "average"
            [epochs]
            events = ["a", "b"]
            window = [0, 1]
            [transform]
            method = "waveform"
            [model]
            method = "lda"
            """;
        using var folder = new ScratchFolder();
        var random = new SeededRandom(1);
        string[] names = ["Fz", "Cz", "Pz", "A2-A1", "Right AUX"];
        var samples = Matrix.Create(names.Length, 64 * 42, (_, _) => 10 * random.NextNormal());
        var cue = MovementRecording.Simulate(2, random).Item2[0];
        var cues = Alternating(20).Select((label, trial) => cue with { Onset = 2 * trial, Label = label });
        Save(folder["later.edf"], stream => EdfWriter.Write(stream, names, 64, samples, cues));
        (await StudyRun.OfAsync(Study, folder.Root)).SaveTo(folder["results"]);
        var trained = await PredictAsync();
        Assert.DoesNotContain(trained.Warnings, warning => warning.Contains("0.1.0"));

        // As 0.1.0 saved it: both were brain channels without being called so.
        var model = JsonNode.Parse(File.ReadAllText(folder[Saved]))!.AsObject();
        Assert.True(model.Remove("release"));
        var lines = ((string)model["settings"]!).Split('\n');
        model["settings"] = string.Join('\n', lines.Where(line => !line.StartsWith("kinds", StringComparison.Ordinal)));
        folder.Write(Saved, model.ToJsonString());
        var earlier = await PredictAsync();
        Assert.Contains(earlier.Warnings, warning => warning.Contains("took A2-A1 for a brain channel"));
        Assert.Contains(earlier.Warnings, warning => warning.Contains("brain channels: Right AUX."));
        Assert.NotEqual(Values(trained), Values(earlier));
        var restored = await PredictAsync("input.kinds={ brain = [\"Right AUX\"] }");
        Assert.Equal(Values(trained), Values(restored));

        static double[] Values(Prediction prediction) => [.. prediction.Trials.SelectMany(trial => trial.Values)];

        Task<Prediction> PredictAsync(params string[] overrides) =>
            Prediction.OfAsync(Saved, ["later.edf"], overrides, new DiskFiles(folder.Root));
    }

    private static void Save(string path, Action<Stream> write)
    {
        using var stream = File.Create(path);
        write(stream);
    }

    private static async Task<StudyRun> TrainAsync(ScratchFolder folder, params string[] overrides)
    {
        WriteArrays(folder, "trials", Alternating(), unit: 1e-26);
        var run = await StudyRun.OfAsync(Arrays, folder.Root, [.. overrides, "validation.folds=2"]);
        run.SaveTo(folder["results"]);
        return run;
    }
}
