using System.ComponentModel;

namespace Polyad.Analyses.Results;

/// <summary>What a sweep has in summary.json, in place of its analysis's fields.</summary>
internal sealed record SweepSummary(SweepOutline Sweep);

internal sealed record SweepOutline(
    int Cells,
    int Failed,
    [property: Description("The columns of tables/sweep.csv that hold settings.")] string[] Keys,
    [property: Description("The columns that hold scores.")] string[] Scores
);
