using Polyad.Studies;

namespace Polyad.Inputs.Settings;

/// <summary>The <c>[design]</c> table.</summary>
internal sealed record DesignSettings
{
    [Setting(
        "A table with a row for each subject, named in participant_id or else the first column. BIDS supplies its own.",
        IsPath = true,
        Example = "\"participants.csv\""
    )]
    public string? Participants { get; init; }

    [Setting(
        "Names for the values of {condition} in input.files, or for BIDS tasks or sessions. Runs with other values "
            + "are left out. Without it the values are the names.",
        Example = "{ rest = \"1\", task = \"2\" }"
    )]
    public OrderedDictionary<string, string[]>? Conditions { get; init; }

    [Setting(
        "In place of conditions: the events that mark each condition within a recording. An event with no duration "
            + "lasts until the next of these.",
        Example = "{ move = [\"T1\", \"T2\"], rest = [\"T0\"] }"
    )]
    public OrderedDictionary<string, string[]>? Events { get; init; }
}
