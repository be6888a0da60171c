using System.CommandLine;
using System.Net;
using Polyad.Grains.Nodes;
using Polyad.Numerics;
using Polyad.Silo.Hosting;

namespace Polyad.Client.Commands;

internal static class SiloCommand
{
    public static Command Create()
    {
        var database = Text("--database", "CONNECTION", "PostgreSQL, as Host=...;Username=...;Password=...;Database=... or postgresql://...");
        var store = Text("--store", "DIR", "A folder that all silos share.");
        var address = Text("--address", "IP", "Where other silos reach this one. Default: 127.0.0.1.");
        var listen = Text("--listen", "IP", "The address to bind, if not --address.");
        var port = Text("--port", "N", "For other silos. Default: 11111.");
        var gatewayPort = Text("--gateway-port", "N", "For clients. Default: 30000.");
        var httpPort = Text("--http-port", "N", "For /metrics, /healthz and /readyz. Default: 8080.");
        var memory = Text("--memory", "MB", "Working memory that tasks may reserve. Default: three quarters of what the process may use.");
        var name = Text("--name", "NAME", "This silo's name in logs and in the membership table.");
        var (threads, tls) = (CommonOptions.Threads(), CommonOptions.Tls());
        Option<bool> insecure = new("--insecure") { Description = "Allows an address other than loopback without TLS." };
        Option<bool> dashboard = new("--dashboard") { Description = "Serves Orleans's dashboard at /dashboard, to this machine only." };
        PolyadCommand command = new(
            "silo",
            "Runs one node of a cluster. Each flag can also be set in the environment: --http-port as POLYAD_HTTP_PORT.",
            "polyad silo --database \"Host=localhost;Username=polyad;Database=polyad\" --store /srv/polyad")
        {
            StopsByItself = true,
            Options = { database, store, address, listen, port, gatewayPort, httpPort, threads, memory, name, tls, insecure, dashboard },
        };
        command.SetAction((parsed, cancellation) =>
        {
            string Required(Option<string> option) =>
                parsed.GivenOrEnvironment(option) ?? throw new InputException($"{option.Name} {option.HelpName} is needed. See 'polyad silo --help'.");

            int Port(Option<string> option, int usual) => CommonOptions.WholeNumber(option.Name, parsed.GivenOrEnvironment(option), usual, IPEndPoint.MaxPort);

            IPAddress? Address(Option<string> option) =>
                parsed.GivenOrEnvironment(option) is not { } text ? null
                : IPAddress.TryParse(text, out var ip) ? ip
                : throw new InputException($"{option.Name} {text}: it must be an IP address, such as 127.0.0.1.");

            var own = Address(address) ?? IPAddress.Loopback;
            var megabytes = CommonOptions.WholeNumber(memory.Name, parsed.GivenOrEnvironment(memory), (int)(NodeOptions.DefaultMemoryBudget / 1_000_000), int.MaxValue);
            return ClusterSilo.RunAsync(
                new ClusterSiloOptions(
                    Required(database), Required(store), own, Address(listen) ?? own, Port(port, 11111), Port(gatewayPort, 30000), Port(httpPort, 8080),
                    CommonOptions.ThreadCount(parsed.GivenOrEnvironment(threads)), megabytes * 1_000_000L, parsed.GivenOrEnvironment(name),
                    parsed.GivenOrEnvironment(tls), parsed.GivenOrEnvironment(insecure), parsed.GivenOrEnvironment(dashboard)),
                cancellation);
        });
        return command;
    }

    private static Option<string> Text(string flag, string placeholder, string description) => new(flag) { HelpName = placeholder, Description = description };
}
