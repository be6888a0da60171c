using System.Text.Json.Nodes;
using Polyad.Silo.Security;

namespace Polyad.Cluster.Tests;

/// <summary>One silo with nothing left at its default, and the commands that talk to it.</summary>
public sealed class SiloFlagTests : IDisposable
{
    private readonly int port = Ports.Free();
    private readonly int gateway = Ports.Free();
    private readonly int http = Ports.Free();
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void FlagsSetUpASiloAndReachIt()
    {
        using var cluster = new TestCluster();
        Certificates.Create(folder.Root, days: 1);
        string[] flags =
        [
            "silo",
            "--database",
            cluster.Database.Connection(),
            "--store",
            folder["store"],
            "--name",
            "seventh",
            "--tls",
            folder["silo"],
            "--address",
            "127.0.0.7",
            "--listen",
            "127.0.0.1",
            "--port",
            port.Text(),
            "--gateway-port",
            gateway.Text(),
            "--http-port",
            http.Text(),
            "--threads",
            "7",
            "--memory",
            "77",
            "--dashboard",
        ];
        AssertSetUp(cluster, new PolyadProcess(flags, [new("POLYAD_NAME", "overruled")]));

        // The silo demands a certificate, so each command succeeds only by both flags.
        string[] remote = ["--cluster", cluster.Gateways, "--tls", folder["client"], "--connect-timeout", "60"];
        var detached = Ask("run", TensorStudy.Write(folder, sweeps: 5, subjects: 2), "--detach", "--overwrite");
        Assert.Contains("--overwrite'", detached.Error);
        var job = detached.Output.Trim();
        folder.Write("fetched/notes.txt", "");
        PolyadProcess.Run(["results", job, "--out", folder["fetched"], .. remote]).Refused("other files");
        Ask("results", job, "--out", folder["fetched"], "--overwrite");
        Assert.Equal(5, (int)TensorStudy.Summary(folder["fetched"])["iterations"]!);
        Assert.Equal("done", (string)JsonNode.Parse(Ask("status", job, "--json").Output)!["status"]!);
        Assert.Contains("already ended", Ask("cancel", job).Output);
        Assert.Contains("is deleted", Ask("delete", job).Output);
        Assert.Equal("[]", Ask("jobs", "--json").Output.Trim());

        Ended Ask(params string[] arguments) => PolyadProcess.Run([.. arguments, .. remote]).Succeeded();
    }

    [Fact]
    public void VariablesDoWhatFlagsDo()
    {
        using var cluster = new TestCluster();
        Certificates.Create(folder.Root, days: 1);
        AssertSetUp(
            cluster,
            new PolyadProcess(
                ["silo"],
                new Dictionary<string, string>
                {
                    ["POLYAD_DATABASE"] = cluster.Database.Connection(),
                    ["POLYAD_STORE"] = folder["store"],
                    ["POLYAD_NAME"] = "seventh",
                    ["POLYAD_TLS"] = folder["silo"],
                    ["POLYAD_ADDRESS"] = "127.0.0.7",
                    ["POLYAD_LISTEN"] = "127.0.0.1",
                    ["POLYAD_PORT"] = port.Text(),
                    ["POLYAD_GATEWAY_PORT"] = gateway.Text(),
                    ["POLYAD_HTTP_PORT"] = http.Text(),
                    ["POLYAD_THREADS"] = "7",
                    ["POLYAD_MEMORY"] = "77",
                    ["POLYAD_DASHBOARD"] = "true",
                }
            )
        );
        var listed = PolyadProcess.RunWith(
            new() { ["POLYAD_TLS"] = folder["client"] },
            "jobs",
            "--json",
            "--cluster",
            cluster.Gateways
        );
        Assert.Equal("[]", listed.Succeeded().Output.Trim());
    }

    /// <summary>The connection string is refused just after the check for TLS, so the address is never used.</summary>
    [Fact]
    public void ASiloBeyondLoopbackDemandsTlsUnlessToldOtherwise()
    {
        string[] silo =
        [
            "silo",
            "--database",
            "nonsense",
            "--store",
            folder["store"],
            "--address",
            "192.0.2.1",
            "--listen",
            "127.0.0.1",
            "--port",
            port.Text(),
            "--gateway-port",
            gateway.Text(),
            "--http-port",
            http.Text(),
        ];
        Dictionary<string, string> insecure = new() { ["POLYAD_INSECURE"] = "1" };
        PolyadProcess.Run(silo).Refused("192.0.2.1", "mutual TLS");
        PolyadProcess.Run([.. silo, "--insecure"]).Refused("connection string");
        PolyadProcess.RunWith(insecure, silo).Refused("connection string");
        PolyadProcess.RunWith(insecure, [.. silo, "--insecure", "false"]).Refused("mutual TLS");
        PolyadProcess.RunWith(new() { ["POLYAD_MEMORY"] = "8Gi" }, silo).Refused("POLYAD_MEMORY 8Gi");
    }

    /// <summary>It answers on the address that it listens on, and is a member under the other.</summary>
    private void AssertSetUp(TestCluster cluster, PolyadProcess process)
    {
        var silo = new TestSilo(process, port, gateway, http);
        cluster.Join(silo);
        Assert.Equal(
            $"seventh 127.0.0.7 {port.Text()} {gateway.Text()}",
            cluster.Database.Query("SELECT concat_ws(' ', silo_name, address, port, gateway_port) FROM member")
        );
        Assert.Equal(77e6, silo.Metric("polyad_memory_budget_bytes"));
        cluster.WaitUntil(
            () => process.Error.Contains("with 7 threads", StringComparison.Ordinal),
            "it has logged its threads",
            seconds: 20
        );
        Assert.Contains("<html", silo.Get("/dashboard/"));
        Assert.True(File.Exists(folder["store/format"]));
    }
}
