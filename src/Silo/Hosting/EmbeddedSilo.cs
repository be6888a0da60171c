using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Polyad.Grains.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Cp;
using Polyad.Silo.Database;
using Polyad.Tasks.Folders;

namespace Polyad.Silo.Hosting;

/// <summary>A silo inside the command, with its state and store in one folder. It opens no socket.</summary>
internal sealed class EmbeddedSilo(IHost host, StoreFolder store) : IDisposable
{
    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public StoreFolder Store => store;

    public static async Task<EmbeddedSilo> StartAsync(string folder, int threads, CancellationToken cancellation)
    {
        var store = new StoreFolder(Path.Combine(folder, "store"));
        var database = Path.Combine(folder, "state.db");
        store.RemovePartialFiles(olderThan: TimeSpan.Zero);
        var preparing = Task.Run(() => SqliteDatabase.Prepare(database), CancellationToken.None);
        if (threads > 1)
        {
            // Starting the silo keeps only one core busy.
            _ = Task.Run(Rehearsal.Run, CancellationToken.None);
        }

        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.AddSingleton(new StoreHealth(probe: null));
        builder.Services.AddSingleton<ICheckpointRows>(new CheckpointRows(() => SqliteDatabase.Connect(database)));
        if (Debugging.IsOn)
        {
            builder
                .Logging.AddSimpleConsole()
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .SetMinimumLevel(LogLevel.Warning);
        }

        builder.UseOrleans(silo =>
            silo.UseLocalhostClustering(gatewayPort: 0)
                .AddPolyad(new NodeOptions(threads, ProcessMemory.DefaultBudget, Clustered: false), store, storage =>
                    (storage.Invariant, storage.ConnectionString) = (
                        SqliteDatabase.Invariant,
                        SqliteDatabase.ConnectionString(database)
                    )
                )
                .Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false)
        );
        var listeners = builder.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory));
        foreach (var listener in listeners.Where(service => service.IsKeyedService).ToArray())
        {
            builder.Services.Remove(listener);
            builder.Services.AddKeyedSingleton<IConnectionListenerFactory, DeafListener>(listener.ServiceKey);
        }

        var host = builder.Build();
        await preparing;
        await host.StartAsync(cancellation);
        return new EmbeddedSilo(host, store);
    }

    /// <summary>
    /// All that matters is on disk at every moment, so the silo ends with its process instead of shutting down in
    /// stages.
    /// </summary>
    public void Dispose()
    {
        SqliteDatabase.Close();
        store.Dispose();
    }

    private sealed class DeafListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> unbound = new();

        public EndPoint EndPoint { get; private set; } = new IPEndPoint(IPAddress.Loopback, 0);

        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        )
        {
            EndPoint = endpoint;
            return new(this);
        }

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
            new(unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            unbound.TrySetResult(null);
            return default;
        }
    }
}
