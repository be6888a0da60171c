using Microsoft.Extensions.Hosting;
using Polyad.Grains;
using Polyad.Grains.Interfaces.Jobs;

namespace Polyad.Silo.Hosting;

/// <summary>
/// A job whose silo died runs again only when something calls it, so every change of membership wakes the jobs.
/// </summary>
internal sealed class JobWaker(IClusterMembershipService membership, IGrainFactory grains) : BackgroundService
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            while (!await TryWakeAsync().WaitAsync(stoppingToken))
            {
                await Task.Delay(Retry, stoppingToken);
            }
        }
    }

    private async Task<bool> TryWakeAsync()
    {
        try
        {
            await grains.Catalog().WakeAsync();
            return true;
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            return false;
        }
    }
}
