using Polyad.Silo.Security;

namespace Polyad.Cluster.Tests;

public class SecurityTests
{
    [Fact]
    public void OnlyAClientOfTheSameAuthorityIsAccepted()
    {
        using var cluster = new TestCluster();
        var folder = cluster.Folder;
        PolyadProcess.Run("certificates", "--out", folder["ours"]).Succeeded();
        Certificates.Create(folder["theirs"], days: 1);
        PolyadProcess.Run("certificates", "--out", folder["ours"]).Refused("exists");
        cluster.Add(1, "--tls", folder["ours/silo"]);

        Assert.Equal("[]", cluster.Run("jobs", "--json", "--tls", folder["ours/client"]).Succeeded().Output.Trim());
        AssertRefused(cluster.Run("jobs"));
        AssertRefused(cluster.Run("jobs", "--tls", folder["theirs/client"]));

        // This client trusts the silo, so only the silo's own check can refuse it.
        File.Copy(folder["ours/client/ca.crt"], folder["theirs/client/ca.crt"], overwrite: true);
        AssertRefused(cluster.Run("jobs", "--tls", folder["theirs/client"]));

        // And this one would be accepted, but does not trust the silo.
        File.Copy(folder["theirs/silo/ca.crt"], folder["ours/client/ca.crt"], overwrite: true);
        AssertRefused(cluster.Run("jobs", "--tls", folder["ours/client"]));
    }

    [Fact]
    public void ASiloThatListensBeyondLoopbackDemandsTls()
    {
        using var folder = new ScratchFolder();

        // Equal ports are refused next, so nothing is bound even if the check for TLS is broken.
        PolyadProcess
            .Run("silo", "--database", "nonsense", "--store", folder["store"], "--listen", "0.0.0.0", "--port", "30000")
            .Refused("--tls", "--insecure");
    }

    [Fact]
    public void ABadConnectionANewerSchemaAndABusyPortAreExplainedWithoutThePassword()
    {
        using var cluster = new TestCluster();
        var silo = cluster.Add(1)[0];
        Start(cluster.Database.Connection(), silo.Port).Refused("--port", "cannot listen");
        Start(
                cluster.Database.Connection().Replace("Username=polyad", "Username=stranger", StringComparison.Ordinal),
                Ports.Free()
            )
            .Refused("--database", "authentication");
        Start($"{PrivatePostgres.Password}=1", Ports.Free()).Refused("connection string");
        cluster.Database.Query("INSERT INTO polyad_schema VALUES (999)");
        Start(
                $"postgresql://polyad:{PrivatePostgres.Password}@127.0.0.1:{cluster.Database.Port.Text()}/postgres",
                Ports.Free()
            )
            .Refused("999", "Upgrade");

        Ended Start(string connection, int port)
        {
            var ended = PolyadProcess.Run(
                "silo",
                "--database",
                connection,
                "--store",
                cluster.Folder["store"],
                "--port",
                port.Text(),
                "--gateway-port",
                Ports.Free().Text(),
                "--http-port",
                Ports.Free().Text()
            );
            Assert.DoesNotContain(PrivatePostgres.Password, ended.Error);
            return ended;
        }
    }

    private static void AssertRefused(Ended ended)
    {
        Assert.Equal((1, ""), (ended.Status, ended.Output));
        Assert.Contains("No gateway", ended.Error);
    }
}
