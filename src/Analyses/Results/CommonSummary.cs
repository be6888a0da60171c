using System.ComponentModel;
using System.Text.Json.Serialization;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Results;

/// <summary>The fields of summary.json that every study has.</summary>
internal sealed record CommonSummary
{
    public required string Analysis { get; init; }

    [Description("The version of the result files' format.")]
    public required int Format { get; init; }

    [Description("The release of Polyad that wrote the results.")]
    public required string Version { get; init; }

    public required long Seed { get; init; }

    public required InputFile[] Inputs { get; init; }

    public required string[] Warnings { get; init; }

    [Description("What the study found, in the report's order.")]
    public required Finding[] Findings { get; init; }

    [Description("With [clean]: what was found in each subject, and whether the study uses them.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public QualitySummary[]? Quality { get; init; }

    public required Durations Seconds { get; init; }

    [Description("What files and folders call each subject or session.")]
    public required IReadOnlyDictionary<string, string> Folders { get; init; }

    [Description("The labels or coordinates along each axis.")]
    public required OrderedDictionary<string, object> Axes { get; init; }
}

internal sealed record Durations(
    double Total,
    [property: Description("The time during which any fit ran.")] double Fit
);
