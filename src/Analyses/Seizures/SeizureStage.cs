using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Seizures;

namespace Polyad.Analyses.Seizures;

/// <summary>One cluster of edges.</summary>
/// <param name="Courses">Its mean phase locking, seizure x time.</param>
internal sealed record SeizureStage(int[] Edges, Matrix Courses, StageTiming Timing)
{
    public double[] MeanCourse { get; } = StackedSeizures.OverSeizures(Courses);

    /// <summary>Null for the background, and where no test could be made.</summary>
    public double? PValue { get; init; }

    public bool? Supported => PValue is { } p ? p <= Finding.Level : null;

    public StageBox Box => Timing.Box;

    public ActiveSpan Active => Box.Span;

    /// <summary>Whether its locking never changes, so that it marks no stage.</summary>
    public bool IsSteady => Box.Change == 0;

    /// <summary>Whether its times may be told: it changes, and no test speaks against it.</summary>
    public bool IsTimed => Supported != false && !IsSteady;
}
