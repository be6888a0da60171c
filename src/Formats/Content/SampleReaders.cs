using System.Numerics.Tensors;
using Polyad.Formats.Binary;
using Polyad.Numerics;

namespace Polyad.Formats.Content;

/// <summary>The ways in which formats lay samples out, as readers that can be combined.</summary>
internal static class SampleReaders
{
    private const int ChunkValues = 1 << 15;
    private const int FewestSamplesInAChunk = 8;

    /// <summary>From time x channel, or trial x time x channel with the trials end to end.</summary>
    public static SampleReader Interleaved(ArrayData array) =>
        OverTrials(array, array.Shape[^2], lead => (channels, start, count, destination) =>
            {
                var first = TensorPrimitives.Min(channels);
                var width = TensorPrimitives.Max(channels) - first + 1;
                var step = Math.Min(count, Math.Max(FewestSamplesInAChunk, ChunkValues / width));
                using var rented = new Rented<double>(step, width);
                var buffer = rented.Values.Span;
                for (var done = 0; done < count; done += step)
                {
                    var length = Math.Min(step, count - done);
                    array.Read([.. lead, (int)start + done, first], [.. lead.Select(_ => 1), length, width], buffer);
                    for (var row = 0; row < channels.Length; row++)
                    {
                        var target = destination.Slice(row * count + done, length);
                        for (int i = 0, at = channels[row] - first; i < target.Length; i++, at += width)
                        {
                            target[i] = buffer[at];
                        }
                    }
                }
            });

    /// <summary>From channel x time, or trial x channel x time with the trials end to end.</summary>
    public static SampleReader ByChannel(ArrayData array) =>
        OverTrials(array, array.Shape[^1], lead => (channels, start, count, destination) =>
            {
                for (var row = 0; row < channels.Length; row++)
                {
                    array.Read(
                        [.. lead, channels[row], (int)start],
                        [.. lead.Select(_ => 1), 1, count],
                        destination.Slice(row * count, count)
                    );
                }
            });

    /// <summary>From MATLAB's channel x time, or channel x time x trial, which lie interleaved in the file.</summary>
    public static SampleReader FromMatlab(ArrayData array) =>
        Interleaved(array is ReversedArray reversed ? reversed.Stored : new ReversedArray(array));

    public static SampleReader FromRows(double[][] rows) =>
        (channels, start, count, destination) =>
        {
            for (var row = 0; row < channels.Length; row++)
            {
                rows[channels[row]].AsSpan((int)start, count).CopyTo(destination[(row * count)..]);
            }
        };

    /// <summary>Parts one after another in time; none may be empty.</summary>
    public static SampleReader Joined(IEnumerable<long> lengths, Func<int, SampleReader> part)
    {
        List<long> starts = [0, .. RunningTotals(lengths)];
        if (starts.Count == 2)
        {
            return part(0);
        }

        return (channels, start, count, destination) =>
        {
            for (var done = 0; done < count; )
            {
                var found = starts.BinarySearch(start + done);
                var index = found >= 0 ? found : ~found - 1;
                var length = (int)Math.Min(Math.Min(count - done, starts[index + 1] - start - done), ChunkValues);
                using var buffer = new Rented<double>(channels.Length, length);
                part(index)(channels, start + done - starts[index], length, buffer.Values.Span);
                for (var row = 0; row < channels.Length; row++)
                {
                    buffer.Row(row).CopyTo(destination[(row * count + done)..]);
                }

                done += length;
            }
        };
    }

    /// <summary>gain · value + offset, with a gain for each channel.</summary>
    public static SampleReader Scaled(this SampleReader reader, double[] gains, double offset = 0) =>
        (channels, start, count, destination) =>
        {
            reader(channels, start, count, destination);
            for (var row = 0; row < channels.Length; row++)
            {
                var values = destination.Slice(row * count, count);
                if (gains[channels[row]] != 1)
                {
                    TensorPrimitives.Multiply(values, gains[channels[row]], values);
                }

                if (offset != 0)
                {
                    TensorPrimitives.Add(values, offset, values);
                }
            }
        };

    public static IEnumerable<long> RunningTotals(IEnumerable<long> lengths)
    {
        var total = 0L;
        foreach (var length in lengths)
        {
            yield return total += length;
        }
    }

    private static SampleReader OverTrials(ArrayData array, long length, Func<int[], SampleReader> reader)
    {
        Limits.Check(array.Path, array.Shape.Length == 2 ? 1 : array.Shape[0], Limits.Events, "trials");
        return array.Shape.Length == 2
            ? reader([])
            : Joined(Enumerable.Repeat(length, array.Shape[0]), trial => reader([trial]));
    }
}
