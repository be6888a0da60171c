using Polyad.Inputs.Recordings;
using Polyad.Signals.Cleaning;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Cleaning;

internal sealed record BadChannel(string Name, Fault Fault);

/// <summary>What cleaning found in one run.</summary>
internal sealed record RunCleaning(string Path, BadChannel[] Bad)
{
    /// <summary>Why all of it is left out, as a sentence; null if it is used.</summary>
    public string? Unusable { get; init; }

    /// <summary>The times that are left out as too loud or dead.</summary>
    public Interval[] Loud { get; init; } = [];

    /// <summary>
    /// The middle of each window, on the run's clock. None if neither ICA nor frames changed the run.
    /// </summary>
    public double[] Times { get; init; } = [];

    /// <summary>For each window, the removed components' share of its power.</summary>
    public double[] Removed { get; init; } = [];
}

/// <param name="Number">From 1, largest first.</param>
/// <param name="Kind">Null where no rule names it.</param>
/// <param name="Source">Its map and course are kept only if the report shows them.</param>
internal sealed record CleanedComponent(int Number, Artefact? Kind, bool IsRemoved, SourceView Source);

/// <summary>What cleaning found in one subject, and the step that mends it.</summary>
internal sealed record SubjectCleaning(RunCleaning[] Runs)
{
    /// <summary>Null where the signals stay as they are.</summary>
    public Stored<FittedStep>? Step { get; init; }

    /// <summary>The bad channels that are not mended and must not be used.</summary>
    public string[] Dropped { get; init; } = [];

    public CleanedComponent[] Components { get; init; } = [];

    /// <summary>Whether every run looks like noise. Only the other subjects can tell whether that is a fault.</summary>
    public bool IsNoise { get; init; }

    /// <summary>The channels' mean power density against their average, at <see cref="Windows.Frequencies"/>.</summary>
    public double[] SpectrumBefore { get; init; } = [];

    public double[] SpectrumAfter { get; init; } = [];

    /// <summary>What could not be done as asked, in sentences that do not name the subject.</summary>
    public string[] Notes { get; init; } = [];

    public IEnumerable<RunCleaning> UsedRuns() => Runs.Where(run => run.Unusable is null);
}
