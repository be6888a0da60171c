namespace Polyad.Grains.Interfaces;

public enum FailureKind
{
    /// <summary>The study or its data cannot be used. Trying again will not help.</summary>
    Input = 0,

    /// <summary>A file in the store was missing or damaged; the message is its name.</summary>
    Damaged = 1,

    /// <summary>The store could not be read or written.</summary>
    Disk = 2,

    Fault = 3,

    /// <summary>That silo cannot use the store just now. The work may succeed later, or elsewhere.</summary>
    Unavailable = 4,

    /// <summary>An input changed during an embedded run.</summary>
    Changed = 5,
}

/// <summary>
/// An error as a value, since an exception without a codec would reach a remote caller with its message lost.
/// </summary>
[GenerateSerializer, Immutable, Alias("Failure")]
public sealed record Failure([property: Id(0)] FailureKind Kind, [property: Id(1)] string Message);
