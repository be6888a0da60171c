using System.Globalization;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Tests.Decompose;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Calibration;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Tests.Networks;

/// <summary>What the template makes of noise, of artefacts and of real recordings.</summary>
public sealed class NetworkEvidenceTests : IDisposable
{
    private const int Rate = 160;
    private const int Seconds = 30;

    private static readonly string Template = $"analysis = 'networks'\n{AnalysisCatalog.Find("networks").Starter}";

    private readonly InputFolder folder = new();
    private readonly SeededRandom random = new(1);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("transform.flatten='auto'")]
    [InlineData("transform.flatten=1", "transform.band=[2, 60]", "model.rank='auto'", "model.max_rank=3")]
    public async Task PinkNoiseHasNoNetworkAndNoMatch(params string[] settings)
    {
        var run = await RunAsync([Pink(), Pink()], settings);
        Assert.All(run.Verdicts("network"), verdict => Assert.False(verdict));
        Assert.Empty(run.Verdicts("match"));
        Assert.StartsWith("No network is supported", run.Result.Findings[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task RestingEegHasNoNetworkNearTheTopOfAnOverflattenedBand()
    {
        PublicEeg.Folder = Prerequisite.SharedData();
        var run = await RunAsync(
            [PublicEeg.Motor(1, 1).Stretch(0, Seconds)],
            "transform.flatten=1",
            "transform.band=[2, 60]",
            "model.rank=3"
        );
        var fast = run.Csv("tables/components.csv").Where(row => Hertz(row) > 40).ToArray();
        Assert.NotEmpty(fast);
        Assert.All(fast, row => Assert.Equal("false", row["supported"], ignoreCase: true));
    }

    [Fact]
    public async Task ARhythmPlantedInRestingEegIsFoundAndItsScrambledCopyDoesNotMatch()
    {
        PublicEeg.Folder = Prerequisite.SharedData();
        Eeg[] people =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(one => NetworksCases.Plant(PublicEeg.Rest(one).Stretch(0, Seconds), [2, 8, 12], random)),
        ];
        int[] order = [.. Enumerable.Range(0, 19)];
        random.Shuffle<int>(order);
        var run = await RunAsync([people[0], people[1].Pick(order) with { Channels = people[0].Channels }]);
        var found = run.Csv("tables/components.csv")
            .Where(row => Math.Abs(Hertz(row) - 20) <= 1 && bool.Parse(row["supported"]));
        Assert.Equal(2, found.DistinctBy(row => row["session"]).Count());
        Assert.DoesNotContain(true, run.Verdicts("match"));
    }

    [Fact]
    public async Task MuscleAndMainsAreFlagged()
    {
        var eeg = Pink();
        for (var sample = 0; sample < Rate * Seconds; sample++)
        {
            var clench = sample / Rate % 4 == 0 ? 40 * random.NextNormal() : 0;
            var hum = 40 * double.SinPi(2 * 50.0 * sample / Rate);
            eeg.Microvolts[0, sample] += clench;
            eeg.Microvolts[1, sample] += clench;
            eeg.Microvolts[6, sample] += hum;
            eeg.Microvolts[7, sample] += hum;
        }

        var run = await RunAsync([eeg], "transform.band=[2, 76]", "model.rank=3");
        var flags = string.Join(' ', run.Csv("tables/components.csv").Select(row => row["flags"]));
        Assert.Contains("muscle", flags, StringComparison.Ordinal);
        Assert.Contains("mains", flags, StringComparison.Ordinal);
        Assert.Equal([false], run.Verdicts("network"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ARhythmAtOneChannelIsAnArtefactOnlyOnTheScalp(bool onScalp)
    {
        var eeg = NetworksCases.Plant(NoiseEeg.White(12, Rate, Seconds, random), [3], random);
        string[] contacts = [.. Enumerable.Range(1, 12).Select(number => FormattableString.Invariant($"LH{number}"))];
        var run = await RunAsync([onScalp ? eeg : eeg with { Channels = contacts }], "model.rank=2");
        var planted = run.Csv("tables/components.csv").First(row => Math.Abs(Hertz(row) - 20) <= 1);
        Assert.Equal(onScalp ? "one-channel" : "", planted["flags"]);
        Assert.Equal(!onScalp, run.Verdicts("network").Contains(true));
    }

    [Fact]
    public async Task TheContactsOfARealSeizureAreNotCalledArtefacts()
    {
        var run = await StudyRun.OfAsync(
            Template,
            Prerequisite.SharedData("seizure-ecog"),
            "input.files='seizure{3,4}.mat'",
            "input.variable='ict_eeg_raw'",
            "input.axes=['time', 'channel']",
            "input.rate=400",
            "model.rank=4"
        );
        Assert.Contains(run.Csv("tables/components.csv"), row =>
            !row["channels"].Contains(' ', StringComparison.Ordinal)
        );
        Assert.DoesNotContain("artefact", run.Text("report.html"), StringComparison.OrdinalIgnoreCase);
    }

    private static double Hertz(Dictionary<string, string> row) =>
        double.Parse(row["peak_frequency"], CultureInfo.InvariantCulture);

    private Eeg Pink() => NoiseEeg.Pink(12, Rate, Seconds, random);

    private Task<StudyRun> RunAsync(Eeg[] sessions, params string[] settings)
    {
        foreach (var (index, eeg) in sessions.Index())
        {
            var names = string.Join(' ', eeg.Channels.Select(name => name.Split(' ')[^1]));
            folder.Edf(FormattableString.Invariant($"recordings/s{index}.edf"), names, eeg.Microvolts, eeg.Rate);
        }

        return StudyRun.OfAsync(Template, folder.Root, settings);
    }
}
