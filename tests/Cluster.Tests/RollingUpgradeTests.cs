using System.Diagnostics;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using Polyad.Analyses.Results;
using Polyad.Silo.Database;

namespace Polyad.Cluster.Tests;

public class RollingUpgradeTests
{
    private const int Sweeps = 1000;
    private const string SweepsMetric = "polyad_sweeps_total";
    private const string BlocksMetric = "polyad_resident_blocks";

    [Fact]
    public void AJobKeepsToOneReleaseWhileItsSilosAreReplaced()
    {
        using var cluster = new TestCluster { LinkDelay = TimeSpan.FromMilliseconds(60) };
        var folder = cluster.Folder;
        var study = TensorStudy.Write(folder, Sweeps);
        PolyadProcess.Run("run", study, "--out", folder["embedded"]).Succeeded();
        var old = cluster.Add(2);
        var job = cluster.Detach(study);
        var sinceSubmission = Stopwatch.StartNew();
        cluster.WaitUntil(() => old.All(silo => silo.Metric(BlocksMetric) > 0), "the fit runs on both");

        (cluster.OtherProgram, var later) = NextRelease(folder["next"]);
        var next = cluster.Add(2);
        var commits = Commits();
        cluster.WaitUntil(() => Commits() >= commits + 2, "the fit has had its chances to spread");
        Assert.All(next, silo => Assert.Equal(0, silo.Metric(BlocksMetric) + silo.Metric("polyad_tasks_total")));

        // The job's own silo goes first, so the other old one is still there to be avoided.
        var home = old.Single(silo => silo.Metric("polyad_jobs_running") == 1);
        var other = old.Single(silo => silo != home);
        cluster.Signal(home, "TERM");
        cluster.WaitUntil(() => next.All(silo => silo.Metric(BlocksMetric) > 0), "the new release has the fit");
        cluster.WaitUntil(() => other.Metric(BlocksMetric) == 0, "the old release has none of it");
        var beforeTakeover = sinceSubmission.Elapsed.TotalSeconds;
        cluster.Signal(other, "TERM");
        cluster.LinkDelay = null;

        cluster.Run("results", job, "--out", folder["cluster"]).Succeeded();
        var summary = TensorStudy.Summary(folder["cluster"]);
        Assert.Equal(later, (string)summary["version"]!);
        Assert.Equal(TensorStudy.Fingerprint(folder["embedded"]), TensorStudy.Fingerprint(folder["cluster"]));
        Assert.InRange(cluster.Total(SweepsMetric), 1, Sweeps - 1);
        Assert.InRange((double)summary["seconds"]!["total"]!, beforeTakeover, double.MaxValue);

        int Commits() =>
            cluster.Database.Query("SELECT max(version) FROM grain_state WHERE state_name = 'coordinator'") as int?
            ?? 0;
    }

    [Fact]
    public void ChangesToTheSchemaOnlyAdd()
    {
        var schema = PostgresDatabase.Schema;
        Assert.All(Statements(string.Concat(schema.Migrations)), statement => Assert.StartsWith("CREATE ", statement));
        Assert.All(Statements(schema.Additions), statement =>
            Assert.Matches(@"^(CREATE (TABLE|INDEX)|ALTER TABLE \w+ ADD COLUMN) IF NOT EXISTS ", statement)
        );

        // A third version would shut out the silos of every release since 0.3.0.
        Assert.Equal(2, schema.Migrations.Length);

        static string[] Statements(string sql) =>
            sql.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>
    /// This program, with the third part of its version raised in the assembly that tells the release.
    /// </summary>
    private static (string Program, string Version) NextRelease(string folder)
    {
        var analyses = typeof(Summary).Assembly;
        Directory.CreateDirectory(folder);
        foreach (var path in Directory.GetFileSystemEntries(AppContext.BaseDirectory))
        {
            var copy = Path.Combine(folder, Path.GetFileName(path));
            if (Path.GetFileName(path).StartsWith("polyad", StringComparison.OrdinalIgnoreCase))
            {
                File.Copy(path, copy);
            }
            else
            {
                File.CreateSymbolicLink(copy, path);
            }
        }

        // The Assembly table's row is a hash algorithm of four bytes, then the version's parts of two (ECMA-335
        // II.22.2).
        const int ThirdPart = 8;
        var image = File.ReadAllBytes(analyses.Location);
        using var reader = new PEReader(new MemoryStream(image));
        var row =
            reader.PEHeaders.MetadataStartOffset
            + reader.GetMetadataReader().GetTableMetadataOffset(TableIndex.Assembly);
        image[row + ThirdPart]++;
        var patched = Path.Combine(folder, Path.GetFileName(analyses.Location));
        File.WriteAllBytes(patched, image);
        return (
            Path.Combine(folder, Path.GetFileName(PolyadProcess.Executable)),
            AssemblyName.GetAssemblyName(patched).Version!.ToString(3)
        );
    }
}
