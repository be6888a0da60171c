using System.Buffers.Binary;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Edf;

/// <summary>EDF, EDF+ and BDF: records of equal duration, in each of which the signals follow one another.</summary>
internal sealed class EdfReader(ByteSource bytes, EdfHeader header, EdfSignal[] signals)
{
    private const int BufferBytes = 1 << 19;

    /// <summary>A read costs about as much as copying this many bytes.</summary>
    private const int ReadCostBytes = 4096;

    /// <summary>In seconds: the first record follows the header's time closely, unless the file is damaged.</summary>
    private const double LongestLead = 1e9;

    private readonly int perRecord = signals[0].SamplesPerRecord;
    private readonly bool[] isStatus = [.. signals.Select(signal => IsStatus(header, signal))];

    public static RecordingContent Read(ByteSource bytes)
    {
        var header = EdfHeader.Read(bytes);
        List<string> warnings = [];
        var records = CountRecords(bytes, header, warnings);
        var annotations = new EdfAnnotations(bytes, header, records);
        warnings.AddRange(annotations.Warnings);
        if (header.HasOddVersion)
        {
            warnings.Add(
                "its header's version field is not EDF's. The rest of the header fits, so it was read as EDF."
            );
        }

        var status = Array.Find(header.Signals, signal => IsStatus(header, signal) && signal.SamplesPerRecord > 0);
        var pauses = status is null ? [] : BdfPauses.Find(bytes, header, status, records);
        if (pauses.Count > 0)
        {
            warnings.Add(
                Invariant($"pauses split it into {pauses.Count + 1} stretches, and no window crosses a pause.")
            );
        }

        Segment[] SegmentsAt(int perRecord) =>
            Segmentation.Split(
                annotations.Segments(records, perRecord),
                pauses.Select(record => record * perRecord),
                header.RateOf(perRecord)
            );

        var format = (header.IsBdf ? "BDF" : "EDF") + (header.Signals.Any(signal => signal.IsAnnotations) ? "+" : "");

        RecordingContent[] rates =
        [
            .. MixedRates
                .Group(UsableSignals(header, warnings), signal => signal.SamplesPerRecord, IsElectrode)
                .Select(group => new RecordingContent(
                    bytes.Path,
                    format,
                    [.. group.Select(Describe)],
                    header.RateOf(group.Key),
                    records * group.Key,
                    new EdfReader(bytes, header, [.. group]).ReadSamples
                )
                {
                    Segments = SegmentsAt(group.Key),
                }),
        ];
        MixedRates.Warn(rates, warnings);
        var usual = rates.FirstOrDefault() ?? RecordingContent.WithoutSamples(bytes.Path, format);
        return usual with
        {
            Events = [.. annotations.Events],
            Warnings = warnings,
            OtherRates = [.. rates.Skip(1)],
            Start = header.Start?.AddSeconds(Math.Clamp(annotations.Origin, -LongestLead, LongestLead)),
        };
    }

    private static long CountRecords(ByteSource bytes, EdfHeader header, List<string> warnings)
    {
        var (whole, rest) = Math.DivRem(bytes.Length - header.DataOffset, header.RecordBytes);
        var stated = header.StatedRecords;
        if (whole == 0)
        {
            throw FileErrors.Damaged(bytes.Path, $"it ends before its first record is complete");
        }

        if (stated > whole || (stated < 0 && rest > 0))
        {
            warnings.Add(
                Invariant($"it is cut short (truncated), so only its {whole} whole records were read")
                    + (stated > 0 ? Invariant($", of {stated} in the header.") : ".")
            );
        }
        else if (stated > 0 && stated < whole)
        {
            warnings.Add(
                Invariant(
                    $"its header counts {stated} records and the file has room for {whole}; the rest was ignored."
                )
            );
        }

        return stated < 0 ? whole : Math.Min(stated, whole);
    }

    private static EdfSignal[] UsableSignals(EdfHeader header, List<string> warnings)
    {
        var byUse = header
            .Signals.Where(signal => !signal.IsAnnotations)
            .ToLookup(signal =>
                signal.SamplesPerRecord > 0 && (signal.Label.Length == 0 || signal.Label.Trim('-', '.').Length > 0)
            );
        if (byUse[false].Any())
        {
            warnings.Add(
                $"dummy channels were left out: {FileErrors.List(byUse[false].Select(signal => signal.Label))}."
            );
        }

        string[] uncalibrated =
        [
            .. byUse[true]
                .Where(signal => double.IsNaN(signal.Gain) && IsElectrode(signal))
                .Select(signal => signal.Label),
        ];
        if (uncalibrated.Length > 0)
        {
            warnings.Add(
                $"the header gives no usable range for {FileErrors.List(uncalibrated)}: marked bad, and read as stored."
            );
        }

        return [.. byUse[true]];
    }

    private static bool IsElectrode(EdfSignal signal) => MixedRates.IsElectrode(signal.Label, signal.Unit);

    private static bool IsStatus(EdfHeader header, EdfSignal signal) =>
        header.IsBdf && Channel.Key(signal.Label) == "STATUS";

    private static ChannelHeader Describe(EdfSignal signal) =>
        double.IsNaN(signal.Gain) ? new(signal.Label, IsBad: IsElectrode(signal)) : new(signal.Label, signal.Unit);

    private void ReadSamples(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        using var rented = new Rented<byte>(1, BufferBytes);
        var buffer = rented.Row(0);
        var size = header.Type.Size;
        var costOfSignals = channels.Length * ((long)Math.Min(count, perRecord) * size + ReadCostBytes);
        var wholeRecords = header.RecordBytes <= Math.Min(BufferBytes, costOfSignals);
        var firstHeld = 0L;
        var endHeld = 0L;
        for (var done = 0; done < count; )
        {
            var (record, within) = Math.DivRem(start + done, perRecord);
            var length = (int)Math.Min(Math.Min(perRecord - within, count - done), BufferBytes / size);
            if (wholeRecords && record >= endHeld)
            {
                firstHeld = record;
                endHeld = Math.Min(record + BufferBytes / header.RecordBytes, (start + count - 1) / perRecord + 1);
                bytes.Read(
                    header.DataOffset + record * header.RecordBytes,
                    buffer[..(int)((endHeld - record) * header.RecordBytes)]
                );
            }

            for (var row = 0; row < channels.Length; row++)
            {
                var position = signals[channels[row]].ByteOffset + within * size;
                var stored = buffer.Slice(
                    wholeRecords ? (int)((record - firstHeld) * header.RecordBytes + position) : 0,
                    length * size
                );
                if (!wholeRecords)
                {
                    bytes.Read(header.DataOffset + record * header.RecordBytes + position, stored);
                }

                Decode(channels[row], stored, destination.Slice(row * count + done, length));
            }

            done += length;
        }
    }

    private void Decode(int channel, Span<byte> stored, Span<double> destination)
    {
        var signal = signals[channel];
        if (isStatus[channel])
        {
            // The trigger lines are the low 16 bits; the rest tell of the amplifier's battery, speed and range.
            for (var i = 0; i < destination.Length; i++)
            {
                destination[i] = BinaryPrimitives.ReadUInt16LittleEndian(stored[(EdfHeader.BdfSampleBytes * i)..]);
            }
        }
        else if (double.IsNaN(signal.Gain))
        {
            header.Type.Decode(stored, destination);
        }
        else
        {
            header.Type.Decode(stored, destination, signal.Gain, signal.Offset);
        }
    }
}
