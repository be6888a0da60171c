using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// For each of a block's axes, the indices at which every entry is missing. A fit gives them loadings all the same,
/// and those are made up.
/// </summary>
[Recorded("find-unobserved")]
internal sealed record FindUnobserved(TensorRef Block) : WorkerTask<int[][]>
{
    /// <summary>
    /// The tensor with <see cref="SubjectTensor.Unobserved"/>, and a warning for each axis that has any.
    /// </summary>
    public static async Task<SubjectTensor> InAsync(SubjectTensor tensor, Job job)
    {
        if (tensor.Missing < tensor.Entries() / tensor.Shape.Max())
        {
            return tensor;
        }

        var blocks = await job.RunAllAsync(tensor.Blocks.Select(block => new FindUnobserved(block)));
        int[][] unobserved = [.. tensor.Axes.Select((_, axis) => OfAxis(Array.IndexOf(tensor.StoredOrder(), axis)))];
        var warnings = unobserved
            .Index()
            .Where(axis => axis.Item.Length > 0)
            .Select(axis => Warning(tensor, axis.Index, axis.Item));
        return tensor with { Unobserved = unobserved, Warnings = [.. tensor.Warnings, .. warnings] };

        // Blocks follow each other along their first axis, and share the others.
        int[] OfAxis(int stored) =>
            stored == 0
                ? [.. blocks.SelectMany((block, number) => block[0].Select(index => index + FirstOf(number)))]
                : blocks.Select(block => block[stored]).Aggregate((common, own) => [.. common.Intersect(own)]);

        int FirstOf(int block) => tensor.Blocks.Take(block).Sum(earlier => earlier.Shape[0]);
    }

    public override string Stage() => "Reading tensors";

    public override long MemoryBytes() => sizeof(double) * Block.Shape.EntryCount();

    public override int[][] Run(WorkContext context)
    {
        var shape = Block.Shape;
        var values = context.Store.GetTensor(Block).ToArray();
        bool[][] seen = [.. shape.Select(length => new bool[length])];
        var place = new int[shape.Length];
        foreach (var value in values)
        {
            for (var axis = 0; axis < shape.Length && !double.IsNaN(value); axis++)
            {
                seen[axis][place[axis]] = true;
            }

            for (var axis = shape.Length - 1; axis >= 0 && ++place[axis] == shape[axis]; axis--)
            {
                place[axis] = 0;
            }
        }

        return [.. seen.Select(axis => Enumerable.Range(0, axis.Length).Where(index => !axis[index]).ToArray())];
    }

    private static string Warning(SubjectTensor tensor, int axis, int[] indices)
    {
        var areChannels = tensor.Axes[axis] == "channel" && tensor.Channels.Length == tensor.Shape[axis];
        var names = indices.Select(index => areChannels ? tensor.Channels[index].Name : Words.Number(index));
        return $"{tensor.Name}: every entry is missing at {tensor.Axes[axis]} {Words.List(names)}"
            + (areChannels ? ", " : " (counted from 0), ")
            + "so these data give no loading there.";
    }
}
