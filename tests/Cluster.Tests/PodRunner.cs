using System.Runtime.InteropServices;
using k8s.Models;

namespace Polyad.Cluster.Tests;

/// <summary>
/// Starts a pod with its manifest's arguments, environment, user and mounts, a read-only root, and a network of its
/// own.
/// </summary>
/// <param name="folder">Holds a folder for each volume, the folder secrets and the file hosts.</param>
internal sealed class PodRunner(PodNetwork network, PrivatePostgres database, ScratchFolder folder)
{
    public const string JobName = "first";

    private static readonly string Runtime = Path.GetFullPath(
        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")
    );

    public PolyadProcess Start(V1PodSpec pod, int index)
    {
        foreach (var first in pod.InitContainers ?? [])
        {
            string[] line = [.. Launcher(pod, first, index), .. first.Command];
            var (status, _, error) = Prerequisite.Run(line[0], line[1..]);
            Assert.True(status == 0, error);
        }

        var container = pod.Containers.Single();
        var arguments = container.Args.Select(argument =>
            (container.Env ?? []).Aggregate(argument, (text, variable) =>
                text.Replace($"$({variable.Name})", ValueOf(variable, container, index), StringComparison.Ordinal)
            )
        );
        return new PolyadProcess(arguments, launcher: Launcher(pod, container, index));
    }

    private static int WholeCores(V1Container container) =>
        (int)Math.Ceiling(container.Resources.Requests["cpu"].ToDecimal());

    private static IEnumerable<string> Parents(string path) =>
        Path.GetDirectoryName(path.TrimEnd('/')) is { Length: > 1 } parent ? Parents(parent).Append(parent) : [];

    private static IEnumerable<string> ReadOnly(string path) =>
        [.. Parents(path).SelectMany(IEnumerable<string> (parent) => ["--dir", parent]), "--ro-bind", path, path];

    private string[] Launcher(V1PodSpec pod, V1Container container, int index)
    {
        string[] system = ["/usr", "/bin", "/lib", "/lib64", "/etc", "/sys"];
        string[] readable = [.. system, Runtime, AppContext.BaseDirectory, database.SocketFolder];
        var user = $"{container.SecurityContext.RunAsUser ?? pod.SecurityContext.RunAsUser}";
        return
        [
            .. network.Enter(index),
            Prerequisite.Program("bwrap"),
            .. container.VolumeMounts.SelectMany(mount => Mount(mount, pod.VolumeOf(mount))),
            .. readable.Where(Directory.Exists).SelectMany(ReadOnly),
            "--ro-bind",
            folder["hosts"],
            "/etc/hosts",
            .. "--proc /proc --dev /dev --remount-ro / --chdir /".Split(' '),
            .. $"setpriv --reuid {user} --regid {user} --clear-groups env -i".Split(' '),
            $"DOTNET_ROOT={Runtime}",
            .. (container.Env ?? []).Select(variable => $"{variable.Name}={ValueOf(variable, container, index)}"),
        ];
    }

    private string[] Mount(V1VolumeMount mount, V1Volume volume) =>
        volume switch
        {
            { EmptyDir: not null } => ["--perms", "1777", "--tmpfs", mount.MountPath],
            { Secret.SecretName: var name } => ["--ro-bind", folder[$"secrets/{name.Split('-')[1]}"], mount.MountPath],
            _ => [mount.ReadOnlyProperty == true ? "--ro-bind" : "--bind", folder[mount.Name], mount.MountPath],
        };

    private string ValueOf(V1EnvVar variable, V1Container container, int index) =>
        variable.Value
        ?? variable.ValueFrom switch
        {
            { FieldRef.FieldPath: "status.podIP" } => PodNetwork.Address(index),
            { FieldRef.FieldPath: "metadata.name" } => $"pod-{index.Text()}",
            { FieldRef.FieldPath: "metadata.labels['job-name']" } => JobName,
            { ResourceFieldRef.Resource: "requests.cpu" } => WholeCores(container).Text(),
            { SecretKeyRef: { Name: "polyad-database", Key: "connection" } } => database.Connection(
                database.SocketFolder
            ),
            _ => throw new NotSupportedException(variable.Name),
        };
}
