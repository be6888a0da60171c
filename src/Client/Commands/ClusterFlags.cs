using System.CommandLine;
using Polyad.Client.Display;
using Polyad.Client.Jobs;
using Polyad.Silo.Gateways;

namespace Polyad.Client.Commands;

/// <summary>How a command reaches a cluster.</summary>
internal sealed class ClusterFlags
{
    private const int UsualPatience = 15;
    private const int MostPatience = 86_400;

    public ClusterFlags(Command command, bool required)
    {
        Gateways.Required = required;
        command.Add(Gateways);
        command.Add(Tls);
        command.Add(Patience);
    }

    public Option<string> Gateways { get; } =
        new("--cluster") { Description = "One or more of the cluster's gateways.", HelpName = "HOST:PORT,..." };

    public Option<string> Tls { get; } = CommonOptions.Tls();

    public Option<string> Patience { get; } =
        new("--connect-timeout")
        {
            Description = $"How long to wait for a gateway at the start. Default: {UsualPatience}.",
            HelpName = "SECONDS",
        };

    public async Task UseAsync(ParseResult parsed, Func<JobClient, Task> action, CancellationToken cancellation)
    {
        var seconds = CommonOptions.WholeNumber(
            parsed.SourceOf(Patience),
            parsed.GivenOrEnvironment(Patience),
            UsualPatience,
            MostPatience
        );
        using var connection = await GatewayClient.ConnectAsync(
            parsed.GetValue(Gateways)!,
            parsed.GivenOrEnvironment(Tls),
            TimeSpan.FromSeconds(seconds),
            Terminal.Note,
            cancellation
        );
        if (connection.Routes.Releases.FirstOrDefault(release => release != Release.Own) is { } other)
        {
            Terminal.Warn([
                $"This is {Release.Own}, and the cluster runs {other}. This release checks a study, names its job and "
                    + "chooses the files to upload, but the cluster's computes it, and may not know every setting. "
                    + "Use one release for results that you publish.",
            ]);
        }

        await action(new JobClient(connection.Grains, connection.Routes, cancellation));
    }
}
