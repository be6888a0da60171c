using Polyad.Formats.Channels;

namespace Polyad.Formats.Recordings;

/// <summary>
/// What a study says of the meaning of a recording's channels and events. Null is the readers' own choice.
/// </summary>
internal sealed record ReadOptions
{
    public KindRule[]? Kinds { get; init; }

    public long? TriggerMask { get; init; }

    /// <summary>The column of a table of events that holds their labels.</summary>
    public string? LabelColumn { get; init; }

    /// <summary>Labels such as "boundary" that are conditions in this study, and mark no break.</summary>
    public string[]? NoBreaks { get; init; }
}
