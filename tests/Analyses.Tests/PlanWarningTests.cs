using Polyad.Analyses.Catalog;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Analyses.Tests;

public sealed class PlanWarningTests
{
    private const string Common =
        "input.files = 'x.edf'\ntransform = { method = 'stft', band = [4, 13], window = 1, resolution = 1 }\n";

    [Theory]
    [InlineData("cohort", "model = { rank = 1, shared = 1 }", "2 frames of 40")]
    [InlineData("networks", "model.rank = 1", "2 frames of 40")]
    [InlineData("decompose", "model.rank = 1", "2 frames of 40")]
    [InlineData(
        "decode",
        "model = { method = 'pca', rank = 1 }\nepochs = { events = ['a', 'b'], window = [0, 2], standardize = true }",
        "1 trial of 18"
    )]
    public async Task WhatIsLeftOutIsSaidByTheCheckAndByASweepAndOnceByARun(
        string analysis,
        string settings,
        string leftOut
    )
    {
        using var folder = new InputFolder();
        var signals = InputFolder.Noise(3, 40 * InputFolder.Rate);
        signals[0, 2050] = 900;
        var cues = Enumerable.Range(1, 18).Select(trial => new RecordedEvent(2 * trial, 0, trial % 2 == 0 ? "a" : "b"));
        folder.Edf("x.edf", "C3 Cz C4", signals, InputFolder.Rate, [.. cues, new(10.5, 1, "bad")]);
        var study = $"analysis = '{analysis}'\n{Common}{settings}";

        var planned = Assert.Single(
            AnalysisCatalog.Parse(study, "study.toml", []).Plan(new DiskFiles(folder.Root)).Warnings
        );
        Assert.Contains($"left out {leftOut}", planned);
        Assert.Contains(planned, (await StudyRun.OfAsync(study, folder.Root, "sweep.seed=[1]")).Result.Warnings);

        // Rejection by amplitude raises the count, and the report must not give both.
        var warnings = (await StudyRun.OfAsync(study, folder.Root, "preprocess.reject=500")).Result.Warnings;
        Assert.Contains("1 above preprocess.reject", Assert.Single(warnings, warning => warning.Contains("left out")));
    }
}
