using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;
using Polyad.Numerics;
using Polyad.Silo.Security;

namespace Polyad.Silo.Hosting;

/// <summary>No gateway answered, or none accepted this client.</summary>
internal sealed class ClusterUnreachableException(string message) : Exception(message);

/// <summary>A connection to a cluster through its gateways. It needs no database.</summary>
internal sealed class GatewayClient(IHost host) : IDisposable
{
    /// <summary>An outside client waits out its whole timeout after a silo dies, so calls are short and are repeated.</summary>
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    public IGrainFactory Grains => host.Services.GetRequiredService<IClusterClient>();

    /// <param name="gateways">HOST:PORT, separated by commas.</param>
    public static async Task<GatewayClient> ConnectAsync(string gateways, string? tlsFolder, CancellationToken cancellation)
    {
        var tls = tlsFolder is null ? null : MutualTls.Load(tlsFolder);
        var addresses = new GatewayAddresses(gateways);
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddSingleton<IGatewayListProvider>(addresses);
        builder.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(SiloSetup.NameCluster)
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
                .Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = addresses.MaxStaleness)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        });
        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation).WaitAsync(2 * ResponseTimeout, cancellation);
            return new GatewayClient(host);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            var remedy = tls is null ? "and give --tls DIR if it demands certificates" : "and that it uses TLS with the authority that made your certificate";
            throw new ClusterUnreachableException(
                $"No gateway at {gateways} accepted the connection ({exception.GetBaseException().Message.Split('\n')[0].TrimEnd('.')}). Check that a silo runs there, {remedy}.");
        }
    }

    public void Dispose() => host.StopAsync().Wait(TimeSpan.FromSeconds(1));

    /// <summary>Names are looked up again now and then, since the pods behind one change.</summary>
    private sealed class GatewayAddresses(string list) : IGatewayListProvider
    {
        private readonly Uri[] gateways = [.. list.Split(',', StringSplitOptions.TrimEntries).Select(Parse)];

        public TimeSpan MaxStaleness => TimeSpan.FromSeconds(3);

        public bool IsUpdatable => true;

        public Task InitializeGatewayListProvider() => Task.CompletedTask;

        public async Task<IList<Uri>> GetGateways() => [.. (await Task.WhenAll(gateways.Select(ResolveAsync))).SelectMany(found => found)];

        private static Uri Parse(string gateway) =>
            Uri.TryCreate("tcp://" + gateway, UriKind.Absolute, out var uri) && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "" }
                ? uri
                : throw new InputException($"--cluster: '{gateway}' is not HOST:PORT. Give a silo's address and gateway port, such as 127.0.0.1:30000.");

        private static async Task<Uri[]> ResolveAsync(Uri gateway)
        {
            try
            {
                var addresses = await Dns.GetHostAddressesAsync(gateway.IdnHost);
                var family = addresses.Min(address => address.AddressFamily);
                return [.. addresses.Where(address => address.AddressFamily == family).Select(address => new IPEndPoint(address, gateway.Port).ToGatewayUri())];
            }
            catch (SocketException)
            {
                return [];
            }
        }
    }
}
