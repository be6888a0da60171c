using Polyad.Analyses.Cohort;
using Polyad.Numerics;
using static Polyad.Analyses.Tests.Cohort.CohortRuns;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class CohortRecordingTests
{
    [Fact]
    public async Task ClosedEyesShareOccipitalAlphaInTensorsThatEqualSciPys()
    {
        var data = Prerequisite.SharedData("eegmmidb");
        var run = await ExampleAsync("eyes-closed.toml", "output.tensors=true");
        Assert.InRange(run.Number("fit"), 0.605, 0.64);
        var shared = run.Csv("tables/components.csv").Where(row => row["subject"] == "S001" && row.Is("shared_map"));
        Assert.InRange(
            shared.Count(row =>
                row["peak_channel"] is ['O' or 'I', ..] or ['P', 'o' or 'O', ..]
                && row.Number("peak_frequency") is >= 8 and <= 13
            ),
            4,
            6
        );
        Assert.Contains("are occipital alpha", run.Result.Findings[0]);

        using var folder = new ScratchFolder();
        run.SaveTo(folder.Root);
        Prerequisite.Python(
            """
            import sys, mne, numpy as np, scipy.signal
            for name in ['S001', 'S002', 'S003', 'S004', 'S005']:
                x = 1e6 * mne.io.read_raw_edf(f'{sys.argv[1]}/{name}/{name}R02.edf', verbose='error').get_data()
                power = scipy.signal.spectrogram(x - x.mean(0), 160, np.hamming(480), noverlap=320, nfft=800)[2][:, 20:66]
                assert np.abs(np.load(f'{sys.argv[2]}/tensors/{name}.npy') / power - 1).max() < 1e-4
            """,
            data,
            folder.Root
        );
    }

    [Fact]
    public async Task TheTaskRunsReportSaysWhatTheTableShows()
    {
        Prerequisite.SharedData("eegmmidb");
        var run = await ExampleAsync(
            "movement.toml",
            "stability.runs=2",
            "stability.splits=0",
            "model.max_iterations=40"
        );
        var rows = run.Csv("tables/correlations.csv");
        Assert.Equal(5 * 10 * 2, rows.Length);
        Assert.All(rows, row =>
            Assert.Equal(Math.Abs(row.Number("r")) > row.Number("threshold"), row.Is("significant"))
        );
        var subjects = rows.Where(row => row.Is("significant")).DistinctBy(row => row["subject"]).Count();
        Assert.Contains(subjects == 0 ? "No time course follows" : $"In {subjects} of 5 subjects", run.Findings());
        Assert.Contains("like blinks or eye movements", run.Findings());
        ReportCheck.LoadsCleanly(run.Text("report.html"));
    }

    [Fact]
    public async Task MdlSaturatesOnRealEegAndSaysSo()
    {
        Prerequisite.SharedData("eegmmidb");
        var run = await ExampleAsync(
            "movement.toml",
            "stability=",
            "model.rank=\"auto\"",
            "model.max_rank=8",
            "model.max_iterations=2"
        );
        Assert.Contains("MDL saturated for S001, S002, S003, S004 and S005", run.Warnings());
        Assert.Equal([8, 8, 8, 8, 8], run.Numbers("subjects", "rank"));
    }

    [Fact]
    public async Task ThePapersRecipeRecoversPlantedRhythmsAndAResponse()
    {
        using var folder = new ScratchFolder();
        var study = Listeners.Write(
            (path, write) =>
            {
                using var stream = File.Create(folder.Write(path, ""));
                write(stream);
            }
        );
        var run = await StudyRun.OfAsync(study, folder.Root);
        Assert.All(run.Csv("tables/recovery.csv"), row => Assert.InRange(row.Number("congruence"), 0.97, 1));
        Assert.Contains(
            "theta at Fz (frontal), is of interest: it follows the stimulus in 6 of 6 subjects (loudness",
            run.Findings()
        );
        Assert.Equal([5], run.Numbers("stability.clusters", "occurrences"));
        Assert.All(run.Numbers("stability.split_half"), agreement => Assert.InRange(agreement, 0.97, 1));
        Assert.Equal(5, run.Csv("tables/plot-fit-histogram.csv").Sum(bin => bin.Number("Runs")));
        Assert.Empty(run.Result.Warnings);
        ReportCheck.HasSoundFigures(run.Text("report.html"));

        folder.Write("planted/maps.csv", "channel,left mu\nCz,1\n");
        Assert.Contains(
            "no row for channel Fz",
            (await Assert.ThrowsAsync<InputException>(() => StudyRun.OfAsync(study, folder.Root))).Message
        );
    }
}
