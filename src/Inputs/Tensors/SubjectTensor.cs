using System.Text.Json.Serialization;
using Polyad.Inputs.Design;
using Polyad.Inputs.Recordings;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// One subject's tensor. In a plan it has no blocks yet, and <c>preprocess.reject</c> may still shorten it.
/// </summary>
/// <param name="Files">One for each run.</param>
/// <param name="Axes">In the order of results, as is the shape.</param>
/// <param name="BlockAxis">The axis that blocks cut, and store first.</param>
internal sealed record SubjectTensor(string Name, string[] Files, string[] Axes, int[] Shape, int BlockAxis)
{
    /// <summary>Consecutive stretches of the block axis. Each has its own scale.</summary>
    public TensorRef[] Blocks { get; init; } = [];

    /// <summary>Along the channel axes, or those that the edges join.</summary>
    public Channel[] Channels { get; init; } = [];

    /// <summary>
    /// As <c>input.channels</c> would name them, to get the same channels from other files. A bipolar montage has
    /// others.
    /// </summary>
    public string[] SourceChannels { get; init; } = [];

    /// <summary>In hertz; or indices, for an array without <c>input.frequencies</c>.</summary>
    public double[] Frequencies { get; init; } = [];

    public bool FrequenciesAreIndices { get; init; }

    /// <summary>What <c>flatten = "auto"</c> divided each frequency's power by; otherwise empty.</summary>
    public double[] Background { get; init; } = [];

    /// <summary>
    /// Frames' centres on their run's clock, or relative to the event for trials. Null for an array without a rate.
    /// </summary>
    public double[]? Times { get; init; }

    /// <summary>For each frame of a continuous tensor, its index into the files.</summary>
    public int[] Runs { get; init; } = [];

    /// <summary>Seconds from one frame to the next within a run; 0 if unknown.</summary>
    public double Step { get; init; }

    /// <summary>The seconds that a frame covers: its window, or the step where there is none.</summary>
    public double Window { get; init; }

    /// <summary>For each run.</summary>
    public RecordedEvent[][] Events { get; init; } = [];

    public TrialTable? Trials { get; init; }

    /// <summary>
    /// From the design. They never travel with the tensor, so that no task's name can depend on them.
    /// </summary>
    [JsonIgnore]
    public SubjectFacts Facts { get; init; } = SubjectFacts.None;

    /// <summary>Frames, or trials where there are any.</summary>
    public Rejections Rejected { get; init; } = new();

    /// <summary>The entries stored as NaN.</summary>
    public long Missing { get; init; }

    /// <summary>
    /// For each axis, the indices at which every entry is missing; empty if too few are missing for that.
    /// </summary>
    [JsonIgnore]
    public int[][] Unobserved { get; init; } = [];

    /// <summary>How it was made from the files, as sentences for a methods paragraph.</summary>
    public string Method { get; init; } = "";

    /// <summary>
    /// All about this subject alone: what was left out, and once it is prepared, what its values showed.
    /// </summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>A block's axis i is the results' axis <c>StoredOrder()[i]</c>.</summary>
    public int[] StoredOrder() => [BlockAxis, .. Enumerable.Range(0, Axes.Length).Where(axis => axis != BlockAxis)];

    public double Norm() => Blocks.Select(block => block.Norm()).Aggregate(double.Hypot);

    public long Entries() => Shape.EntryCount();

    /// <summary>
    /// Even stretches of the block axis, by shape alone. If there are several, their number is even, for two cores or
    /// silos to share.
    /// </summary>
    public (int First, int Count)[] Cuts(int blockEntries)
    {
        var length = Shape[BlockAxis];
        var across = Entries() / Shape[BlockAxis];
        var most = Math.Max(1, blockEntries / across);
        if (across * Math.Min(most, length) > Array.MaxLength || (blockEntries == int.MaxValue && most < length))
        {
            throw new InputException(
                $"{Name}'s tensor of {string.Join(" x ", Shape)} ({string.Join(", ", Axes)}) is too large: "
                    + "a block holds about 2,000 million entries. "
                    + "Use a longer transform.step, a coarser transform.resolution or fewer channels."
            );
        }

        var count = (length + most - 1) / most;
        count = count == 1 ? 1 : Math.Min(length, count + count % 2);
        return [.. Enumerable.Range(0, (int)count).Select(index => (Edge(index), Edge(index + 1) - Edge(index)))];

        int Edge(long index) => (int)(length * index / count);
    }

    /// <summary>The shape of each block as it will be stored.</summary>
    public int[][] BlockShapes(int blockEntries) =>
        [
            .. Cuts(blockEntries)
                .Select(cut => StoredOrder().Select(axis => axis == BlockAxis ? cut.Count : Shape[axis]).ToArray()),
        ];
}
