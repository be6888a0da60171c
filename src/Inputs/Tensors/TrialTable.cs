using Polyad.Signals.Epochs;
using Polyad.Studies;

namespace Polyad.Inputs.Tensors;

/// <summary>What is known of each trial, in the order of the trial axis.</summary>
/// <param name="Classes">A single empty name when the trials have no labels.</param>
/// <param name="Labels">Indices into the classes.</param>
/// <param name="Runs">Indices into the subject's files.</param>
/// <param name="Onsets">On the run's clock; NaN in a finished tensor.</param>
/// <param name="Dropped">How many were left out, for any cause.</param>
internal sealed record TrialTable(string[] Classes, int[] Labels, int[] Runs, double[] Onsets, int Dropped)
{
    /// <summary>The times on its run's clock whose samples each trial reads. Empty in a finished tensor.</summary>
    public Interval[] Spans { get; init; } = [];

    /// <summary>Where a baseline has turned power into z-scores, the way to that power.</summary>
    public UnscaledTrials? Unscaled { get; init; }
}

/// <param name="Task">Makes the first channel's power, over the window and the baseline.</param>
/// <param name="Times">Of those frames.</param>
internal sealed record UnscaledTrials(TrialPower Task, double[] Times, FrameSpan Baseline);
