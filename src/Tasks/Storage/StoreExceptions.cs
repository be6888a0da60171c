namespace Polyad.Tasks.Storage;

/// <summary>
/// A file in the store was missing or damaged, and has been removed. Running the workflow again makes it anew.
/// </summary>
internal sealed class StoreDamagedException(StoreKey key) : Exception($"The store's file {key} is missing or damaged.")
{
    public StoreKey Key => key;
}

/// <summary>
/// The store cannot be reached from here just now. It is no <see cref="IOException"/>, as readers take that for damage
/// to their file.
/// </summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>
/// An input is no longer what was hashed. It is no InputException, as a study may record that against the hash.
/// </summary>
internal sealed class InputChangedException(string message) : Exception(message);

internal static class StoreErrors
{
    /// <summary>The code with which Unix says that a disk is full.</summary>
    public const int NoSpace = 28;

    private const int QuotaExceeded = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    public static bool IsOutOfRoom(this Exception exception) =>
        exception is IOException { HResult: NoSpace or QuotaExceeded or WindowsDiskFull };

    /// <summary>Whether the store may be at fault, rather than the work that used it.</summary>
    public static bool MayBeOfStore(this Exception exception) =>
        exception is IOException or UnauthorizedAccessException or StoreDamagedException or StoreUnavailableException;

    public static IOException UploadDoesNotMatch() =>
        new("An input changed while it was being uploaded, or a silo that held a part of it has gone.");
}
