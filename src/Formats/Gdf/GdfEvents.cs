using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Gdf;

/// <summary>
/// The event table, which follows the last record: all positions, all types, and perhaps further columns.
/// </summary>
internal sealed class GdfEvents
{
    // The table's header: a mode, then a field of three bytes and one of four. Version 1.94 swapped their meanings.
    private const int HeaderBytes = 8;
    private const int ShortFieldOffset = 1;
    private const int ShortFieldBytes = 3;
    private const int LongFieldOffset = 4;
    private const double CountComesFirst = 1.94;
    private const double SinglePrecision = 2e-7;

    // Bits of the mode.
    private const int HasPositionsAndTypes = 0x01;
    private const int HasChannelsAndDurations = 0x02;

    private const int PositionBytes = 4;
    private const int TypeBytes = 2;
    private const int ChannelBytes = 2;
    private const int DurationBytes = 4;

    // Event types. The second is no event, but a value of a channel that has no rate.
    private const int NewSegment = 0x7FFE;
    private const int SparseSample = 0x7FFF;

    public GdfEvents(ByteSource bytes, GdfHeader header, long start, List<string> warnings)
    {
        if (bytes.Length - start < HeaderBytes || (bytes.Integer(start, 1) & HasPositionsAndTypes) == 0)
        {
            return;
        }

        var hasDurations = (bytes.Integer(start, 1) & HasChannelsAndDurations) != 0;
        var shortField = bytes.Integer(start + ShortFieldOffset, ShortFieldBytes);
        var isOld = header.Version < CountComesFirst;
        var count = isOld ? bytes.Integer(start + LongFieldOffset, sizeof(uint)) : shortField;
        double rate = isOld ? shortField : bytes.Float32(start + LongFieldOffset);
        var signalRate = header.RateOf(header.Signals.Max(signal => signal.SamplesPerRecord));

        // The field cannot hold every rate exactly, and the error would grow along the recording.
        var isRounded = Math.Abs(rate - signalRate) < (isOld ? 1 : signalRate * SinglePrecision);
        rate = isRounded || rate is not (>= Limits.LowestRate and <= Limits.HighestRate) ? signalRate : rate;

        var size = count * (PositionBytes + TypeBytes + (hasDurations ? ChannelBytes + DurationBytes : 0));
        if (size > bytes.Length - start - HeaderBytes)
        {
            warnings.Add("its event table is cut short (truncated), so no events were read.");
            return;
        }

        Limits.Check(bytes.Path, count, Limits.Events, "events");
        var table = bytes.Part(start + HeaderBytes, size);
        var types = count * PositionBytes;
        var durations = count * (PositionBytes + TypeBytes + ChannelBytes);
        for (var index = 0; index < count; index++)
        {
            // Positions count from 1, and an event lasts at least a sample.
            var onset = (table.Integer(index * PositionBytes, PositionBytes) - 1) / rate;
            var length = hasDurations ? table.Integer(durations + index * DurationBytes, DurationBytes) : 0;
            var type = (int)table.Integer(types + index * TypeBytes, TypeBytes);
            if (type == NewSegment)
            {
                Breaks.Add(onset);
            }

            if (type != SparseSample)
            {
                Events.Add(new RecordedEvent(onset, Math.Max(length, 1) / rate, Label(header, type)));
            }
        }
    }

    public List<RecordedEvent> Events { get; } = [];

    /// <summary>In seconds.</summary>
    public List<double> Breaks { get; } = [];

    private static string Label(GdfHeader header, int type) =>
        header.EventDescriptions.ElementAtOrDefault(type) is { Length: > 0 } description
            ? description
            : type.ToString(CultureInfo.InvariantCulture);
}
