using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Orleans.Messaging;
using Polyad.Numerics;

namespace Polyad.Silo.Gateways;

/// <summary>Why a gateway cannot be used.</summary>
/// <param name="MayPass">Whether it would be so while a silo starts, so that waiting may help.</param>
internal sealed record GatewayProblem(string Cause, bool MayPass);

/// <summary>
/// The gateways that the user named, under aliases that Orleans accepts. A gateway serves a client only if the client
/// calls it by its own address, or by a loopback address with its own port, which rules out forwarders and load
/// balancers. So each gateway is asked for its port and given a loopback alias, and connections to the alias go where
/// the user said.
/// </summary>
/// <param name="list">
/// HOST:PORT, separated by commas. Names are looked up again now and then, as the pods behind one change.
/// </param>
internal sealed class GatewayRoutes(string list, bool withTls) : IGatewayListProvider
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Uri[] gateways = [.. list.Split(',', StringSplitOptions.TrimEntries).Select(Parse)];
    private readonly ConcurrentDictionary<(IPEndPoint Target, int Port), IPEndPoint> aliases = new();
    private TaskCompletionSource loss = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int aliasesGiven;

    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(3);

    public bool IsUpdatable => true;

    /// <summary>Why no gateway could be used when they were last asked. Null if one could.</summary>
    public GatewayProblem? Problem { get; private set; }

    /// <summary>Those of the gateways that could be used when they were last asked.</summary>
    public Release[] Releases { get; private set; } = [];

    /// <summary>Ends when a connection to a gateway next closes.</summary>
    public Task NextLoss => loss.Task;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        ConcurrentQueue<GatewayProblem> problems = new();
        var addresses = await Task.WhenAll(gateways.Select(gateway => ResolveAsync(gateway, problems)));
        IPEndPoint[] targets = [.. addresses.SelectMany(found => found).Distinct()];
        var greetings = await Task.WhenAll(targets.Select(target => GreetAsync(target, problems)));
        var usable = targets
            .Zip(greetings)
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First, pair => pair.Second!.Value);
        Releases = [.. usable.Values.Select(greeting => greeting.Release).Distinct()];

        // A gateway that has answered says more than one that has not, as the IPv6 address of localhost may never.
        Problem = usable.Count > 0 ? null : problems.MinBy(problem => problem.MayPass);
        return [.. usable.Select(route => aliases.GetOrAdd((route.Key, route.Value.Port), NewAlias).ToGatewayUri())];
    }

    public IConnectionFactory Redirect(IConnectionFactory sockets) => new Redirection(sockets, this);

    private static Uri Parse(string gateway) =>
        Uri.TryCreate("tcp://" + gateway, UriKind.Absolute, out var uri)
        && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "" }
            ? uri
            : throw new InputException(
                $"--cluster: '{gateway}' is not HOST:PORT. "
                    + "Give a silo's address and gateway port, such as 127.0.0.1:30000."
            );

    private static async Task<IPEndPoint[]> ResolveAsync(Uri gateway, ConcurrentQueue<GatewayProblem> problems)
    {
        try
        {
            var addresses = await Dns.GetHostAddressesAsync(gateway.IdnHost);
            if (addresses.Length > 0)
            {
                return Array.ConvertAll(addresses, address => new IPEndPoint(address, gateway.Port));
            }
        }
        catch (Exception exception) when (exception is SocketException or ArgumentException)
        {
            // Kubernetes gives a headless service's name no address until a pod is ready.
        }

        problems.Enqueue(new($"the name {gateway.Host} is not known", MayPass: true));
        return [];
    }

    private async Task<Greeting?> GreetAsync(IPEndPoint target, ConcurrentQueue<GatewayProblem> problems)
    {
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            var greeting = await Greeting.AskAsync(target, timeout.Token);
            if (Mismatch(greeting) is not { } mismatch)
            {
                return greeting;
            }

            problems.Enqueue(new(mismatch, MayPass: false));
        }
        catch (Exception exception)
            when (exception is SocketException or IOException or OperationCanceledException or InvalidDataException)
        {
            var cause = exception is SocketException ? exception.Message : "it gave no gateway's answer";
            problems.Enqueue(
                new(
                    $"{cause}, so check that a silo runs there and that this is its gateway port",
                    MayPass: exception is not InvalidDataException
                )
            );
        }

        return null;
    }

    private string? Mismatch(Greeting greeting)
    {
        if (greeting.Release.Protocol != Release.OwnProtocol)
        {
            return $"it runs {greeting.Release}, whose protocol differs from that of this {Release.Own}, "
                + "so install the cluster's release";
        }

        return (greeting.DemandsTls, withTls) switch
        {
            (true, false) => "it demands a certificate, so give --tls DIR",
            (false, true) => "it does not use TLS, so leave --tls out",
            _ => null,
        };
    }

    private IPEndPoint NewAlias((IPEndPoint Target, int Port) route)
    {
        var number = Interlocked.Increment(ref aliasesGiven);
        return new IPEndPoint(new IPAddress([127, 1, (byte)(number >> 8), (byte)number]), route.Port);
    }

    private void NoteLoss() =>
        Interlocked.Exchange(ref loss, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    private sealed class Redirection(IConnectionFactory sockets, GatewayRoutes routes) : IConnectionFactory
    {
        public async ValueTask<ConnectionContext> ConnectAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        )
        {
            var target = routes.aliases.First(route => route.Value.Equals(endpoint)).Key.Target;
            var connection = await sockets.ConnectAsync(target, cancellationToken);
            connection.ConnectionClosed.Register(routes.NoteLoss);
            return connection;
        }
    }
}
