using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace Polyad.Cluster.Tests;

public class DeploymentTests
{
    private static readonly string Deploy = Path.Combine(Prerequisite.Repository, "deploy");

    [Theory]
    [InlineData(
        "base",
        "Namespace PersistentVolumeClaim Deployment Service HorizontalPodAutoscaler PodDisruptionBudget NetworkPolicy"
    )]
    [InlineData("trial", "Deployment StatefulSet")]
    [InlineData("job", "ConfigMap Job")]
    public void TheManifestsBuildAndParseStrictly(string overlay, string kinds) =>
        Assert.Subset(
            Build(overlay).Cast<IKubernetesObject>().Select(item => item.Kind).ToHashSet(),
            kinds.Split(' ').ToHashSet()
        );

    /// <summary>
    /// Each pod has its manifest's arguments, environment, user and mounts, a read-only root, and a network of its own.
    /// </summary>
    [Fact]
    public void PodsAsTheManifestsDescribeThemFormAClusterThatPrometheusScrapes()
    {
        var silo = Build("base").OfType<V1Deployment>().Single().Spec.Template.Spec;
        var submit = Build("job").OfType<V1Job>().Single().Spec.Template.Spec;
        using var network = new PodNetwork(3);
        using var database = new PrivatePostgres();
        using var folder = new ScratchFolder();
        PolyadProcess.Run("certificates", "--out", folder["secrets"]).Succeeded();
        Directory.CreateDirectory(folder["store"]);
        folder.Write("study/study.toml", Build("job").OfType<V1ConfigMap>().Single().Data["study.toml"]);
        folder.Write("hosts", $"{PodNetwork.Address(0)} polyad silo-1\n{PodNetwork.Address(1)} polyad silo-2\n");
        Prerequisite.Run("chown", "-R", $"{silo.SecurityContext.RunAsUser}", folder.Root);

        using PolyadProcess first = Start(silo, 0);
        using PolyadProcess second = Start(silo, 1);
        PolyadProcess.WaitUntil(() => HasJoined(first) && HasJoined(second), "both pods have joined");
        using (var job = Start(submit, 2))
        {
            job.Wait().Succeeded();
        }

        // As kubectl port-forward does, this reaches the gateway on the pod's own loopback.
        using var forwarded = new PolyadProcess(
            ["jobs", "--cluster", "127.0.0.1:30000", "--tls", folder["secrets/client"]],
            launcher: network.Enter(0)
        );
        Assert.Contains("cohort", forwarded.Wait().Succeeded().Output);

        var monitoring = Path.Combine(Deploy, "monitoring");
        string[] server =
        [
            .. network.Enter(2),
            Prerequisite.Program("bwrap"),
            "--dev-bind",
            "/",
            "/",
            "--ro-bind",
            folder["hosts"],
            "/etc/hosts",
            "--die-with-parent",
            Prerequisite.Program("prometheus"),
            $"--config.file={monitoring}/prometheus.yml",
            $"--storage.tsdb.path={folder["prometheus"]}",
            "--web.listen-address=127.0.0.1:9090",
            "--log.level=error",
        ];
        using var prometheus = Process.Start(server[0], server[1..]);
        try
        {
            const string Done =
                "sum(up) == 2 and sum(polyad_jobs_ended_total{outcome=\"done\"}) == 1 and min(polyad_flops_total) > 0";
            PolyadProcess.WaitUntil(
                () => Query(Done).Contains("=>", StringComparison.Ordinal),
                "Prometheus sees the job done"
            );
            Assert.Equal(
                0,
                Prerequisite.Run(Prerequisite.Program("promtool"), "check", "rules", $"{monitoring}/alerts.yml").Status
            );
            var panels = JsonNode.Parse(File.ReadAllText($"{monitoring}/grafana-dashboard.json"))!["panels"]!
                .AsArray()
                .Select(panel => (string)panel!["targets"]![0]!["expr"]!);
            var alertSeries = Regex
                .Matches(File.ReadAllText($"{monitoring}/alerts.yml"), @"polyad_\w+")
                .Select(match => match.Value);
            Assert.All(panels.Concat(alertSeries), query =>
                PolyadProcess.WaitUntil(
                    () => Query(query).Contains("=>", StringComparison.Ordinal),
                    $"{query} has data",
                    30
                )
            );
        }
        finally
        {
            prometheus.Kill(entireProcessTree: true);
            prometheus.WaitForExit();
        }

        string Query(string query) =>
            Prerequisite
                .Run(
                    network.Enter(2)[0],
                    [
                        .. network.Enter(2)[1..],
                        Prerequisite.Program("promtool"),
                        "query",
                        "instant",
                        "http://127.0.0.1:9090",
                        query,
                    ]
                )
                .Output;

        PolyadProcess Start(V1PodSpec pod, int index)
        {
            var container = pod.Containers.Single();
            var runtime = Path.GetFullPath(
                Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../..")
            );
            string[] readable =
            [
                "/usr",
                "/bin",
                "/lib",
                "/lib64",
                "/etc",
                "/sys",
                runtime,
                AppContext.BaseDirectory,
                database.SocketFolder,
            ];
            var mounts = container.VolumeMounts.SelectMany(
                IEnumerable<string> (mount) =>
                    VolumeOf(mount) switch
                    {
                        { EmptyDir: not null } => ["--perms", "1777", "--tmpfs", mount.MountPath],
                        { Secret.SecretName: var secret } =>
                        [
                            "--ro-bind",
                            folder[$"secrets/{secret.Split('-')[1]}"],
                            mount.MountPath,
                        ],
                        _ =>
                        [
                            mount.ReadOnlyProperty == true ? "--ro-bind" : "--bind",
                            folder[mount.Name],
                            mount.MountPath,
                        ],
                    }
            );
            var variables = (container.Env ?? []).Select(variable =>
                variable.Name
                + "="
                + (
                    variable.Value
                    ?? variable.ValueFrom switch
                    {
                        { FieldRef.FieldPath: "status.podIP" } => PodNetwork.Address(index),
                        { FieldRef.FieldPath: "metadata.name" } => $"pod-{index.Text()}",
                        { ResourceFieldRef.Resource: "requests.cpu" } => container.Resources.Requests["cpu"].ToString(),
                        { SecretKeyRef: { Name: "polyad-database", Key: "connection" } } => database.Connection(
                            database.SocketFolder
                        ),
                        _ => throw new NotSupportedException(variable.Name),
                    }
                )
            );
            var user = $"{pod.SecurityContext.RunAsUser}";
            return new PolyadProcess(
                container.Args,
                launcher:
                [
                    .. network.Enter(index),
                    Prerequisite.Program("bwrap"),
                    .. mounts,
                    .. readable
                        .Where(Directory.Exists)
                        .SelectMany(
                            IEnumerable<string> (path) =>
                                [
                                    .. Parents(path).SelectMany(IEnumerable<string> (parent) => ["--dir", parent]),
                                    "--ro-bind",
                                    path,
                                    path,
                                ]
                        ),
                    "--ro-bind",
                    folder["hosts"],
                    "/etc/hosts",
                    "--proc",
                    "/proc",
                    "--dev",
                    "/dev",
                    "--remount-ro",
                    "/",
                    "--chdir",
                    "/",
                    "setpriv",
                    "--reuid",
                    user,
                    "--regid",
                    user,
                    "--clear-groups",
                    "env",
                    "-i",
                    $"DOTNET_ROOT={runtime}",
                    .. variables,
                ]
            );

            V1Volume VolumeOf(V1VolumeMount mount) => pod.Volumes.Single(volume => volume.Name == mount.Name);
        }
    }

    private static bool HasJoined(PolyadProcess pod) =>
        pod.HasExited
            ? throw new InvalidOperationException(pod.Error)
            : pod.Error.Contains("has joined", StringComparison.Ordinal);

    private static IEnumerable<string> Parents(string path) =>
        Path.GetDirectoryName(path.TrimEnd('/')) is { Length: > 1 } parent ? Parents(parent).Append(parent) : [];

    private static List<object> Build(string overlay)
    {
        var (status, yaml, error) = Prerequisite.Run(
            Prerequisite.Program("kubectl"),
            "kustomize",
            Path.Combine(Deploy, "kubernetes", overlay)
        );
        Assert.True(status == 0, error);
        return KubernetesYaml.LoadAllFromString(yaml, strict: true);
    }
}
