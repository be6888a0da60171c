using System.Text;
using System.Text.RegularExpressions;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Tests.Results;

/// <summary>What becomes of the text inside a recording: its events' names, and who was recorded.</summary>
public sealed class RecordedTextTests : IDisposable
{
    private const string Labels = """['<script>', '=1+1', '../x', 'a,"b"']""";
    private const string Common =
        "input.files = '{subject}.edf'\ntransform = { method = 'stft', window = 1, step = 0.5, band = [4, 8], resolution = 1 }\n";
    private const string Cohort =
        $"analysis = 'cohort'\n{Common}model = {{ rank = 2, shared = 1 }}\nstimulus.events = {Labels}\noutput.tensors = true";
    private const string Decode =
        $"analysis = 'decode'\n{Common}model.rank = 1\nvalidation.folds = 2\nepochs = {{ window = [0, 2], events = {Labels} }}";

    private static readonly string[] Names = ["<script>", "=1+1", "../x", "a,\"b\""];

    private readonly InputFolder folder = new();

    public RecordedTextTests()
    {
        RecordedEvent[] events =
        [
            .. Enumerable
                .Range(0, 32)
                .Select(trial => new RecordedEvent(1 + 2 * trial, 1, Names[trial % Names.Length])),
        ];
        folder.Edf("a.edf", "Fz Cz Pz Oz", InputFolder.Noise(4, 68 * InputFolder.Rate), InputFolder.Rate, events);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Cohort)]
    [InlineData(Decode)]
    public async Task AnEventsNameStaysText(string study)
    {
        var run = await StudyRun.OfAsync(study, folder.Root);
        Assert.Equal(1, Regex.Count(run.Text("report.html"), "<script>"));
        Assert.All(run.Paths, path => Assert.Matches(@"^([\w-]+/)*[\w-]+\.\w+$", path));
        HashSet<string> cells =
        [
            .. run
                .Paths.Where(path => path.EndsWith(".csv", StringComparison.Ordinal))
                .SelectMany(run.Csv)
                .SelectMany(row => row.Keys.Concat(row.Values)),
        ];
        Assert.Superset(new HashSet<string> { "<script>", "'=1+1", "../x", "a,\"b\"" }, cells);
        Assert.DoesNotContain(cells, cell => cell.StartsWith('='));
    }

    [Theory]
    [InlineData(Cohort)]
    [InlineData(Decode)]
    public async Task NoFileDependsOnWhoWasRecorded(string study)
    {
        var anonymous = await StudyRun.OfAsync(study, folder.Root);
        using (var file = File.OpenWrite(Path.Combine(folder.Root, "a.edf")))
        {
            file.Position = 8;
            file.Write(
                Encoding.ASCII.GetBytes(
                    "PATIENT-CODE F 02-MAY-1951 Patient_Name".PadRight(80)
                        + "Startdate 04-MAR-2002 WARD-CODE Technician X".PadRight(80)
                        + "04.03.0210.11.12"
                )
            );
        }

        var named = await StudyRun.OfAsync(study, folder.Root);
        Assert.Equal(anonymous.Paths, named.Paths);
        Assert.All(named.Paths.Where(path => path != "summary.json"), path =>
            Assert.Equal(anonymous.Bytes(path), named.Bytes(path))
        );
        Assert.Equal(Stable(anonymous), Stable(named));

        static IEnumerable<string> Stable(StudyRun run) =>
            run
                .Summary.EnumerateObject()
                .Where(field => field.Name != "seconds")
                .Select(field => Regex.Replace(field.ToString(), "[0-9a-f]{64}", ""));
    }
}
