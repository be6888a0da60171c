using Polyad.Numerics;

namespace Polyad.Inputs.Tensors;

/// <param name="Shape">In the order that results use: channel, frequency, time.</param>
internal sealed record PlannedTensor(string Name, int Files, string[] Axes, int[] Shape)
{
    public static PlannedTensor[] Of(IEnumerable<SubjectTensor> tensors) =>
        [.. tensors.Select(tensor => new PlannedTensor(tensor.Name, tensor.Files.Length, tensor.Axes, tensor.Shape))];

    /// <summary>What the tensors take in the store.</summary>
    public static long Bytes(IEnumerable<SubjectTensor> tensors, Precision precision) =>
        tensors.Sum(tensor => tensor.Entries()) * (precision == Precision.Single ? sizeof(float) : sizeof(double));
}
