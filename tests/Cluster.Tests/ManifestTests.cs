using System.Globalization;
using k8s;
using k8s.Models;

namespace Polyad.Cluster.Tests;

public class ManifestTests
{
    private const decimal Gibibyte = 1 << 30;

    [Theory]
    [InlineData("base", "store.yaml", "Deployment Service HorizontalPodAutoscaler PodDisruptionBudget NetworkPolicy")]
    [InlineData(
        "bucket",
        "namespace.yaml",
        "Deployment Service HorizontalPodAutoscaler PodDisruptionBudget NetworkPolicy"
    )]
    [InlineData("trial", "trial.yaml", "Deployment StatefulSet Service PodDisruptionBudget NetworkPolicy")]
    [InlineData("job", "results.yaml", "ConfigMap CronJob")]
    public void DeletingAnOverlayDeletesNeitherTheNamespaceNorAVolume(string overlay, string storage, string kinds)
    {
        var built = Manifests.Build(overlay).Cast<IKubernetesObject>();
        Assert.Equal(kinds.Split(' ').ToHashSet(), built.Select(item => item.Kind).ToHashSet());
        Assert.Equal(
            Manifests.Storage(storage).OfType<V1PersistentVolumeClaim>().Select(claim => claim.Name()),
            Manifests.Pod(overlay).Volumes.Select(volume => volume.PersistentVolumeClaim?.ClaimName).OfType<string>()
        );
    }

    [Fact]
    public void ATrialFitsALaptopEvenDuringAnUpgradeAndAJob()
    {
        var trial = Manifests.Build("trial");
        var database = trial.OfType<V1StatefulSet>().Single().Spec;
        var silos = trial.OfType<V1Deployment>().Single().Spec.Replicas!.Value + 1;
        V1PodSpec[] pods =
        [
            .. Enumerable.Repeat(Manifests.Pod("trial"), silos),
            database.Template.Spec,
            Manifests.Pod("job"),
        ];
        var requests = pods.Select(pod => pod.Containers.Single().Resources.Requests).ToList();
        Assert.InRange(requests.Sum(request => request["cpu"].ToDecimal()), 0, 1);
        Assert.InRange(requests.Sum(request => request["memory"].ToDecimal()), 0, 2 * Gibibyte);

        var claims = Manifests
            .Storage("trial.yaml")
            .Concat(Manifests.Storage("results.yaml"))
            .OfType<V1PersistentVolumeClaim>()
            .Concat(database.VolumeClaimTemplates)
            .ToList();
        Assert.All(claims, claim => Assert.Equal(["ReadWriteOnce"], claim.Spec.AccessModes));
        Assert.InRange(claims.Sum(claim => claim.Spec.Resources.Requests["storage"].ToDecimal()), 0, 12 * Gibibyte);
    }

    [Theory]
    [InlineData("base")]
    [InlineData("bucket")]
    [InlineData("trial")]
    public void AnUpgradeStopsASiloOnlyOnceAnotherIsReady(string overlay)
    {
        var silos = Manifests.Build(overlay).OfType<V1Deployment>().Single().Spec;
        Assert.Equal("RollingUpdate", silos.Strategy.Type);
        Assert.Equal("0", silos.Strategy.RollingUpdate.MaxUnavailable.Value);
        Assert.True(silos.MinReadySeconds > 0);
        Assert.Equal("/readyz", silos.Template.Spec.Containers.Single().ReadinessProbe.HttpGet.Path);
    }

    [Theory]
    [InlineData("base")]
    [InlineData("job")]
    public void CertificatesAreMountedSoThatKubernetesRenewsThem(string overlay)
    {
        var pod = Manifests.Pod(overlay);
        var mount = pod.Containers.Single().VolumeMounts.Single(mount => pod.VolumeOf(mount).Secret is not null);
        Assert.Null(mount.SubPath);
    }

    [Fact]
    public void OnlyATrialRunsAnythingAsRoot()
    {
        Assert.All(["base", "bucket", "job"], overlay => Assert.Null(Manifests.Pod(overlay).InitContainers));
        Assert.Equal("restricted", Level("namespace.yaml"));
        Assert.Equal("baseline", Level("trial.yaml"));

        static string Level(string file) =>
            Manifests.Storage(file).OfType<V1Namespace>().Single().GetLabel("pod-security.kubernetes.io/enforce");
    }

    [Fact]
    public void ABucketsSecretNamesTheStoreAndItsCacheFitsItsVolume()
    {
        var pod = Manifests.Pod("bucket");
        var silo = pod.Containers.Single();
        var variables = silo.Env.ToDictionary(variable => variable.Name, variable => variable.Value);
        Assert.Equal("polyad-bucket", silo.EnvFrom.Single().SecretRef.Name);
        Assert.DoesNotContain("POLYAD_STORE", variables.Keys);

        var cache = pod.VolumeOf(silo.VolumeMounts.Single(mount => mount.MountPath == variables["POLYAD_CACHE"]));
        var bytes = 1_000_000 * decimal.Parse(variables["POLYAD_CACHE_SIZE"], CultureInfo.InvariantCulture);
        Assert.InRange(bytes, 1, cache.EmptyDir.SizeLimit.ToDecimal());
    }

    [Fact]
    public void TheTemplateOfJobsStartsNoneItself() =>
        Assert.True(Manifests.Build("job").OfType<V1CronJob>().Single().Spec.Suspend);

    [Fact]
    public void TheQueueIsSharedOutAmongSilosAndNotAveragedOverThem()
    {
        using var folder = new ScratchFolder();
        var manifests = Path.GetRelativePath(folder.Root, Manifests.Kubernetes);
        folder.Write(
            "kustomization.yaml",
            $"resources: ['{manifests}/bucket']\ncomponents: ['{manifests}/options/queue-scaling']\n"
        );
        var metrics = Manifests.Build(folder.Root).OfType<V2HorizontalPodAutoscaler>().Single().Spec.Metrics;
        Assert.Equal(["Resource", "External"], metrics.Select(metric => metric.Type));
        Assert.Equal("AverageValue", metrics[1].External.Target.Type);

        var adapter = File.ReadAllText(Path.Combine(Manifests.Deploy, "monitoring", "adapter-values.yaml"));
        Assert.Contains($"seriesQuery: {metrics[1].External.Metric.Name}{{", adapter);
        Assert.Contains("metricsQuery: max(", adapter);
    }
}
