using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Connectivity;

/// <summary>Networks over time, for each seizure or subject. In a plan there are no blocks yet.</summary>
/// <param name="Times">In seconds; or indices, for an array without a rate.</param>
/// <param name="Method">How the networks were made, as sentences for a methods paragraph.</param>
internal sealed record NetworkSet(string[] Names, Channel[] Channels, double[] Times, bool InSeconds, string Method)
{
    /// <summary>For each name, time x edge.</summary>
    public TensorRef[] Blocks { get; init; } = [];

    /// <summary>For each name, how many files it is read from; none when simulated.</summary>
    public int[] Files { get; init; } = [];

    /// <summary>None for networks that are given finished, as nothing is known of how they were made.</summary>
    public EndEffects Ends { get; init; }

    public string[] Warnings { get; init; } = [];

    /// <summary>The most memory that making one block takes.</summary>
    public long TaskBytes { get; init; }

    public int EdgeCount => Edges.Count(Channels.Length);

    public Axis TimeAxis => InSeconds ? Axis.Time : new Axis("Time", "index");

    public long Bytes(Precision precision) =>
        (precision == Precision.Single ? 4L : 8L) * Names.Length * Times.Length * EdgeCount;

    /// <summary>A time in words, to the millisecond.</summary>
    public string At(int index) =>
        InSeconds ? $"{Words.Number(Math.Round(Times[index], 3), 7)} s" : $"index {Words.Number(Times[index])}";

    /// <summary>The channels that some edges touch, those with the most first.</summary>
    public (string Channel, int Degree)[] Degrees(int[] edges) =>
        [
            .. Channels
                .Zip(Edges.Degrees(edges, Channels.Length), (channel, degree) =>
                    (Channel: channel.Name, Degree: degree)
                )
                .Where(node => node.Degree > 0)
                .OrderByDescending(node => node.Degree),
        ];

    /// <summary>Some edges, for a graph.</summary>
    public Link[] Links(int[] edges, Func<int, double> weight)
    {
        var pairs = Edges.Pairs(Channels.Length);
        return [.. edges.Select(edge => new Link(pairs[edge].A, pairs[edge].B, weight(edge)))];
    }

    public PlannedTensor[] Planned(string[] axes, int[] shape) =>
        [.. Names.Select((name, index) => new PlannedTensor(name, Files.ElementAtOrDefault(index), axes, shape))];
}
