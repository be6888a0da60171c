using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Orleans.Messaging;
using Polyad.Numerics;

namespace Polyad.Silo.Gateways;

/// <summary>
/// The gateways that the user named, under aliases that Orleans accepts. A gateway serves a client only if the client
/// calls it by its own address, or by a loopback address with its own port, which rules out forwarders and load
/// balancers.
/// So each gateway is asked for its port and given a loopback alias, and connections to the alias go where the user
/// said.
/// </summary>
/// <param name="list">
/// HOST:PORT, separated by commas. Names are looked up again now and then, as the pods behind one change.
/// </param>
internal sealed class GatewayRoutes(string list, bool withTls) : IGatewayListProvider
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Uri[] gateways = [.. list.Split(',', StringSplitOptions.TrimEntries).Select(Parse)];
    private readonly ConcurrentDictionary<IPEndPoint, IPEndPoint> aliases = new();
    private int aliasesGiven;

    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(3);

    public bool IsUpdatable => true;

    /// <summary>Why the last gateway that was left out could not be used.</summary>
    public string? Problem { get; private set; }

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        var targets = (await Task.WhenAll(gateways.Select(ResolveAsync))).SelectMany(found => found).Distinct();
        return
        [
            .. (await Task.WhenAll(targets.Select(AliasAsync)))
                .OfType<IPEndPoint>()
                .Select(alias => alias.ToGatewayUri()),
        ];
    }

    public IConnectionFactory Redirect(IConnectionFactory sockets) =>
        new Redirection(sockets, alias => aliases.First(route => route.Value.Equals(alias)).Key);

    private static Uri Parse(string gateway) =>
        Uri.TryCreate("tcp://" + gateway, UriKind.Absolute, out var uri)
        && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "" }
            ? uri
            : throw new InputException(
                $"--cluster: '{gateway}' is not HOST:PORT. "
                    + "Give a silo's address and gateway port, such as 127.0.0.1:30000."
            );

    private async Task<IPEndPoint[]> ResolveAsync(Uri gateway)
    {
        try
        {
            return
            [
                .. (await Dns.GetHostAddressesAsync(gateway.IdnHost)).Select(address => new IPEndPoint(
                    address,
                    gateway.Port
                )),
            ];
        }
        catch (SocketException)
        {
            Problem = $"the name {gateway.Host} is not known";
            return [];
        }
    }

    private async Task<IPEndPoint?> AliasAsync(IPEndPoint target)
    {
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            var greeting = await Greeting.AskAsync(target, timeout.Token);
            if (greeting.DemandsTls != withTls)
            {
                Problem = withTls
                    ? "it does not use TLS, so leave --tls out"
                    : "it demands a certificate, so give --tls DIR";
                return null;
            }

            if (aliases.GetValueOrDefault(target)?.Port != greeting.Port)
            {
                var number = Interlocked.Increment(ref aliasesGiven);
                aliases[target] = new IPEndPoint(
                    new IPAddress([127, 1, (byte)(number >> 8), (byte)number]),
                    greeting.Port
                );
            }

            return aliases[target];
        }
        catch (Exception exception) when (exception is SocketException or IOException or OperationCanceledException)
        {
            var cause = exception is SocketException ? exception.Message : "it gave no gateway's answer";
            Problem ??= $"{cause}, so check that a silo runs there and that this is its gateway port";
            return null;
        }
    }

    private sealed class Redirection(IConnectionFactory sockets, Func<EndPoint, EndPoint> target) : IConnectionFactory
    {
        public ValueTask<ConnectionContext> ConnectAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        ) => sockets.ConnectAsync(target(endpoint), cancellationToken);
    }
}
