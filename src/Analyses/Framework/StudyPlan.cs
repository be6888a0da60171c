using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;

namespace Polyad.Analyses.Framework;

/// <summary>What <c>polyad check</c> prints.</summary>
/// <param name="Tasks">The work in words, such as "5 starts at rank 10".</param>
/// <param name="Warnings">The report repeats them, and a sweep's report has no others.</param>
internal sealed record StudyPlan(
    PlannedTensor[] Tensors,
    string[] Tasks,
    long MemoryBytes,
    long DiskBytes,
    string[] Warnings
)
{
    /// <summary>The conditions, columns and contrasts as they were understood, a line for each.</summary>
    public string[] Design { get; init; } = [];

    /// <summary>
    /// About the files, and about what each tensor leaves out unless rejection by amplitude will change those counts.
    /// </summary>
    /// <param name="inputs">Null for a simulation.</param>
    public static string[] WarningsOf(InputPlan? inputs, PreprocessSettings preprocess) =>
        inputs is null
            ? []
            :
            [
                .. inputs.Warnings,
                .. inputs.Tensors.SelectMany(tensor =>
                    preprocess.Reject is null && !inputs.Cleans ? tensor.Warnings : []
                ),
            ];

    /// <summary>What becomes of the recordings' channels. <c>StudyJob</c> sets it, for every analysis.</summary>
    public ChannelUse[] Channels { get; init; } = [];
}
