using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>Chosen channels of a recording, in a chosen order and against a new reference.</summary>
/// <param name="channels">What it offers.</param>
/// <param name="signals">For each, the source's channel.</param>
/// <param name="references">
/// For each, the source's channels whose mean is subtracted. Channels that share one array share the work.
/// </param>
internal sealed class Montage(Recording source, IReadOnlyList<Channel> channels, int[] signals, int[][] references)
    : DerivedRecording(source)
{
    public override IReadOnlyList<Channel> Channels => channels;

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        var wanted = channels.ToArray();
        int[][] groups = [.. wanted.Select(channel => references[channel]).Distinct()];
        if (groups.All(group => group.Length == 0))
        {
            Source.Read([.. wanted.Select(channel => signals[channel])], start, count, destination);
            return;
        }

        int[] needed =
        [
            .. wanted.Select(channel => signals[channel]).Concat(groups.SelectMany(group => group)).Distinct().Order(),
        ];
        using var raw = new Rented<double>(needed.Length, count);
        Source.Read(needed, start, count, raw.Values.Span);
        var mean = new double[count];
        foreach (var group in groups)
        {
            Array.Clear(mean);
            foreach (var channel in group)
            {
                Vectors.AddScaled(Row(channel), 1.0, mean);
            }

            TensorPrimitives.Divide(mean, Math.Max(1, group.Length), mean);
            for (var row = 0; row < wanted.Length; row++)
            {
                if (references[wanted[row]] == group)
                {
                    Row(signals[wanted[row]]).CopyTo(destination[(row * count)..]);
                    Vectors.AddScaled(mean, -1.0, destination[(row * count)..]);
                }
            }
        }

        Span<double> Row(int channel) => raw.Row(Array.BinarySearch(needed, channel));
    }
}
