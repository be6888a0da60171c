using System.ComponentModel;

namespace Polyad.Analyses.Results;

internal enum FindingKind
{
    Rhythm,
    Contrast,
    Stimulus,
    Network,
    Match,
    Decoding,
    Stage,
    Boundary,
    Component,
    Note,
}

/// <summary>One of the statements that open a report.</summary>
internal sealed record Finding(
    FindingKind Kind,
    string Text,
    [property: Description(
        "True when the claim passed a test whose false-positive rate is known, false when it failed or is "
            + "confounded, and null for a note or where no test could be made."
    )]
        bool? Supported = null,
    double? PValue = null
)
{
    /// <summary>The false-positive rate of a study, over all its findings of one kind.</summary>
    public const double Level = 0.05;

    public static Finding Note(string text) => new(FindingKind.Note, text);
}
