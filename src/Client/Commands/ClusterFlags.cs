using System.CommandLine;
using Polyad.Client.Jobs;
using Polyad.Silo.Gateways;

namespace Polyad.Client.Commands;

/// <summary>How a command reaches a cluster.</summary>
internal sealed class ClusterFlags
{
    public ClusterFlags(Command command, bool required)
    {
        Gateways.Required = required;
        command.Add(Gateways);
        command.Add(Tls);
    }

    public Option<string> Gateways { get; } =
        new("--cluster") { Description = "One or more of the cluster's gateways.", HelpName = "HOST:PORT,..." };

    public Option<string> Tls { get; } = CommonOptions.Tls();

    public async Task UseAsync(ParseResult parsed, Func<JobClient, Task> action, CancellationToken cancellation)
    {
        using var connection = await GatewayClient.ConnectAsync(
            parsed.GetValue(Gateways)!,
            parsed.GivenOrEnvironment(Tls),
            cancellation
        );
        await action(new JobClient(connection.Grains, remote: true, cancellation));
    }
}
