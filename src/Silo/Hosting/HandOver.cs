using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polyad.Grains.Nodes;

namespace Polyad.Silo.Hosting;

/// <summary>
/// Before the silo stops, gives its fits the time to take a checkpoint and move, and its short tasks the time to
/// finish.
/// </summary>
internal sealed partial class HandOver(Node node, ILogger<HandOver> logger) : IHostedService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Joined(node.Load.Silo, node.Options.Threads, node.Options.MemoryBudget);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        node.Leaving = true;
        for (var waited = TimeSpan.Zero; !node.IsIdle && waited < Patience; waited += Pause)
        {
            await Task.Delay(Pause, CancellationToken.None);
        }

        Leaving(node.IsIdle);
    }

    [LoggerMessage(
        21,
        LogLevel.Information,
        "Silo {Silo} has joined, with {Threads} threads and {MemoryBudget} bytes for work"
    )]
    private partial void Joined(SiloAddress silo, int threads, long memoryBudget);

    [LoggerMessage(22, LogLevel.Information, "The silo is leaving; all its work was handed over: {HandedOver}")]
    private partial void Leaving(bool handedOver);
}
