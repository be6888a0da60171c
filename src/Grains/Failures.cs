using System.Data.Common;
using Polyad.Grains.Interfaces;
using Polyad.Numerics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains;

/// <summary>Turns exceptions into messages and back, so that an error reads the same wherever it arose.</summary>
internal static class Failures
{
    public static Failure Describe(Exception exception) =>
        exception switch
        {
            InputException => new(FailureKind.Input, exception.Message),
            StoreDamagedException damaged => new(FailureKind.Damaged, damaged.Key.Text),
            StoreUnavailableException => new(FailureKind.Unavailable, exception.Message),
            InputChangedException => new(FailureKind.Changed, exception.Message),
            IOException or UnauthorizedAccessException => new(FailureKind.Disk, exception.Message),
            WorkFailedException or JobAbandonedException => new(FailureKind.Fault, exception.Message),
            OutOfMemoryException => new(
                FailureKind.Fault,
                "Memory ran out. Use fewer threads, a smaller tensor or a larger machine."
            ),
            _ => new(FailureKind.Fault, $"{exception.GetType().Name}: {exception.Message}"),
        };

    public static Exception ToException(this Failure failure) =>
        failure.Kind switch
        {
            FailureKind.Input => new InputException(failure.Message),
            FailureKind.Damaged => new StoreDamagedException(new StoreKey(failure.Message)),
            FailureKind.Disk => new IOException(failure.Message),
            FailureKind.Unavailable => new StoreUnavailableException(failure.Message),
            FailureKind.Changed => new InputChangedException(failure.Message),
            _ => new WorkFailedException(failure.Message),
        };

    /// <summary>Whether a call failed because a silo or the database was away, so that it may succeed later.</summary>
    public static bool IsTransient(this Exception exception) =>
        exception
            is OrleansException
                or TimeoutException
                or DbException
                or Orleans.Serialization.CodecNotFoundException
                or Orleans.Serialization.UnavailableExceptionFallbackException;
}
