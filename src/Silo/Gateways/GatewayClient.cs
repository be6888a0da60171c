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
internal sealed class GatewayClient(IHost host, GatewayRoutes routes) : IDisposable
{
    /// <summary>A gateway that greets a client and then drops it may have been stopping, but not every time.</summary>
    private const int MostTlsRefusals = 3;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// An outside client waits out its whole timeout after a silo dies, so calls are short and are repeated.
    /// </summary>
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    public IGrainFactory Grains => host.Services.GetRequiredService<IClusterClient>();

    public GatewayRoutes Routes => routes;

    /// <param name="patience">How long to go on trying while the cluster may be starting.</param>
    /// <param name="note">Told once what is being waited for.</param>
    public static async Task<GatewayClient> ConnectAsync(
        string gateways,
        string? tlsFolder,
        TimeSpan patience,
        Action<string> note,
        CancellationToken cancellation
    )
    {
        var tls = tlsFolder is null ? null : MutualTls.Load(tlsFolder);
        var routes = new GatewayRoutes(gateways, withTls: tls is not null);
        var started = TimeProvider.System.GetTimestamp();
        var refusals = 0;
        for (var first = true; ; first = false)
        {
            var greeted = (await routes.GetGateways().WaitAsync(cancellation)).Count > 0;
            if (greeted && await TryStartAsync(routes, tls, cancellation) is { } host)
            {
                return new GatewayClient(host, routes);
            }

            refusals = routes.Problem is null ? refusals + 1 : 0;
            var problem = routes.Problem ?? Refusal(tls, refusals);
            if (!problem.MayPass || TimeProvider.System.GetElapsedTime(started) >= patience)
            {
                throw new ClusterUnreachableException($"No gateway at {gateways} can be used: {problem.Cause}.");
            }

            if (first)
            {
                note(
                    FormattableString.Invariant(
                        $"Waiting up to {patience.TotalSeconds:0} s for a gateway at {gateways}"
                    )
                );
            }

            await Task.Delay(RetryPause, cancellation);
        }
    }

    public void Dispose() => host.StopAsync().Wait(TimeSpan.FromSeconds(1));

    private static GatewayProblem Refusal(MutualTls? tls, int refusals)
    {
        if (tls is null)
        {
            return new("it did not accept this client, so wait until a silo is ready", MayPass: true);
        }

        var cause = tls.HasRefusedAPeer
            ? "its certificate is not a silo's, in date, from an authority in your ca.crt"
            : "it did not accept this client";
        return new(
            $"{cause}, so check that your certificate and the silos' come from the same run of 'polyad certificates'",
            MayPass: refusals < MostTlsRefusals
        );
    }

    private static async Task<IHost?> TryStartAsync(
        GatewayRoutes routes,
        MutualTls? tls,
        CancellationToken cancellation
    )
    {
        var host = Build(routes, tls);
        try
        {
            await host.StartAsync(cancellation).WaitAsync(3 * ResponseTimeout, cancellation);
            return host;
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            host.Dispose();
            return null;
        }
    }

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
            tls?.Secure(client);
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
