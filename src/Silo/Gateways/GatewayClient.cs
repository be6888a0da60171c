using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;
using Polyad.Silo.Security;

namespace Polyad.Silo.Gateways;

/// <summary>No gateway answered, or none accepted this client.</summary>
internal sealed class ClusterUnreachableException(string message) : Exception(message);

/// <summary>A connection to a cluster through its gateways. It needs no database.</summary>
internal sealed class GatewayClient(IHost host) : IDisposable
{
    /// <summary>
    /// An outside client waits out its whole timeout after a silo dies, so calls are short and are repeated.
    /// </summary>
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    public IGrainFactory Grains => host.Services.GetRequiredService<IClusterClient>();

    public static async Task<GatewayClient> ConnectAsync(
        string gateways,
        string? tlsFolder,
        CancellationToken cancellation
    )
    {
        var tls = tlsFolder is null ? null : MutualTls.Load(tlsFolder);
        var routes = new GatewayRoutes(gateways, withTls: tls is not null);
        if ((await routes.GetGateways()).Count == 0)
        {
            throw new ClusterUnreachableException($"No gateway at {gateways} can be used: {routes.Problem}.");
        }

        var host = Build(routes, tls);
        try
        {
            await host.StartAsync(cancellation).WaitAsync(3 * ResponseTimeout, cancellation);
            return new GatewayClient(host);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            var remedy = tls is null
                ? "Wait until a silo is ready"
                : "Check that your certificate and the silos' come from the same run of 'polyad certificates'";
            throw new ClusterUnreachableException($"No gateway at {gateways} accepted this client. {remedy}.");
        }
    }

    public void Dispose() => host.StopAsync().Wait(TimeSpan.FromSeconds(1));

    private static IHost Build(GatewayRoutes routes, MutualTls? tls)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddSingleton<IGatewayListProvider>(routes);
        builder.UseOrleansClient(client =>
        {
            client
                .Configure<ClusterOptions>(ClusterName.Configure)
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
                .Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = routes.MaxStaleness)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        });
        var sockets = builder.Services.Single(service =>
            service.IsKeyedService && service.ServiceType == typeof(IConnectionFactory)
        );
        builder.Services.AddKeyedSingleton(sockets.ServiceKey, (services, key) =>
            routes.Redirect((IConnectionFactory)sockets.KeyedImplementationFactory!(services, key))
        );
        return builder.Build();
    }
}
