using Polyad.Analyses.Catalog;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Formats.Sources;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

public sealed class ResolvedModelTests
{
    private const string Trials = "[input]\nfiles = 'trials.npy'\nrate = 50\n";
    private const string Networks = "[input]\nfiles = 'networks.npy'\naxes = ['edge', 'time']\n";

    [Theory]
    [InlineData(
        "seizures",
        Trials + "axes = ['seizure', 'channel', 'time']\n[transform]\nmethod = 'morlet'\nband = [8, 9]\nwindow = 1",
        "step = 1;fwhm = 2;rank = 4;sparsity = [1, 1];starts = 16;max_iterations = 30"
    )]
    [InlineData("seizures", Networks + "[model]\nmethod = 'mean'", "clusters = 5")]
    [InlineData("seizures", "[simulate]\noracle = 2\n[model]\nmethod = 'svd'", "clusters = 4")]
    [InlineData(
        "states",
        Trials + "axes = ['trial', 'channel', 'time']",
        "band = [4, 8];subject_rank = 1;time_scale = 2.5"
    )]
    [InlineData("states", Networks, "time_scale = 50")]
    [InlineData("decode", "[simulate]\ntrials = 20\n[model]\nmethod = 'n-pls'", "starts = 1;folds = 5;repeats = 1")]
    [InlineData(
        "decode",
        "[simulate]\ntrials = 20\n[model]\nmethod = 'svm'\n[validation]\nholdout = 0.2",
        "repeats = 10"
    )]
    [InlineData(
        "cohort",
        "simulate = { subjects = 4, channels = 4, frequencies = 3, frames = 9, rank = 1, shared = 1 }\n"
            + "model = { rank = 1, shared = 1 }\nstability.runs = 2",
        "splits = 3"
    )]
    [InlineData(
        "networks",
        "[simulate]\nnetworks = 1\nchannels = 10",
        "rank = 1;method = \"morlet\";band = [1, 100];step = 0.005"
    )]
    public async Task DefaultsAreSpeltOutAndGiveTheSameArrays(string analysis, string tables, string expected)
    {
        using var folder = new InputFolder();
        folder.Npy(
            "trials.npy",
            [3, 4, 300],
            [.. InputFolder.Noise(12, 300).Values.Select((noise, index) => noise + 30 * Math.Sin(index))]
        );
        folder.Npy("networks.npy", [15, 40], InputFolder.Noise(15, 40).Values);
        var given = $"analysis = '{analysis}'\n{tables}\n";
        var files = new DiskFiles(folder.Root);
        var resolved = AnalysisCatalog.Parse(given, "study.toml", []).Resolved(files).ToToml();
        Assert.All(expected.Split(';'), line => Assert.Contains($"\n{line}\n", resolved));

        var first = await StudyRun.OfAsync(given, folder.Root);
        var second = await StudyRun.OfAsync(resolved, folder.Root);
        string[] arrays = [.. first.Paths.Where(path => path.EndsWith(".npy", StringComparison.Ordinal))];
        Assert.NotEmpty(arrays);
        Assert.All(arrays, path => Assert.Equal(first.Bytes(path), second.Bytes(path)));
    }
}
