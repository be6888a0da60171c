using MathNet.Numerics.Statistics;
using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using static Polyad.Analyses.Tests.Cohort.CohortRuns;
using Correlation = Polyad.Numerics.Statistics.Correlation;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class CohortStabilityTests
{
    [Fact]
    public async Task APlantedResponseIsAClusterOfInterestInNearlyEveryRun()
    {
        var run = await SimulateAsync(
            "simulate.subjects=3",
            "simulate.frames=250",
            "simulate.features=2",
            "simulate.response=0.7",
            "stimulus.surrogates=99",
            "stability.runs=100"
        );
        Assert.InRange(run.Number("response.occurrences"), 95, 100);
        Assert.InRange(run.Number("stability.clusters.0.occurrences"), 95, 100);
        Assert.Equal(100, run.Csv("tables/runs.csv").Length);
        Assert.Equal(run.Csv("tables/runs.csv").Max(row => row.Number("fit")), run.Number("fit"), 1e-4);
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task WithoutAStimulusEveryClusterIsFollowed()
    {
        var run = await SimulateAsync("stability.runs=5", "model.starts=3");
        Assert.Equal([5, 5, 5], run.Numbers("stability.clusters", "occurrences"));
        Assert.All([.. run.Numbers("stability.similarity"), .. run.Numbers("stability.split_half")], value =>
            Assert.InRange(value, 0.95, 1)
        );
        Assert.False(
            (await SimulateAsync("stability.runs=2", "stability.splits=0")).At("stability.split_half").ValueKind
                == System.Text.Json.JsonValueKind.Array
        );
    }

    [Fact]
    public async Task HalvesDisagreeWhenNothingIsTrulyShared()
    {
        var run = await SimulateAsync(
            "simulate.shared=0",
            "simulate.background=0.1",
            "simulate.channels=32",
            "simulate.frequencies=30",
            "stability.runs=2",
            "stability.splits=2"
        );
        Assert.InRange(run.Numbers("stability.split_half").Average(), 0, 0.5);
        Assert.Contains("and 0 in separate halves", run.Findings());
    }

    [Fact]
    public async Task TheFindingSaysHowManyComponentsTheHalvesWereComparedOn() =>
        Assert.Matches(
            @"Of 3 shared components, .* and \d of the 2 shared on both axes in separate halves",
            (await SimulateAsync("model.shared=[3, 2]", "stability.runs=2", "stability.splits=1")).Findings()
        );

    [Fact]
    public void AlikeMapsFormOneClusterThatIsOfInterestWithMoreThanHalfTheSubjects()
    {
        var random = new SeededRandom(1);
        var maps = Matrix.Create(30, 6, (channel, map) =>
            (channel / 10 == map % 2 ? 1 : 0) + 0.02 * random.NextDouble()
        );
        var clusters = MapClusters
            .Of(maps, 4, (subject, component) => component == 2 * subject || (component == 1 && subject < 2))
            .Clusters;
        Assert.Equal(
            [
                [0, 2, 4],
                [1, 3, 5],
            ],
            clusters.Select(cluster => cluster.Components)
        );
        Assert.Equal(
            [
                [0, 1, 2],
                [0, 1],
            ],
            clusters.Select(cluster => cluster.Subjects)
        );
        Assert.Equal([true, false], clusters.Select(cluster => cluster.OfInterest));
    }

    [Fact]
    public void TheSpectrogramAndBandCountsTakeInOnlyWhatFollowsTheStimulus()
    {
        var subject = new SubjectModel(
            new Matrix(2, 2),
            Matrix.FromColumns([
                [1, 0],
                [0, 1],
            ]),
            Matrix.FromColumns([
                [1, 2],
                [3, 4],
            ]),
            [0, 0]
        );
        var test = new SurrogateTest(new Matrix(2, 1, [0.1, -0.9]), new Matrix(2, 1, [0.5, 0.5]), new Matrix(2, 1));
        var cluster = new MapCluster([0, 1], [], 1, 0, [0], true);
        var model = new CohortModel(new(2, 2), [subject]);
        var tested = Activity([test]);
        var all = Activity(null);
        Assert.Equal([0, 0, 3, 4], tested.Spectrogram.Values);
        Assert.Equal([0, 0, 1, 0, 0], tested.BandCounts);
        Assert.Equal([1, 2, 3, 4], all.Spectrogram.Values);
        Assert.Equal([0, 1, 1, 0, 0], all.BandCounts);

        ClusterActivity Activity(SurrogateTest[]? tests) =>
            ClusterActivity.Of(
                cluster,
                model,
                new RunFindings(tests is null ? null : new(tests, null!, []), new([], [], [])),
                [2],
                [7.8, 8]
            );
    }

    [Fact]
    public void CorrelationsBetweenRunsEqualThoseOfEveryPair()
    {
        var random = new SeededRandom(2);
        var recurring = new RecurringClusters();
        MapCluster Noisy(int place) =>
            new(
                [0],
                [
                    .. Enumerable
                        .Range(0, 20)
                        .Select(channel => (channel / 5 == place ? 1 : 0) + 0.5 * random.NextDouble()),
                ],
                1,
                0,
                [],
                true
            );
        MapCluster[][] runs =
        [
            .. Enumerable.Range(0, 7).Select(run => run % 2 == 0 ? new[] { Noisy(0) } : [Noisy(2), Noisy(0)]),
        ];
        foreach (var (run, clusters) in runs.Index())
        {
            recurring.Add(run, [.. clusters.Index()], _ => new ClusterActivity(new Matrix(1, 1, [run]), [1]));
        }

        var found = recurring.Finish(run => runs[run]);
        var r = Matrix.Create(7, 7, (first, second) => Correlation.Pearson(runs[first][^1].Map, runs[second][^1].Map));
        double[] pairs = [.. r.Values.Where((_, index) => index / 7 != index % 7)];
        Assert.Equal([7, 3], found.Select(cluster => cluster.Occurrences.Length));
        Assert.Equal(pairs.Mean(), found[0].BetweenMean, 1e-12);
        Assert.Equal(pairs.PopulationStandardDeviation(), found[0].BetweenSd, 1e-9);
        Assert.Equal(pairs[..6].Mean(), found[0].Occurrences[0].Between, 1e-12);
        Assert.Equal((3, 7), (found[0].Activity.Spectrogram[0, 0], found[0].Activity.BandCounts[0]));
    }
}
