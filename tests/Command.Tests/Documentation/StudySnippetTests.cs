using System.Globalization;
using Polyad.Client.Jobs;
using Polyad.Formats.Arrays;

namespace Polyad.Command.Tests.Documentation;

/// <summary>
/// Every study in the manual and every template passes what <c>polyad check</c> does, among files of the names it
/// gives.
/// </summary>
public sealed class StudySnippetTests : IDisposable
{
    private const string Analysis = "analysis = 'cohort'\n";
    private const string Input = "[input]\nfiles = 'recordings/{subject}.edf'\n";

    private readonly ScratchFolder folder = new();

    public StudySnippetTests()
    {
        var recordings = Prerequisite.SharedData("eegmmidb");
        Directory.CreateSymbolicLink(folder["eegmmidb"], recordings);
        Directory.CreateSymbolicLink(folder["eegmat"], Prerequisite.SharedData("eegmat"));
        foreach (var subject in new[] { "S001", "S002" })
        {
            foreach (var path in new[] { folder[$"recordings/{subject}.edf"], folder[$"data/{subject}/rest.edf"] })
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.Copy(Path.Combine(recordings, "S001", "S001R03.edf"), path);
            }
        }

        var rows = Enumerable
            .Range(0, 130)
            .Select(time => string.Create(CultureInfo.InvariantCulture, $"{time},{Math.Sin(time * time)}\n"));
        folder.Write("stimulus.csv", "time,loudness\n" + string.Concat(rows));
        foreach (var name in new[] { "responses.npy", "tensor.npy" })
        {
            using var array = File.Create(folder[name]);
            NpyWriter.Write(array, [4, 5, 6, 3], [.. Enumerable.Range(0, 360).Select(index => (double)index)]);
        }
    }

    public static TheoryData<string> PagesWithStudies =>
        [.. ManualPage.Names.Where(name => new ManualPage(name).Code("toml").Any())];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(PagesWithStudies))]
    public void EverySnippetPassesTheCheck(string page) => Assert.All(new ManualPage(page).Code("toml"), snippet =>
        {
            var plan = Check(snippet).Plan;
            Assert.NotEmpty(plan.Tasks);
            Assert.DoesNotContain(plan.Warnings, warning => warning.Contains("will fail", StringComparison.Ordinal));
        });

    [Theory]
    [InlineData("cohort")]
    [InlineData("networks")]
    [InlineData("decode")]
    [InlineData("seizures")]
    [InlineData("states", "epochs.events=T1")]
    [InlineData("decompose")]
    public void ATemplatePassesTheCheck(string analysis, params string[] overrides) =>
        Assert.NotEmpty(Check(PolyadProcess.Run("init", analysis).Succeeded().Output, overrides).Plan.Tasks);

    [Fact]
    public void TheSweepsPageCanTakeOneCellFixAKeyAndDropItsSweep()
    {
        var grid = new ManualPage("docs/sweeps.md").Code("toml").First();
        Assert.Null(Check(grid, "sweep.cell=17").Document.Sweep);
        Assert.Equal(2 * 20, Check(grid, "model.rank=6").Document.Sweep!.Count);
        Assert.Null(Check(grid, "sweep=").Document.Sweep);
    }

    // A snippet that shows only some tables is part of a cohort study.
    private PreparedStudy Check(string snippet, params string[] overrides)
    {
        string UnlessGiven(string start, string lines) =>
            snippet.Contains(start, StringComparison.Ordinal) ? "" : lines;
        var study = UnlessGiven("analysis =", Analysis) + snippet + UnlessGiven("[input]", Input);
        if (study.Contains("recordings/{subject}_{condition}", StringComparison.Ordinal))
        {
            WriteDesign();
        }

        return PreparedStudy.Load(folder.Write("study.toml", study), overrides);
    }

    private void WriteDesign()
    {
        folder.Write("participants.csv", "subject,group,age\na,patient,30\nb,patient,45\nc,control,50\nd,control,31\n");
        foreach (var subject in "abcd")
        {
            File.Copy(folder["recordings/S001.edf"], folder[$"recordings/{subject}_rest.edf"], overwrite: true);
            File.Copy(folder["recordings/S001.edf"], folder[$"recordings/{subject}_task.edf"], overwrite: true);
        }
    }
}
