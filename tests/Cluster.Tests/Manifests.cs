using System.Collections.Concurrent;
using k8s;
using k8s.Models;

namespace Polyad.Cluster.Tests;

/// <summary>
/// The files of deploy/kubernetes as typed objects. A field that Kubernetes does not know is an error.
/// </summary>
internal static class Manifests
{
    private static readonly ConcurrentDictionary<string, List<object>> Built = new();

    public static string Deploy { get; } = Path.Combine(Prerequisite.Repository, "deploy");

    public static string Kubernetes { get; } = Path.Combine(Deploy, "kubernetes");

    /// <param name="overlay">A folder of deploy/kubernetes, or an absolute path.</param>
    public static List<object> Build(string overlay) => Built.GetOrAdd(overlay, Kustomize);

    public static List<object> Storage(string file) =>
        KubernetesYaml.LoadAllFromString(File.ReadAllText(Path.Combine(Kubernetes, "storage", file)), strict: true);

    /// <summary>The pod of an overlay's silos, or of its Jobs.</summary>
    public static V1PodSpec Pod(string overlay) =>
        Build(overlay).OfType<V1Deployment>().SingleOrDefault()?.Spec.Template.Spec
        ?? Build(overlay).OfType<V1CronJob>().Single().Spec.JobTemplate.Spec.Template.Spec;

    public static V1Volume VolumeOf(this V1PodSpec pod, V1VolumeMount mount) =>
        pod.Volumes.Single(volume => volume.Name == mount.Name);

    private static List<object> Kustomize(string overlay)
    {
        var (status, yaml, error) = Prerequisite.Run(
            Prerequisite.Program("kubectl"),
            "kustomize",
            Path.Combine(Kubernetes, overlay)
        );
        Assert.True(status == 0, error);
        return KubernetesYaml.LoadAllFromString(yaml, strict: true);
    }
}
