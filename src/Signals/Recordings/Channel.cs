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

/// <param name="Name">As the file has it, without surrounding spaces; unique within a recording.</param>
internal sealed record Channel(
    string Name,
    ChannelKind Kind = ChannelKind.Brain,
    bool IsBad = false,
    Position? Position = null
)
{
    /// <summary>Whether its position comes from the study, whose frame is known, and not from the recording.</summary>
    public bool IsPlacedByUser { get; init; }

    /// <summary>What names are matched by: no case, and none of the spaces and dots that pad a label.</summary>
    public static string Key(string name) => name.Trim(' ', '.', '\t', '\0').ToUpperInvariant();
}
