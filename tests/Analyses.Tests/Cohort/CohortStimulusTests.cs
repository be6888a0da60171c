using System.Text;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using static System.FormattableString;
using static Polyad.Analyses.Tests.Cohort.CohortRuns;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class CohortStimulusTests : IDisposable
{
    private const int Frames = 120;

    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, double[]> drives = [];

    /// <summary>Three subjects at one frame a second, each with one component that goes on and off at random.</summary>
    public CohortStimulusTests()
    {
        var random = new SeededRandom(1);
        foreach (var name in new[] { "a", "b", "c" })
        {
            var drive = drives[name] = [.. Enumerable.Range(0, Frames).Select(_ => (double)random.Next(2))];
            WriteArray(folder, name, [5, 4, Frames], (i, j, k) =>
                (i + 1) * (j + 1) * (1 + drive[k]) + random.NextDouble()
            );
            folder.Write($"{name}.csv", Table(drive, name == "b" ? "time,other,drive" : "time,drive,other"));
        }
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task AboutOneSubjectInTwentyFollowsFeaturesThatDriveNothing()
    {
        string[] cohort =
        [
            "simulate.subjects=600",
            "simulate.channels=6",
            "simulate.frequencies=5",
            "simulate.frames=200",
            "simulate.features=5",
            "model.max_iterations=15",
            "stimulus.surrogates=199",
        ];
        var run = await SimulateAsync(cohort);
        Assert.InRange(run.At("stimulus.significant_subjects").GetArrayLength() / 600.0, 0.025, 0.08);
        Assert.DoesNotContain(run.At("clusters").EnumerateArray(), cluster =>
            cluster.GetProperty("of_interest").GetBoolean()
        );
        Assert.Contains("none is of interest", run.Findings());
        Assert.Equal(
            run.At("stimulus.significant_subjects").GetArrayLength(),
            run.Csv("tables/plot-r-by-threshold.csv").Count(point => point.Number("|r|") > point.Number("Threshold"))
        );
        Assert.InRange(run.Bytes("report.html").Length, 1, 20_000_000);
    }

    [Fact]
    public async Task CorrectionAlphaAndSurrogatesMoveTheThresholds()
    {
        var corrected = await ThresholdsAsync();
        var uncorrected = await ThresholdsAsync("stimulus.correction=\"none\"");
        Assert.All(uncorrected.Zip(corrected), pair => Assert.True(pair.First <= pair.Second));
        Assert.True(uncorrected.Average() < corrected.Average());
        Assert.True((await ThresholdsAsync("stimulus.alpha=0.002"))[0] > corrected[0]);

        Assert.InRange(Math.Abs((await ThresholdsAsync("stimulus.surrogates=300"))[0] - corrected[0]), 1e-9, 0.05);
        Assert.Contains(
            "chance alone would pass about",
            (await SimulateAsync("simulate.features=9", "stimulus.correction=\"none\"")).Findings()
        );

        static async Task<double[]> ThresholdsAsync(params string[] settings) =>
            [
                .. (await SimulateAsync(["simulate.features=2", "simulate.frames=1100", .. settings]))
                    .Csv("tables/correlations.csv")
                    .Where(row => row["subject"] == "S01")
                    .Select(row => row.Number("threshold")),
            ];
    }

    [Fact]
    public async Task EachSubjectIsTestedAgainstItsOwnTable()
    {
        var run = await RunAsync("stimulus.file=\"{subject}.csv\"");
        Assert.All(run.Csv("tables/correlations.csv").Where(row => row["feature"] == "drive"), row =>
        {
            var course = run.Npy($"factors/{row["subject"]}/time.npy").Column(0);
            Assert.Equal(
                MathNet.Numerics.Statistics.Correlation.Pearson(course, drives[row["subject"]]),
                row.Number("r"),
                1e-9
            );
            Assert.True(row.Is("significant"));
        });
        Assert.True(run.At("clusters.0.of_interest").GetBoolean());
        Assert.Contains("in 3 of 3 subjects (drive in 3 subjects", run.Findings());
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task OneSubjectInThreeIsNoClusterOfInterestAndNoEvidenceForTheGroup()
    {
        var run = await RunAsync("stimulus.file=\"a.csv\"", "stimulus.alpha=0.02");
        Assert.Equal(
            "[\"a\"]",
            string.Concat(run.At("clusters.0.subjects").GetRawText().Where(letter => !char.IsWhiteSpace(letter)))
        );
        Assert.False(run.At("clusters.0.of_interest").GetBoolean());
        var count = run.At("findings")
            .EnumerateArray()
            .Single(finding =>
                finding.GetProperty("text").GetString()!.StartsWith("In 1 of 3", StringComparison.Ordinal)
            );
        Assert.EndsWith("so this is no evidence of a response in the group.", count.GetProperty("text").GetString());
        Assert.InRange(count.GetProperty("p_value").GetDouble(), 1 - Math.Pow(0.98, 3) - 1e-9, 1);
    }

    [Fact]
    public async Task AnOnsetShiftsTheTableAndUncoveredFramesAreLeftOut()
    {
        folder.Write("late.csv", Table(drives["a"][20..], "time,drive,other"));
        var shifted = await RunAsync("stimulus.file=\"late.csv\"", "stimulus.onset=20");
        var unshifted = await RunAsync("stimulus.file=\"late.csv\"");
        Assert.True(
            shifted.Csv("tables/correlations.csv")[0].Number("r") > 0.99
                && unshifted.Csv("tables/correlations.csv")[0].Number("r") < 0.4
        );
        Assert.Contains("a (100 of 120)", shifted.Warnings());
    }

    [Fact]
    public async Task EventsBecomeFeatures()
    {
        foreach (var (name, drive) in drives)
        {
            folder.Write(
                $"{name}.tsv",
                "onset\tduration\tlabel\n"
                    + string.Concat(
                        Enumerable
                            .Range(1, Frames - 1)
                            .Select(frame =>
                                Invariant(
                                    $"{frame - 0.5}\t1\t{(drive[frame] > 0 ? "on" : "off")}\n{frame}\t0\t{(frame % 2 == 0 ? "tick" : "tock")}\n"
                                )
                            )
                    )
            );
        }

        var run = await RunAsync("input.events=\"{subject}.tsv\"", "stimulus.events=[\"ON\", \"tick\"]");
        Assert.All(run.Csv("tables/correlations.csv"), row =>
            Assert.Equal(row["feature"] == "ON", row.Number("r") > 0.95)
        );
        Assert.Contains("tick is nearly periodic", run.Warnings());
        await RefusedAsync("\"tick\" (177)", "input.events=\"{subject}.tsv\"", "stimulus.events=\"onn\"");
    }

    [Fact]
    public async Task AWaveFileGivesTheFiveMusicalFeatures()
    {
        const int Rate = 4000;
        var random = new SeededRandom(2);
        using (var writer = new BinaryWriter(File.Create(folder["sound.wav"])))
        {
            writer.Write([
                .. "RIFF"u8,
                .. BitConverter.GetBytes(36 + 2 * Rate * 40),
                .. "WAVEfmt "u8,
                16,
                0,
                0,
                0,
                1,
                0,
                1,
                0,
            ]);
            writer.Write([
                .. BitConverter.GetBytes(Rate),
                .. BitConverter.GetBytes(2 * Rate),
                2,
                0,
                16,
                0,
                .. "data"u8,
                .. BitConverter.GetBytes(2 * Rate * 40),
            ]);
            for (var sample = 0; sample < Rate * 40; sample++)
            {
                var chord = new[] { 261.6, 329.6, 392 }.Sum(note => Math.Sin(2 * Math.PI * note * sample / Rate));
                writer.Write((short)(3000 * (sample < Rate * 20 ? chord : random.NextNormal())));
            }
        }

        var run = await RunAsync("stimulus.audio=\"sound.wav\"", "stimulus.onset=10");
        Assert.Equal(
            ["fluctuation_centroid", "fluctuation_entropy", "key_clarity", "mode", "pulse_clarity"],
            run.At("stimulus.features").EnumerateArray().Select(name => name.GetString())
        );
        var clarity = run.Csv("tables/features.csv")
            .Where(row => (row["subject"], row["feature"]) == ("a", "key_clarity"))
            .ToLookup(row => row.Number("frame") < 30, row => row.Number("value"));
        Assert.Equal((19, 19), (clarity[true].Count(), clarity[false].Count()));
        Assert.True(clarity[true].Average() > clarity[false].Average() + 0.2);
    }

    [Fact]
    public void AFrameAveragesUnevenSamplesAndOverlappingEvents()
    {
        var clock = new FrameClock([2, 2], [0, 1], 2);
        Assert.Equal(
            [(0.25 * 10 + 1.25 * 20 + 0.5 * 40) / 2],
            clock.Mean(
                0,
                new StimulusTable(
                    [0, 1, 1.5, 3.5],
                    ["x"],
                    [
                        [0, 10, 20, 40],
                    ]
                ),
                0,
                2
            )
        );
        RecordedEvent[] events = [new(0, 1.5, "x"), new(2.5, 0, "x"), new(3, 0, "x"), new(1, 2, "y")];
        Assert.Equal(1.25, clock.EventsIn(0, events, "x"));
        Assert.Equal([2, 4], clock.EndToEnd());
    }

    [Fact]
    public async Task AStimulusThatCannotBeLinedUpIsRefused()
    {
        folder.Write("odd/a.csv", Table(drives["a"], "time,drive,other"));
        await RefusedAsync("matches 0 files for b", "stimulus.file=\"odd/{subject}.csv\"");
        folder.Write("odd/b.csv", Table(drives["b"], "time,drive,third"));
        folder.Write("odd/c.csv", Table(drives["c"], "time,drive,other"));
        await RefusedAsync("odd/b.csv has the features drive and third", "stimulus.file=\"odd/{subject}.csv\"");
        await RefusedAsync("covers 0 frames of a", "stimulus.file=\"a.csv\"", "stimulus.onset=500");
        await RefusedAsync("Set input.rate", "stimulus.file=\"a.csv\"", "input.rate=");
        await RefusedAsync("exactly one of", "stimulus.file=\"a.csv\"", "stimulus.events=\"x\"");
        await RefusedAsync("exactly one of", "stimulus.alpha=0.1");
    }

    private static string Table(double[] drive, string header)
    {
        var text = new StringBuilder(header + "\n");
        var random = new SeededRandom(5);
        foreach (var (time, value) in drive.Index())
        {
            var other = random.Next(100);
            text.Append(
                header.EndsWith("drive", StringComparison.Ordinal)
                    ? Invariant($"{time},{other},{value}\n")
                    : Invariant($"{time},{value},{other}\n")
            );
        }

        return text.ToString();
    }

    private Task<StudyRun> RunAsync(params string[] settings) =>
        StudyRun.OfAsync(Arrays, folder.Root, ["model.rank=1", "input.rate=1", .. settings]);

    private async Task RefusedAsync(string message, params string[] settings) =>
        Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(() => RunAsync(settings))).Message);
}
