using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using k8s.Models;

namespace Polyad.Cluster.Tests;

public class DeploymentTests
{
    private const int ClientPod = 2;

    private static readonly string Monitoring = Path.Combine(Manifests.Deploy, "monitoring");

    [Fact]
    public void PodsAsTheManifestsDescribeThemDeliverResultsAndAreScraped()
    {
        var silo = Manifests.Pod("trial");
        using var network = new PodNetwork(3);
        using var folder = new ScratchFolder();
        folder.Write("hosts", $"{PodNetwork.Address(0)} polyad silo-1\n{PodNetwork.Address(1)} polyad silo-2\n");
        using var prometheus = StartPrometheus(network, folder);
        try
        {
            using var database = new PrivatePostgres();
            PolyadProcess.Run("certificates", "--out", folder["secrets"]).Succeeded();
            folder.Write("study/study.toml", Manifests.Build("job").OfType<V1ConfigMap>().Single().Data["study.toml"]);
            Directory.CreateDirectory(folder["results"]);
            var user = $"{silo.SecurityContext.RunAsUser}";
            Prerequisite.Run("chown", "-R", user, folder.Root);

            // This one belongs to root, as a new hostPath does.
            Directory.CreateDirectory(folder["store"]);

            var pods = new PodRunner(network, database, folder);
            using var first = pods.Start(silo, 0);
            using var second = pods.Start(silo, 1);
            PolyadProcess.WaitUntil(() => HasJoined(first) && HasJoined(second), "both pods have joined");
            using var job = pods.Start(Manifests.Pod("job"), ClientPod);
            Assert.Contains($"Report: /results/{PodRunner.JobName}/report.html", job.Wait().Succeeded().Output);
            Assert.True(File.Exists(folder[$"results/{PodRunner.JobName}/summary.json"]));

            // As kubectl port-forward does, this reaches the gateway on the pod's own loopback.
            using var forwarded = new PolyadProcess(
                ["jobs", "--cluster", "127.0.0.1:30000", "--tls", folder["secrets/client"]],
                launcher: network.Enter(0)
            );
            Assert.Contains("cohort", forwarded.Wait().Succeeded().Output);

            const string Done =
                "sum(up) == 2 and sum(polyad_jobs_ended_total{outcome=\"done\"}) == 1 and min(polyad_flops_total) > 0";
            PolyadProcess.WaitUntil(() => HasData(network, Done), "Prometheus sees the job done");
            Assert.All(Queries(), query =>
                PolyadProcess.WaitUntil(() => HasData(network, query), $"{query} has data", 30)
            );
        }
        finally
        {
            prometheus.Kill(entireProcessTree: true);
            prometheus.WaitForExit();
        }
    }

    /// <summary>What the dashboard asks for, and each series that an alert or the autoscaler rests on.</summary>
    private static IEnumerable<string> Queries()
    {
        var panels = JsonNode.Parse(File.ReadAllText($"{Monitoring}/grafana-dashboard.json"))!["panels"]!
            .AsArray()
            .SelectMany(panel => panel!["targets"]!.AsArray())
            .Select(target => (string)target!["expr"]!);
        var rules =
            File.ReadAllText($"{Monitoring}/alerts.yml") + File.ReadAllText($"{Monitoring}/adapter-values.yaml");
        return panels.Union(Regex.Matches(rules, @"polyad_\w+").Select(match => match.Value));
    }

    private static Process StartPrometheus(PodNetwork network, ScratchFolder folder)
    {
        string[] line =
        [
            .. network.Enter(ClientPod),
            Prerequisite.Program("bwrap"),
            .. "--dev-bind / / --die-with-parent --ro-bind".Split(' '),
            folder["hosts"],
            "/etc/hosts",
            Prerequisite.Program("prometheus"),
            $"--config.file={Monitoring}/prometheus.yml",
            $"--storage.tsdb.path={folder["prometheus"]}",
            "--web.listen-address=127.0.0.1:9090",
            "--log.level=error",
        ];
        return Process.Start(line[0], line[1..]);
    }

    private static bool HasData(PodNetwork network, string query)
    {
        string[] line =
        [
            .. network.Enter(ClientPod),
            Prerequisite.Program("promtool"),
            .. "query instant http://127.0.0.1:9090".Split(' '),
            query,
        ];
        return Prerequisite.Run(line[0], line[1..]).Output.Contains("=>", StringComparison.Ordinal);
    }

    private static bool HasJoined(PolyadProcess pod) =>
        pod.HasExited
            ? throw new InvalidOperationException(pod.Error)
            : pod.Error.Contains("has joined", StringComparison.Ordinal);
}
