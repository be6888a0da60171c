namespace Polyad.Numerics;

/// <summary>Data or settings that cannot be used. The message names what is wrong, why, and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from a message written for the user.</summary>
    public InputException(string message)
        : base(message) { }

    /// <summary>Creates the error from a message written for the user and the failure behind it.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException) { }
}
