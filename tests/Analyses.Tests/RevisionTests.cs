using System.Reflection;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests;

public sealed class RevisionTests : IDisposable
{
    private static readonly Revisions Today = StudyWorkflows.Instance.Revisions;

    private readonly ScratchFolder folder = new();

    public RevisionTests() => Fixture.Unpack("format-1-analyses", folder);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cohort", "stretch-power cp-fit")]
    [InlineData("networks", "stretch-power")]
    [InlineData("decode", "trial-power")]
    [InlineData("seizures", "window-locking seizures/stack-seizures seizures/fit-seizures")]
    [InlineData("states", "trial-locking states/project-channels")]
    [InlineData("decompose", "read-array-block cp-fit")]
    public async Task WorkThatFormatOneStoredIsFoundAgain(string study, string kinds)
    {
        var (asked, done) = await RunAsync(study, Today);
        Assert.Subset(asked.Except(done).ToHashSet(), kinds.Split(' ').ToHashSet());
    }

    [Fact]
    public async Task RaisingARevisionRepeatsThatWorkAndWhatItsNewResultFeeds()
    {
        await RunAsync("cohort", Today);
        Assert.Empty((await RunAsync("cohort", Today)).Done);
        Assert.Equal(["cohort/examine-run"], (await RunAsync("cohort", Today.Raising("cohort/examine-run"))).Done);

        // A corrected fit gives another solution, which is examined anew. The tensors under it stay.
        var corrected = await RunAsync("cohort", Today.Raising("cp-fit"), Correct);
        Assert.Contains("cp-fit", corrected.Done);
        Assert.Contains("cohort/examine-run", corrected.Done);
        Assert.DoesNotContain("stretch-power", corrected.Done);

        static Work Correct(Work work) =>
            work is Framework.CpFit fit ? fit with { Problem = fit.Problem with { MaxIterations = 2 } } : work;
    }

    [Fact]
    public async Task ASweepsCellsAreRepeatedOnlyWhenTheyRestOnRevisedWork()
    {
        folder.Write("sweep.toml", File.ReadAllText(folder["sweep.toml"]).Replace("[1, 2]", "[3, 4]"));
        Assert.NotEmpty((await RunAsync("sweep", Today)).Done);
        Assert.Empty((await RunAsync("sweep", Today.Raising("stretch-power").Raising("cohort/scores"))).Done);
        Assert.NotEmpty((await RunAsync("sweep", Today.Raising("cp-fit"))).Done);
        Assert.NotEmpty((await RunAsync("sweep", Today.Raising("cp-fit").Raising("decompose/scores"))).Done);
    }

    [Fact]
    public async Task CellsOfFormatOneHoldUntilWorkThatTheyMayRestOnIsRevised()
    {
        var first = Revisions.In([]);
        Assert.Empty((await RunAsync("sweep", first.Raising("cohort/scores"))).Done);
        Assert.NotEmpty((await RunAsync("sweep", first.Raising("cp-fit"))).Done);
    }

    [Fact]
    public void ANameSurvivesAMoveANewOrderAndASettingAtItsDefault()
    {
        Assert.Equal(Today.NameOf(new Before(3, "x")), Today.NameOf(new After("x", 3)));
        Assert.NotEqual(Today.NameOf(new Before(3, "x")), Today.NameOf(new After("x", 3) { Repeats = 0 }));
        Assert.NotEqual(Today.NameOf(new Before(3, "x")), Today.NameOf(new After("x", 3) { Skipped = [0] }));
        Assert.NotEqual(Today.NameOf(new Before(3, "x")), Today.Raising("example").NameOf(new Before(3, "x")));
    }

    [Fact]
    public void EveryTaskHasANameOfItsOwnAndKeepsWhatFormatOneHashed()
    {
        Type[] types =
        [
            .. StudyWorkflows
                .Instance.Assemblies.Append(typeof(Work).Assembly)
                .Append(typeof(Polyad.Studies.Study).Assembly)
                .SelectMany(assembly => assembly.GetTypes()),
        ];
        var names = types
            .Where(type => type.IsSubclassOf(typeof(Work)) && !type.IsAbstract)
            .Select(type => Revisions.KindsOf(type).First())
            .ToArray();
        Assert.Equal(names.Distinct(), names);
        var byKey = types.ToLookup(RecordLayout.KeyOf);
        Assert.All(
            RecordLayout.FormatOne.Where(layout => byKey.Contains(layout.Key) || !layout.Key.Contains('/')),
            layout =>
                Assert.Contains(byKey[layout.Key], type =>
                    layout.Value.Properties.All(name =>
                        type.GetMember(name, BindingFlags.Public | BindingFlags.Instance).Length > 0
                    )
                )
        );
    }

    /// <returns>The kinds of work that the study needed, and those that were not in its store.</returns>
    private async Task<(string[] Asked, string[] Done)> RunAsync(
        string study,
        Revisions revisions,
        Func<Work, Work>? change = null
    )
    {
        var files = new DiskFiles(folder.Root);
        var document = AnalysisCatalog.Parse(File.ReadAllText(folder[study + ".toml"]), study, []);
        document.Plan(files);
        var inputs = StudyRun.InputsOf(files);
        using var shared = new StoreFolder(folder[$"{study}/.polyad/store"]);
        foreach (var input in inputs)
        {
            shared.Lend(StoreKey.OfInput(input.Sha256), new FileInfo(folder[input.Path]));
        }

        using var store = new StoreSession(shared, "1");
        var runner = new ListingRunner(new InlineRunner(store, revisions), change ?? (work => work));
        var job = new Job(runner, store, inputs, new JobProgress());
        await StudyJob.RunAsync(document.Resolved(files), job, inputs);
        return ([.. job.RestsOn.Keys], [.. runner.Done]);
    }

    [Recorded("example")]
    private sealed record Before(int Rank, string Label);

    [Recorded("example")]
    private sealed record After(string Label, int Rank)
    {
        public int Repeats { get; init; } = 7;

        public int[] Skipped { get; init; } = [];

        public int Twice => 2 * Rank;
    }

    private sealed class ListingRunner(IWorkRunner inner, Func<Work, Work> change) : IWorkRunner
    {
        public SortedSet<string> Done { get; } = new(StringComparer.Ordinal);

        public int Capacity => 1;

        public Revisions Revisions => inner.Revisions;

        public Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report)
        {
            Done.Add(Revisions.KindsOf(work.GetType()).First());
            return inner.RunAsync(name, change(work), report);
        }
    }
}
