using Polyad.Formats.Binary;
using Polyad.Numerics;

namespace Polyad.Formats.Content;

/// <summary>Where a signal lies in each record. Its values are <c>Gain · stored + Shift</c>.</summary>
internal readonly record struct StoredSignal(long Offset, SampleType Type, double Gain = 1, double Shift = 0);

/// <summary>
/// Records of one size, each with a few samples of one signal, then as many of the next. With one sample in a record,
/// that is interleaving.
/// </summary>
/// <param name="origin">Where the first record begins.</param>
internal sealed class RecordReader(
    ByteSource bytes,
    long origin,
    long recordBytes,
    int samplesPerRecord,
    StoredSignal[] signals
)
{
    private const int BufferBytes = 1 << 18;

    public void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        if (recordBytes <= BufferBytes)
        {
            ReadWholeRecords(channels, start, count, destination);
            return;
        }

        for (var row = 0; row < channels.Length; row++)
        {
            ReadAlone(signals[channels[row]], start, destination.Slice(row * count, count));
        }
    }

    private void ReadWholeRecords(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        using var buffers = new Rented<byte>(2, BufferBytes);
        var records = buffers.Row(0);
        var gathered = buffers.Row(1);
        var endRecord = (start + count - 1) / samplesPerRecord + 1;
        for (var done = 0; done < count; )
        {
            var (first, skipped) = Math.DivRem(start + done, samplesPerRecord);
            var held = (int)Math.Min(BufferBytes / recordBytes, endRecord - first);
            var length = (int)Math.Min(held * samplesPerRecord - skipped, count - done);
            bytes.Read(origin + first * recordBytes, records[..(int)(held * recordBytes)]);
            for (var row = 0; row < channels.Length; row++)
            {
                var signal = signals[channels[row]];
                var runBytes = samplesPerRecord * signal.Type.Size;
                for (var record = 0; record < held; record++)
                {
                    var run = records.Slice((int)(record * recordBytes + signal.Offset), runBytes);
                    run.CopyTo(gathered[(record * runBytes)..]);
                }

                var stored = gathered[((int)skipped * signal.Type.Size)..];
                signal.Type.Decode(stored, destination.Slice(row * count + done, length), signal.Gain, signal.Shift);
            }

            done += length;
        }
    }

    private void ReadAlone(StoredSignal signal, long start, Span<double> destination)
    {
        using var buffer = new Rented<byte>(1, BufferBytes);
        var size = signal.Type.Size;
        for (var done = 0; done < destination.Length; )
        {
            var (record, skipped) = Math.DivRem(start + done, samplesPerRecord);
            var wanted = Math.Min(samplesPerRecord - skipped, destination.Length - done);
            var length = (int)Math.Min(wanted, BufferBytes / size);
            var stored = buffer.Row(0)[..(length * size)];
            bytes.Read(origin + record * recordBytes + signal.Offset + skipped * size, stored);
            signal.Type.Decode(stored, destination.Slice(done, length), signal.Gain, signal.Shift);
            done += length;
        }
    }
}
