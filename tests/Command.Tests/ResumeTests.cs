namespace Polyad.Command.Tests;

/// <summary>Whatever happens to a run, the same command again ends with the same bits.</summary>
public sealed class ResumeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThreadsKillsAndInterruptionsChangeNoBit()
    {
        var study = TensorStudy.Write(folder, sweeps: 30000);
        string[] command = ["run", study, "--out", folder["broken"], "--threads", "1"];
        var checkpoint = "";
        foreach (var signal in new[] { "KILL", "INT" })
        {
            using var polyad = new PolyadProcess(
                command,
                launcher: OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : null
            );
            var earlier = checkpoint;
            PolyadProcess.WaitUntil(
                () => polyad.HasExited || (checkpoint = Checkpoint(folder["broken"]) ?? earlier) != earlier,
                "a checkpoint is committed"
            );
            Assert.Empty(Sockets(polyad.Id));
            PolyadProcess.Run(command).Refused("in use by another polyad process");
            polyad.Send(signal);
            Assert.Equal(signal == "INT" ? 130 : 137, polyad.Wait().Status);
        }

        var resumed = PolyadProcess.Run(command).Succeeded();
        PolyadProcess.Run("run", study, "--out", folder["whole"], "--threads", "2").Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["whole"]), TensorStudy.Fingerprint(folder["broken"]));
        Assert.DoesNotContain('\u001b', resumed.Error);
    }

    [Fact]
    public void DamageAnywhereInTheStoreIsMadeGood()
    {
        var study = TensorStudy.Write(folder, sweeps: 20);
        PolyadProcess.Run("run", study).Succeeded();
        var expected = TensorStudy.Fingerprint(folder["results"]);
        foreach (var pattern in new[] { "o*", "r*", "state.db" })
        {
            foreach (var file in Directory.GetFiles(folder["results/.polyad"], pattern, SearchOption.AllDirectories))
            {
                var bytes = File.ReadAllBytes(file);
                bytes.AsSpan(pattern == "state.db" ? 0 : bytes.Length / 2, 8).Fill(0x55);
                File.WriteAllBytes(file, bytes);
            }

            Directory.Delete(folder["results/factors"], recursive: true);
            PolyadProcess.Run("run", study).Succeeded();
            Assert.Equal(expected, TensorStudy.Fingerprint(folder["results"]));
        }
    }

    [Fact]
    public void AFullDiskOrAReadOnlyFolderIsExplainedAndEarlierResultsStayWhole()
    {
        Prerequisite.Require(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "mounting a small disk needs root on Linux"
        );
        var study = TensorStudy.Write(folder, sweeps: 20);
        var disk = Directory.CreateDirectory(folder["disk"]).FullName;
        string[] other = ["run", study, "--out", disk, "--overwrite", "--set", "model.precision=double"];
        Mount("-t", "tmpfs", "-o", "size=20m", "tmpfs");
        try
        {
            PolyadProcess.Run("run", study, "--out", disk).Succeeded();
            var earlier = TensorStudy.Fingerprint(disk);
            File.WriteAllBytes(folder["disk/ballast"], new byte[new DriveInfo(disk).AvailableFreeSpace - 500_000]);
            var full = PolyadProcess.Run(other);
            Assert.Equal(1, full.Status);
            Assert.Contains("No space left", full.Error);
            File.Delete(folder["disk/ballast"]);

            Mount("-o", "remount,ro");
            PolyadProcess.Run(other).Refused(disk, "cannot be written");
            Assert.Equal(earlier, TensorStudy.Fingerprint(disk));

            Mount("-o", "remount,rw");
            PolyadProcess.Run(other).Succeeded();
            Assert.NotEqual(earlier, TensorStudy.Fingerprint(disk));
        }
        finally
        {
            Prerequisite.Run("umount", disk);
        }

        void Mount(params string[] arguments) =>
            Assert.Equal(0, Prerequisite.Run("mount", [.. arguments, disk]).Status);
    }

    private static string? Checkpoint(string results)
    {
        try
        {
            using var connection = new Microsoft.Data.Sqlite.SqliteConnection(
                $"Data Source={results}/.polyad/state.db;Mode=ReadOnly;Pooling=false"
            );
            connection.Open();
            using var command = new Microsoft.Data.Sqlite.SqliteCommand(
                "SELECT hex(payload) FROM grain_state WHERE state_name = 'coordinator'",
                connection
            );
            return (string?)command.ExecuteScalar();
        }
        catch (Microsoft.Data.Sqlite.SqliteException)
        {
            return null;
        }
    }

    /// <summary>The process's TCP and UDP sockets, where the system shows them.</summary>
    private static IEnumerable<string> Sockets(int process)
    {
        var root = FormattableString.Invariant($"/proc/{process}");
        var open = Directory.Exists(root)
            ? Directory.GetFiles($"{root}/fd").Select(descriptor => new FileInfo(descriptor).LinkTarget).ToHashSet()
            : [];
        return new[] { "tcp", "tcp6", "udp", "udp6" }
            .Select(table => $"{root}/net/{table}")
            .Where(File.Exists)
            .SelectMany(File.ReadLines)
            .Where(line => open.Contains($"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]"));
    }
}
