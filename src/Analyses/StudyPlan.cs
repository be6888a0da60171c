using Polyad.Analyses.Inputs;
using Polyad.Numerics;

namespace Polyad.Analyses;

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
                .. inputs.Tensors.SelectMany(tensor => preprocess.Reject is null ? tensor.Warnings : []),
            ];
}

/// <param name="Shape">In the order that results use: channel, frequency, time.</param>
internal sealed record PlannedTensor(string Name, int Files, string[] Axes, int[] Shape)
{
    public static PlannedTensor[] Of(IEnumerable<SubjectTensor> tensors) =>
        [.. tensors.Select(tensor => new PlannedTensor(tensor.Name, tensor.Files.Length, tensor.Axes, tensor.Shape))];

    /// <summary>What the tensors take in the store.</summary>
    public static long Bytes(IEnumerable<SubjectTensor> tensors, Precision precision) =>
        tensors.Sum(tensor => tensor.Entries()) * (precision == Precision.Single ? sizeof(float) : sizeof(double));
}
