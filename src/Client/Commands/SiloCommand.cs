using System.CommandLine;
using System.Net;
using Polyad.Numerics;
using Polyad.Silo.Hosting;

namespace Polyad.Client.Commands;

internal static class SiloCommand
{
    private const long Megabyte = 1_000_000;
    private const int UsualPort = 11111;
    private const int UsualGatewayPort = 30000;
    private const int UsualHttpPort = 8080;

    public static Command Create()
    {
        var database = Text(
            "--database",
            "CONNECTION",
            "PostgreSQL, as Host=...;Username=...;Password=...;Database=... or postgresql://..."
        );
        var store = new StoreFlags();
        var address = Text("--address", "IP", "Where other silos reach this one. Default: 127.0.0.1.");
        var listen = Text("--listen", "IP", "The address to bind, if not --address.");
        var port = Text("--port", "N", $"For other silos. Default: {UsualPort}.");
        var gatewayPort = Text("--gateway-port", "N", $"For clients. Default: {UsualGatewayPort}.");
        var httpPort = Text("--http-port", "N", $"For /metrics, /healthz and /readyz. Default: {UsualHttpPort}.");
        var memory = Text(
            "--memory",
            "MB",
            "Working memory that tasks may reserve. Default: three quarters of the machine's or container's."
        );
        var name = Text("--name", "NAME", "This silo's name in the membership table. Default: its address and port.");
        var threads = CommonOptions.Threads();
        var tls = CommonOptions.Tls();
        Option<bool> insecure = new("--insecure")
        {
            Description = "Allows an address other than loopback without TLS.",
        };
        Option<bool> dashboard = new("--dashboard")
        {
            Description = "Serves Orleans's dashboard at /dashboard, to this machine only.",
        };
        PolyadCommand command = new(
            "silo",
            "Runs one node of a cluster. "
                + "Each flag can also be set in the environment: --http-port as POLYAD_HTTP_PORT.",
            "polyad silo --database \"Host=localhost;Username=polyad;Database=polyad\" --store /srv/polyad"
        )
        {
            StopsByItself = true,
            Options =
            {
                database,
                store.Store,
                address,
                listen,
                port,
                gatewayPort,
                httpPort,
                threads,
                memory,
                name,
                tls,
                insecure,
                dashboard,
            },
        };
        foreach (var option in store.Others)
        {
            command.Add(option);
        }

        command.SetAction(
            (parsed, cancellation) =>
            {
                var own = Address(parsed, address) ?? IPAddress.Loopback;
                var usualMegabytes = (int)(ProcessMemory.DefaultBudget / Megabyte);
                var options = new ClusterSiloOptions
                {
                    Database = Required(parsed, database),
                    Store = store.Read(parsed, Required(parsed, store.Store)),
                    Address = own,
                    Listen = Address(parsed, listen) ?? own,
                    Port = Number(parsed, port, UsualPort, IPEndPoint.MaxPort),
                    GatewayPort = Number(parsed, gatewayPort, UsualGatewayPort, IPEndPoint.MaxPort),
                    HttpPort = Number(parsed, httpPort, UsualHttpPort, IPEndPoint.MaxPort),
                    Threads = Number(parsed, threads, Environment.ProcessorCount, CommonOptions.MostThreads),
                    MemoryBudget = Megabyte * Number(parsed, memory, usualMegabytes, int.MaxValue),
                    Name = parsed.GivenOrEnvironment(name),
                    Tls = parsed.GivenOrEnvironment(tls),
                    Insecure = parsed.GivenOrEnvironment(insecure),
                    Dashboard = parsed.GivenOrEnvironment(dashboard),
                };
                return ClusterSilo.RunAsync(options, cancellation);
            }
        );
        return command;
    }

    private static string Required(ParseResult parsed, Option<string> option) =>
        parsed.GivenOrEnvironment(option)
        ?? throw new InputException($"{option.Name} {option.HelpName} is needed. See 'polyad silo --help'.");

    private static int Number(ParseResult parsed, Option<string> option, int usual, int most) =>
        CommonOptions.WholeNumber(parsed.SourceOf(option), parsed.GivenOrEnvironment(option), usual, most);

    private static IPAddress? Address(ParseResult parsed, Option<string> option) =>
        parsed.GivenOrEnvironment(option) switch
        {
            null => null,
            var text when IPAddress.TryParse(text, out var address) => address,
            var text => throw new InputException(
                $"{parsed.SourceOf(option)} {text}: it must be an IP address, such as 127.0.0.1."
            ),
        };

    private static Option<string> Text(string flag, string placeholder, string description) =>
        new(flag) { HelpName = placeholder, Description = description };
}
