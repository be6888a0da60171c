using System.IO.Compression;
using Polyad.Client.Jobs;
using Polyad.Numerics.Kernels;

namespace Polyad.Command.Tests;

/// <summary>
/// Each fixture was written by the release whose formats it names, and is never written again. It holds a study, its
/// finished results folder, and a folder whose run of the study at a higher rank was killed after a checkpoint.
/// </summary>
public class CompatibilityTests
{
    [Theory]
    [InlineData("format-1")]
    public async Task AnEarlierReleasesFoldersOpenAndResume(string fixture)
    {
        using var folder = new ScratchFolder();
        await ZipFile.ExtractToDirectoryAsync(
            Path.Combine(Prerequisite.Repository, "tests/Command.Tests/Fixtures", fixture + ".zip"),
            folder.Root,
            TestContext.Current.CancellationToken
        );
        var finished = TensorStudy.Fingerprint(folder["finished"]);
        Directory.Delete(folder["finished/factors"], recursive: true);
        Assert.Equal(0, await SweepsToFinishAsync("finished"));
        Assert.Equal(finished, TensorStudy.Fingerprint(folder["finished"]));

        var sweeps = await SweepsToFinishAsync("unfinished", "model.rank=24", "model.max_iterations=6000");
        var summary = TensorStudy.Summary(folder["unfinished"]);
        Assert.InRange(sweeps, 1, (int)summary["iterations"]! - 1);
        Assert.InRange((double)summary["fit"]!, (double)TensorStudy.Summary(folder["finished"])["fit"]!, 1);

        // In this process, so that the sweeps can be counted.
        async Task<long> SweepsToFinishAsync(string results, params string[] overrides)
        {
            var before = WorkMeter.Sweeps;
            var study = PreparedStudy.Load(folder["study.toml"], overrides);
            await new StudyRunner(
                study,
                folder[results],
                overwrite: false,
                TestContext.Current.CancellationToken
            ).RunEmbeddedAsync(1);
            return WorkMeter.Sweeps - before;
        }
    }
}
