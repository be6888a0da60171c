using System.Globalization;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Sweeps;

public class EveryAnalysisSweepTests
{
    private static readonly Dictionary<string, string> SmallStudies = new()
    {
        ["cohort"] =
            "simulate = { subjects = 2, channels = 6, frequencies = 5, frames = 12, rank = 3, shared = 1 }\nmodel.shared = 1\nsweep.model.rank = [2, 3]",
        ["networks"] =
            "simulate = { networks = 2, channels = 10, duration = 1 }\nmodel.max_iterations = 3\nsweep.model.method = ['als', 'srscpd']",
        ["decode"] =
            "simulate = { trials = 24, electrodes = 9, frequencies = 4, times = 6 }\nsweep.model.rank = [1, 2]",
        ["seizures"] =
            "simulate.seizures = 2\nmodel = { clusters = 4, starts = 1, rank = 2 }\nsweep.model.method = ['svd', 'hossvd']",
        ["states"] = "simulate = { subjects = 3, channels = 8, lengths = [10, 14, 12] }\nsweep.model.states = [2, 3]",
        ["decompose"] = "input = { files = 'x.npy', axes = ['a', 'b', 'c'] }\nsweep.model.rank = [1, 2]",
    };

    public static TheoryData<string> Analyses => [.. AnalysisCatalog.All.Select(analysis => analysis.Name)];

    [Theory]
    [MemberData(nameof(Analyses))]
    public async Task ACellsScoresAreTheBitsOfItsStudyRunAlone(string analysis)
    {
        using var folder = new ScratchFolder();
        using (var array = File.Create(folder["x.npy"]))
        {
            NpyWriter.Write(array, [4, 5, 6], [.. Enumerable.Range(0, 120).Select(index => Math.Sin(index * index))]);
        }

        var text = $"analysis = '{analysis}'\nsweep.seed = [1, 2]\n{SmallStudies[analysis]}";
        var rows = (await StudyRun.OfAsync(text, folder.Root)).Csv("tables/sweep.csv");
        Assert.All(rows, row => Assert.Equal("", row["cause"]));

        // The last cell is the one that could have been changed by what the others left behind.
        var alone = AnalysisCatalog.Parse(text, "study.toml", ["sweep.cell=3"]);
        var files = new DiskFiles(folder.Root);
        alone.Plan(files);
        var scores = (await alone.Analysis.ScoreAsync(alone.Study, TestJobs.Create(files)));
        Assert.NotEmpty(scores);
        Assert.All(scores, score =>
            Assert.Equal(
                score.Value,
                rows[3][score.Key] is { Length: > 0 } cell
                    ? double.Parse(cell, CultureInfo.InvariantCulture)
                    : double.NaN
            )
        );
    }
}
