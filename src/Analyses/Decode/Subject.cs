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

    /// <summary>The people whose trials follow each other in a pooled group; empty for one person.</summary>
    public Subject[] Members { get; init; } = [];

    /// <summary>For each trial of a pooled group, its index into the members.</summary>
    public int[] People => [.. Members.SelectMany((member, person) => member.Labels.Select(_ => person))];

    public string Name => Tensor.Name;

    public TensorRef[] Blocks => Tensor.Blocks;

    public Channel[] Channels => Tensor.Channels;

    public double[] Frequencies => Tensor.Frequencies;

    /// <summary>Seconds from the event; or indices, for an array without a rate.</summary>
    public double[] Times => Tensor.Times ?? [.. Enumerable.Range(0, Tensor.Shape[^1]).Select(index => (double)index)];

    public bool HasFrequencies => !Tensor.FrequenciesAreIndices;

    public bool IsFromRecordings => Tensor.Trials!.Spans.Length > 0;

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
            Epochs = study.Cutting() with { Standardize = false },
            Design = study.Design ?? (study.Epochs.Target is null ? null : new()),
            Clean = study.Clean,
            Comparisons = study.Comparisons(),
            Precision = study.Model.Precision,
            Axes = Axes,
            BlockAxis = "channel",
            BlockEntries = BlockEntries,
            SameChannels = study.FoldSettings().Kind() == FoldKind.Subjects,
        };

    /// <summary>For each trial, the others that share samples with it.</summary>
    public int[][] Overlapping()
    {
        const double Rounding = 1e-6;
        var spans = Tensor.Trials!.Spans;
        List<int>[] others = [.. Labels.Select(_ => new List<int>())];
        foreach (var run in Enumerable.Range(0, spans.Length).GroupBy(trial => Runs[trial]))
        {
            int[] order = [.. run.OrderBy(trial => spans[trial].From)];
            foreach (var (place, trial) in order.Index())
            {
                foreach (
                    var later in order.Skip(place + 1).TakeWhile(next => spans[next].From < spans[trial].To - Rounding)
                )
                {
                    others[trial].Add(later);
                    others[later].Add(trial);
                }
            }
        }

        return [.. others.Select(list => list.ToArray())];
    }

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
