namespace Polyad.Signals.Recordings;

internal enum ChannelKind
{
    /// <summary>EEG, SEEG or ECoG, and any channel of which the file says nothing else.</summary>
    Brain,
    Eog,
    Ecg,
    Emg,
    Trigger,
    Other,
}

/// <summary>A point in head coordinates, in any unit: x to the right ear, y to the nose, z up.</summary>
internal readonly record struct Position(double X, double Y, double Z);

/// <param name="Name">As the file has it, without surrounding spaces; unique within a recording.</param>
internal sealed record Channel(string Name, ChannelKind Kind = ChannelKind.Brain, bool IsBad = false, Position? Position = null)
{
    /// <summary>What names are matched by: no case, and none of the spaces and dots that pad a label.</summary>
    public static string Key(string name) => name.Trim(' ', '.', '\t', '\0').ToUpperInvariant();
}
