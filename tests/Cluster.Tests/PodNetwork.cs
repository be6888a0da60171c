namespace Polyad.Cluster.Tests;

/// <summary>Network namespaces on a bridge in a namespace of its own, so that no packet can leave them.</summary>
internal sealed class PodNetwork : IDisposable
{
    private readonly string ip = Prerequisite.Program("ip");
    private readonly string prefix = $"polyad-{Environment.ProcessId.Text()}-";
    private readonly List<string> namespaces = [];

    public PodNetwork(int pods)
    {
        Prerequisite.Require(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "network namespaces need root on Linux"
        );
        var hub = Add("hub");
        Ip($"-n {hub} link add bridge0 up type bridge");
        for (var pod = 0; pod < pods; pod++)
        {
            var name = Add(pod.Text());
            Ip($"-n {hub} link add port{pod.Text()} up master bridge0 type veth peer name eth0 netns {name}");
            Ip($"-n {name} address add {Address(pod)}/24 dev eth0");
            Ip($"-n {name} link set eth0 up");
            Ip($"-n {name} link set lo up");
        }
    }

    public static string Address(int pod) => $"10.77.0.{(pod + 1).Text()}";

    /// <summary>What to put before a command to run it in a pod's namespace.</summary>
    public string[] Enter(int pod) => [ip, "netns", "exec", prefix + pod.Text()];

    public void Dispose() => namespaces.ForEach(name => Ip($"netns delete {name}"));

    private string Add(string name)
    {
        Ip($"netns add {prefix}{name}");
        namespaces.Add(prefix + name);
        return prefix + name;
    }

    private void Ip(string arguments)
    {
        var (status, _, error) = Prerequisite.Run(ip, arguments.Split(' '));
        Assert.True(status == 0, error);
    }
}
