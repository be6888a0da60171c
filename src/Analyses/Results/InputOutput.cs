using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Tensors;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Results;

/// <summary>Puts what was read into the results.</summary>
internal static class InputOutput
{
    /// <summary>
    /// Adds its warnings to the report, and writes <c>tensors/name.npy</c> if the study asks for tensors.
    /// </summary>
    public static void Write(this SubjectTensor tensor, ResultWriter results, IStore store)
    {
        Array.ForEach(tensor.Warnings, results.Warn);
        foreach (var (axis, indices) in tensor.Axes.Zip(tensor.Unobserved))
        {
            results.Withhold(tensor.Name, axis, indices);
        }

        results.Tensor(tensor.Name, stream => tensor.WriteNpy(stream, store));
    }

    /// <summary>Adds their warnings to the report, and their axes to the summary.</summary>
    public static void Write(this NetworkSet networks, ResultWriter results)
    {
        Array.ForEach(networks.Warnings, results.Warn);
        results.Axis("channel", [.. networks.Channels.Select(channel => channel.Name)]);
        results.Axis("time", networks.Times);
    }
}
