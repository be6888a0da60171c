using Polyad.Formats.Arrays;
using Polyad.Inputs.Files;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Tensors;

/// <summary>Writes a prepared tensor as a NumPy file.</summary>
internal static class TensorOutput
{
    /// <summary>
    /// In the order of results, one index of the first axis at a time, so that the blocks are never joined in memory.
    /// </summary>
    public static void WriteNpy(this SubjectTensor tensor, Stream stream, IStore store)
    {
        DenseTensor[] blocks = [.. tensor.Blocks.Select(store.GetTensor)];
        var precision = blocks.All(block => NpyWriter.PrecisionFor(block) == Precision.Single)
            ? Precision.Single
            : Precision.Double;
        var writer = new NpyWriter(stream, tensor.Shape.Select(size => (long)size), precision);
        var stored = tensor.StoredOrder();
        int[] order = [.. Enumerable.Range(0, stored.Length).Select(axis => Array.IndexOf(stored, axis))];
        var rows = tensor.Shape.Take(tensor.BlockAxis).StrideOf(0);
        foreach (var group in tensor.BlockAxis == 0 ? blocks.Chunk(1) : [blocks])
        {
            for (var index = 0; index < group[0].Shape[order[0]]; index++)
            {
                double[][] slabs = [.. group.Select(block => Slab(block, order, index))];
                for (var row = 0; row < rows; row++)
                {
                    Array.ForEach(slabs, slab =>
                        writer.Append(slab.AsSpan(slab.Length / rows * row, slab.Length / rows))
                    );
                }
            }
        }
    }

    private static double[] Slab(DenseTensor block, int[] order, int index)
    {
        int[][] picks =
        [
            .. block.Shape.Select((size, axis) => axis == order[0] ? [index] : Enumerable.Range(0, size).ToArray()),
        ];
        var values = GC.AllocateUninitializedArray<double>(block.Length / block.Shape[order[0]]);
        if (block.Precision == Precision.Single)
        {
            Vectors.Convert<float, double>(
                Gather.Of<float>(block.Stored<float>().Span, [.. block.Shape], picks, order),
                block.Scale,
                values
            );
        }
        else
        {
            Vectors.Convert<double, double>(
                Gather.Of<double>(block.Stored<double>().Span, [.. block.Shape], picks, order),
                block.Scale,
                values
            );
        }

        return values;
    }
}
