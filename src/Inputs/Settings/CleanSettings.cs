using Polyad.Signals.Cleaning;
using Polyad.Studies;

namespace Polyad.Inputs.Settings;

internal enum BadChannelAction
{
    Keep,
    Interpolate,
    Drop,
}

/// <summary>The <c>[clean]</c> table.</summary>
internal sealed record CleanSettings
{
    /// <summary>What every analysis says of the table.</summary>
    public const string Purpose = "Finds and mends bad channels, artefacts and bad stretches, before [preprocess].";

    [Setting(
        "What becomes of flat, noisy and loose channels: \"keep\" only reports them. Channels that are not on the "
            + "scalp are dropped in place of being interpolated."
    )]
    public BadChannelAction BadChannels { get; init; }

    [Setting("The kinds of independent component to remove from scalp EEG.", Example = "[\"eye\"]")]
    public Artefact[]? Ica { get; init; }

    [Setting(
        "\"auto\" leaves out frames and trials that are far louder than is usual in their own run.",
        Choices = ["auto"],
        Example = "\"auto\""
    )]
    public string? Frames { get; init; }

    [Setting("A subject who loses more than this fraction of channels or of time is left out.", Min = 0, Max = 1)]
    public double MaxLost { get; init; } = 0.5;

    [Setting("For each subject, channels that are bad whatever was measured.", Example = "{ S01 = [\"T8\"] }")]
    public OrderedDictionary<string, string[]>? MarkBad { get; init; }

    [Setting("For each subject, channels that are good whatever was measured.", Example = "{ S01 = [\"Fp1\"] }")]
    public OrderedDictionary<string, string[]>? MarkGood { get; init; }

    [Setting(
        "For each subject, further components to remove, by their numbers in the report.",
        Min = 1,
        Example = "{ S01 = [4] }"
    )]
    public OrderedDictionary<string, int[]>? RemoveComponents { get; init; }

    [Setting("For each subject, components to keep whatever the rules say.", Min = 1, Example = "{ S01 = [2] }")]
    public OrderedDictionary<string, int[]>? KeepComponents { get; init; }

    /// <summary>Without the choices that were made for particular subjects.</summary>
    public CleanSettings ForAnyone() =>
        this with
        {
            MarkBad = null,
            MarkGood = null,
            RemoveComponents = null,
            KeepComponents = null,
        };
}
