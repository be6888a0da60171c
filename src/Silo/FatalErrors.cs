using Microsoft.Extensions.Logging;

namespace Polyad.Silo;

/// <summary>
/// Ends a silo that cannot go on, above all one that the others have declared dead. Orleans would abort the process,
/// which looks like a crash: a core dump, and status 139 as a container's first process.
/// </summary>
internal sealed partial class FatalErrors(ILogger<FatalErrors> logger) : IFatalErrorHandler
{
    private const int FailedStatus = 1;

    private static readonly TimeSpan TimeToWriteLogs = TimeSpan.FromSeconds(0.5);

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Ending(logger, context ?? exception?.Message, exception);
        Thread.Sleep(TimeToWriteLogs);
        Environment.Exit(FailedStatus);
    }

    [LoggerMessage(
        40,
        LogLevel.Critical,
        "This silo ends, and should be started again. If the others declared it dead, it was paused, cut off, "
            + "or had certificates that they do not accept. Orleans says: {Cause}"
    )]
    private static partial void Ending(ILogger logger, string? cause, Exception? exception);
}
