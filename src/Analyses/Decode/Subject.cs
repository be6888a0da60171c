using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Decode;

/// <summary>One subject's labelled trials, read or simulated. In a plan it has no blocks yet.</summary>
internal sealed record Subject(SubjectTensor Tensor, PlantedTrials? Truth = null)
{
    /// <summary>
    /// 256 MB of float32. Every sweep sends each block a message, and ρ-PLS sweeps a tensor no larger than one of its
    /// trials.
    /// </summary>
    public const int BlockEntries = 1 << 26;

    public static string[] Axes { get; } = ["trial", "channel", "frequency", "time"];

    public string Name => Tensor.Name;

    public TensorRef[] Blocks => Tensor.Blocks;

    public Channel[] Channels => Tensor.Channels;

    public double[] Frequencies => Tensor.Frequencies;

    /// <summary>Seconds from the event; or indices, for an array without a rate.</summary>
    public double[] Times => Tensor.Times ?? [.. Enumerable.Range(0, Tensor.Shape[^1]).Select(index => (double)index)];

    public bool HasFrequencies => !Tensor.FrequenciesAreIndices;

    public bool HasTimes => Tensor.Times is not null;

    public string[] Classes => Tensor.Trials!.Classes;

    public int[] Labels => Tensor.Trials!.Labels;

    public int[] Runs => Tensor.Trials!.Runs;

    public int Dropped => Tensor.Trials!.Dropped;

    /// <summary>Blocks of electrodes, each with all trials.</summary>
    public static TensorRequest RequestOf(DecodeStudy study) =>
        new(study.Input ?? new(), study.Preprocess, study.Transform)
        {
            DefaultMethod = TransformMethod.Multitaper,
            Epochs = study.Epochs with { Standardize = false },
            Precision = study.Model.Precision,
            Axes = Axes,
            BlockAxis = "channel",
            BlockEntries = BlockEntries,
            SameChannels = false,
        };

    /// <summary>The trials of each class.</summary>
    public int[] Counts() => [.. Classes.Select((_, target) => Labels.Count(label => label == target))];

    /// <summary>Such as "45 trials of "move" and 45 trials of "rest"".</summary>
    public string DescribeClasses() =>
        Words.List(
            Classes.Zip(Counts(), (name, count) =>
                $"{Words.Count(count, "trial")} {(name.Length > 0 ? $"of \"{name}\"" : "with no label")}"
            ),
            12
        );
}
