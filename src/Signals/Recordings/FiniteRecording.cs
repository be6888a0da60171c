using System.Numerics.Tensors;
using Polyad.Numerics;

namespace Polyad.Signals.Recordings;

/// <summary>Refuses a sample that is no number where it is read, before a filter or a reference spreads it.</summary>
internal sealed class FiniteRecording(Recording source, string path) : DerivedRecording(source)
{
    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        Source.Read(channels, start, count, destination);
        var values = destination[..(channels.Length * count)];
        if (values.IsEmpty || TensorPrimitives.IsFiniteAll<double>(values))
        {
            return;
        }

        var index = Array.FindIndex(values.ToArray(), value => !double.IsFinite(value));
        var sample = start + index % count;
        var (number, segment) = Segments.Index().Last(candidate => candidate.Item.Start <= sample);
        var place = Trials is null
            ? FormattableString.Invariant($"sample {sample} ({segment.Time + (sample - segment.Start) / Rate:0.###} s)")
            : FormattableString.Invariant($"trial {number}, sample {sample - segment.Start}");
        throw new InputException(
            $"{path}: channel {Channels[channels[index / count]].Name} is {(double.IsNaN(values[index]) ? "NaN" : "infinite")} at {place}. " +
            "Leave the channel out with input.exclude, or mend the file.");
    }
}
