using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;

namespace Polyad.Silo.Hosting;

/// <summary>
/// Tries the store now and then, and keeps this silo's view of the cluster fresh. A silo that lacks the store while
/// others have it stops, which moves every grain off it; it cannot start again until its store is mended.
/// </summary>
internal sealed partial class StoreWatch(
    ClusterStore store,
    ClusterView cluster,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<StoreWatch> logger
) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProbePause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestRefused = TimeSpan.FromSeconds(15);

    /// <summary>Silos notice an outage, and its end, up to a request's time limit apart.</summary>
    private static readonly TimeSpan LongestCutOff = TimeSpan.FromSeconds(60);

    /// <summary>Why the silo stopped by itself, if it did.</summary>
    public string? Verdict { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var probed = time.GetTimestamp();
        var lastInStep = time.GetTimestamp();
        StoreTrouble? logged = null;
        StoreSize? size = null;
        for (; ; await Task.Delay(Tick, time, stoppingToken))
        {
            var view = await cluster.LookAsync().WaitAsync(stoppingToken);
            if (cluster.Census.Store is { } measured && measured != size)
            {
                size = measured;
                store.Files.Measured(measured.Bytes);
            }

            var trouble = view.Own.Trouble;
            if (trouble is not null || time.GetElapsedTime(probed) > ProbePause)
            {
                // Not awaited, as a volume that hangs would hold up the rest.
                _ = store.Health.CheckAsync();
                probed = time.GetTimestamp();
            }

            LogChange(logged, trouble);
            logged = trouble;
            lastInStep = trouble is not null && view.AnotherHasStore ? lastInStep : time.GetTimestamp();
            if (time.GetElapsedTime(lastInStep) > (trouble?.IsOutage == true ? LongestCutOff : LongestRefused))
            {
                Verdict = $"This silo has left its cluster, as only it cannot use the store. {trouble!.Message}";
                lifetime.StopApplication();
                return;
            }
        }
    }

    private void LogChange(StoreTrouble? before, StoreTrouble? now)
    {
        if (before is null && now is not null)
        {
            StoreLost(now.Message);
        }
        else if (before is not null && now is null)
        {
            StoreBack();
        }
    }

    [LoggerMessage(24, LogLevel.Error, "The store cannot be used, so this silo takes no work: {Cause}")]
    private partial void StoreLost(string cause);

    [LoggerMessage(25, LogLevel.Information, "The store can be used again")]
    private partial void StoreBack();
}
