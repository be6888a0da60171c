using Polyad.Formats.Sources;

namespace Polyad.Inputs.Settings;

/// <summary>The signals that an analysis wants.</summary>
internal record InputRequest(InputSettings Input, PreprocessSettings Preprocess)
{
    /// <summary>Null for continuous signals.</summary>
    public EpochSettings? Epochs { get; init; }

    /// <summary>Null unless the study compares conditions or subjects.</summary>
    public DesignSettings? Design { get; init; }

    /// <summary>
    /// Whether eight channels or more are referenced to their average when the study names no reference.
    /// </summary>
    public bool PrefersAverageReference { get; init; }

    /// <summary>Whether subjects with different channels are refused.</summary>
    public bool SameChannels { get; init; } = true;

    /// <summary>Whether a class need not occur, as in new data for a saved model.</summary>
    public bool ClassesMayBeAbsent { get; init; }

    /// <summary>Null unless the recordings are cleaned.</summary>
    public CleanSettings? Clean { get; init; }

    /// <summary>Whether cleaning must give every channel that is named, as for a saved model.</summary>
    public bool ChannelsAreFixed { get; init; }

    /// <summary>Only warnings depend on them.</summary>
    public Comparison[] Comparisons { get; init; } = [];
}
