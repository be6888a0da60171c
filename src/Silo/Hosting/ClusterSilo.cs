using System.Diagnostics.Metrics;
using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using OpenTelemetry.Metrics;
using Orleans.Configuration;
using Orleans.Dashboard;
using Polyad.Grains.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Silo.Database;
using Polyad.Silo.Gateways;
using Polyad.Silo.Security;
using Polyad.Tasks.Workflows;

namespace Polyad.Silo.Hosting;

/// <summary>One node of a cluster on PostgreSQL, with its HTTP endpoints.</summary>
internal static class ClusterSilo
{
    /// <summary>Runs until SIGTERM or Ctrl-C.</summary>
    public static async Task RunAsync(ClusterSiloOptions options, CancellationToken cancellation)
    {
        options.Validate();
        var tls = options.Tls is null ? null : MutualTls.Load(options.Tls);
        await using var database = PostgresDatabase.Open(options.Database);
        using var store = await PrepareAsync(database, options.Store, cancellation);

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(options.Listen, options.HttpPort));
        LogAsJson(builder.Logging);
        builder
            .Services.AddRouting()
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics.AddMeter(Meters.Name, "Microsoft.Orleans", "System.Runtime").AddPrometheusExporter()
            );
        builder.UseOrleans(silo => Configure(silo, options, store, database, tls));
        builder.Services.AddSingleton(store).AddSingleton<StoreWatch>();
        builder
            .Services.AddHostedService(services => services.GetRequiredService<StoreWatch>())
            .AddHostedService<JobWaker>()
            .AddHostedService<HandOver>();

        await using var app = builder.Build();
        var watch = app.Services.GetRequiredService<StoreWatch>();
        MapEndpoints(app, options.Dashboard);

        // The host listens for signals only once it starts, and would miss one that came just before.
        using var stop = cancellation.Register(app.Lifetime.StopApplication);
        await app.RunAsync();
        if (watch.Verdict is { } verdict)
        {
            throw new WorkFailedException(verdict);
        }
    }

    private static async Task<ClusterStore> PrepareAsync(
        NpgsqlDataSource database,
        StoreOptions store,
        CancellationToken cancellation
    )
    {
        using var logging = LoggerFactory.Create(LogAsJson);
        var logger = logging.CreateLogger<Node>();
        await PostgresDatabase.PrepareAsync(database, logger, cancellation);
        return await ClusterStore.OpenAsync(store, database, logger, cancellation);
    }

    private static void LogAsJson(ILoggingBuilder logging)
    {
        // At every start these warn of a stall that never was, and of the collector and the reminder period, which are
        // deliberate.
        string[] noisy =
        [
            "Orleans.Runtime.Silo",
            "Orleans.Runtime.Watchdog",
            "Orleans.Hosting.ReminderOptionsValidator",
        ];
        logging
            .AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
                json.JsonWriterOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
            })
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddFilter("Polyad", LogLevel.Information)
            .AddFilter((category, level) => level >= (noisy.Contains(category) ? LogLevel.Error : LogLevel.Warning));
    }

    private static void Configure(
        ISiloBuilder silo,
        ClusterSiloOptions options,
        ClusterStore store,
        NpgsqlDataSource database,
        MutualTls? tls
    )
    {
        const string Invariant = PostgresDatabase.Invariant;
        var node = new NodeOptions(options.Threads, options.MemoryBudget, Clustered: true)
        {
            Retention = options.Store.Retention,
        };
        silo.Services.AddSingleton(store.Health);
        silo.Services.AddSingleton<ICheckpointRows>(new CheckpointRows(database.CreateConnection));
        silo.AddPolyad(node, store.Files, storage => (storage.Invariant, storage.DataSource) = (Invariant, database))
            .UseAdoNetClustering(membership => (membership.Invariant, membership.DataSource) = (Invariant, database))
            .UseAdoNetReminderService(reminders => (reminders.Invariant, reminders.DataSource) = (Invariant, database))
            .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = CatalogGrain.ReminderPeriod)
            .Configure<SiloOptions>(names =>
                names.SiloName = options.Name ?? new IPEndPoint(options.Address, options.Port).ToString()
            )
            .Configure<EndpointOptions>(endpoints =>
            {
                endpoints.AdvertisedIPAddress = options.Address;
                endpoints.SiloPort = options.Port;
                endpoints.GatewayPort = options.GatewayPort;
                endpoints.SiloListeningEndpoint = new IPEndPoint(options.Listen, options.Port);
                endpoints.GatewayListeningEndpoint = new IPEndPoint(options.Listen, options.GatewayPort);
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // Three missed probes declare a silo dead in about 10 s. Arithmetic cannot delay an answer, as it has
                // its own threads.
                membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(3);
                membership.MaxProbeTimeout = TimeSpan.FromSeconds(5);
                membership.NumMissedProbesLimit = 3;

                // After all silos were lost, new ones wait until the old ones' rows have gone stale.
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(10);
            });
        var greeting = new Greeting(options.GatewayPort, DemandsTls: tls is not null);
        silo.Configure<SiloConnectionOptions>(connections =>
            connections.ConfigureGatewayInboundConnection(pipeline =>
                pipeline.Use(next => connection => greeting.ServeAsync(connection, next))
            )
        );
        silo.Services.AddSingleton<IFatalErrorHandler, FatalErrors>();
        tls?.Secure(silo);

        if (options.Dashboard)
        {
            silo.AddDashboard();
        }
    }

    private static void MapEndpoints(WebApplication app, bool dashboard)
    {
        var node = app.Services.GetRequiredService<Node>();
        var silos = app.Services.GetRequiredService<ISiloStatusOracle>();
        var cluster = app.Services.GetRequiredService<ClusterView>();
        var meters = app.Services.GetRequiredService<IMeterFactory>();
        Meters.Publish(meters, node);
        ClusterMeters.Publish(meters, app.Services.GetRequiredService<ClusterStore>(), cluster);
        app.MapPrometheusScrapingEndpoint();

        // Neither minds that the database or the bucket is away: restarting every silo would only lose their work, and
        // a gateway must stay open to say what jobs wait for.
        app.MapGet("/healthz", () => Answer(silos.CurrentStatus != SiloStatus.Dead));
        app.MapGet("/readyz", () =>
            Answer(
                silos.CurrentStatus == SiloStatus.Active
                    && !node.Leaving
                    && node.Health.Trouble is null or { IsOutage: true }
                    && app.Lifetime.ApplicationStarted.IsCancellationRequested
            )
        );
        if (dashboard)
        {
            // It has no authentication, so it answers this machine only.
            app.MapOrleansDashboard("/dashboard")
                .AddEndpointFilter(
                    (context, next) =>
                        context.HttpContext.Connection.RemoteIpAddress is { } peer && IPAddress.IsLoopback(peer)
                            ? next(context)
                            : new(Results.StatusCode(StatusCodes.Status403Forbidden))
                );
        }

        static IResult Answer(bool good) =>
            Results.Text(
                good ? "ok\n" : "unavailable\n",
                statusCode: good ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable
            );
    }
}
