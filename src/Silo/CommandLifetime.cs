using Microsoft.Extensions.Hosting;

namespace Polyad.Silo;

/// <summary>For a host inside a command, which handles Ctrl-C itself.</summary>
internal sealed class CommandLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
