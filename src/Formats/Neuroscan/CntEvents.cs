using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Neuroscan;

/// <summary>The event table: a TEEG structure, then an EVENT1 or EVENT2 for each entry.</summary>
internal sealed class CntEvents
{
    // TEEG: the table's type, the size of its entries together, and an offset that is not used.
    private const int TeegBytes = 9;
    private const int SizeOffset = 1;
    private const int Event1Bytes = 8;
    private const int Event2Bytes = 19;

    // An entry: StimType (2), KeyBoard, KeyPad and Accept in the halves of a byte, and Offset (4).
    private const int KeyBoardOffset = 2;
    private const int KeyPadOffset = 3;
    private const int KeyPadMask = 0x0F;
    private const int AcceptShift = 4;
    private const int PositionOffset = 4;

    private readonly double rate;
    private long? rejectedFrom;

    public CntEvents(ByteSource bytes, CntHeader header, int width, long samples, List<string> warnings)
    {
        rate = header.Rate;
        var start = header.EventTable;
        var isPresent = start > header.DataOffset && start <= bytes.Length - TeegBytes;
        var type = isPresent ? (Teeg)bytes.Integer(start, 1) : default;
        if (!Enum.IsDefined(type))
        {
            warnings.Add("its event table is missing, so it has no events. The file may be cut short (truncated).");
            return;
        }

        var entryBytes = type == Teeg.Event1 ? Event1Bytes : Event2Bytes;
        var stated = bytes.Integer(start + SizeOffset, sizeof(uint)) / entryBytes;
        var count = Math.Min(stated, (bytes.Length - start - TeegBytes) / entryBytes);
        Limits.Check(bytes.Path, count, Limits.Events, "events");
        var table = bytes.Part(start + TeegBytes, count * entryBytes);
        var frameBytes = header.Channels.Length * width;
        var lost = stated - count;
        for (var entry = 0L; entry < table.Length; entry += entryBytes)
        {
            var position = table.Integer(entry + PositionOffset, sizeof(uint));
            position *= type == Teeg.CountsFrames ? frameBytes : 1;
            var sample = (long)Math.Floor((double)(position - header.DataOffset) / frameBytes);
            if (sample > samples)
            {
                lost++;
                continue;
            }

            Add(table, entry, sample);
        }

        EndRejection(samples);
        if (lost > 0)
        {
            warnings.Add(Invariant($"{lost} of its events lie beyond its end, and were left out. It seems to be cut."));
        }
    }

    private enum Teeg
    {
        Event1 = 1,
        Event2 = 2,

        /// <summary>
        /// EVENT2, whose Offset counts frames of all channels and not bytes, as EEGLAB and MNE read it.
        /// </summary>
        CountsFrames = 3,
    }

    private enum Accept
    {
        DcCorrection = 0xB,
        Reject = 0xC,
        Accept = 0xD,
        Pause = 0xE,
    }

    public List<RecordedEvent> Events { get; } = [];

    /// <summary>In samples.</summary>
    public List<double> Breaks { get; } = [];

    private void Add(ByteSource table, long entry, long sample)
    {
        var stimulus = table.Integer(entry, sizeof(ushort));
        var key = table.Integer(entry + KeyBoardOffset, 1);
        var flags = table.Integer(entry + KeyPadOffset, 1);
        var button = flags & KeyPadMask;
        var mark = (Accept)(flags >> AcceptShift);
        switch (mark)
        {
            case Accept.Reject:
                rejectedFrom ??= sample;
                break;
            case Accept.Accept:
                EndRejection(sample);
                break;
            case Accept.Pause or Accept.DcCorrection:
                Breaks.Add(sample);
                break;
        }

        var label = (stimulus, button, key) switch
        {
            (0, > 0, _) => Invariant($"keypad {button}"),
            (0, _, > 0) => Invariant($"keyboard {key}"),
            (0, _, _) when mark is Accept.Reject or Accept.Accept => null,
            _ => Invariant($"{stimulus}"),
        };
        if (label is not null)
        {
            Events.Add(new RecordedEvent(Onset(sample), 0, label));
        }
    }

    private void EndRejection(long sample)
    {
        if (rejectedFrom is { } from && sample > from)
        {
            Events.Add(new RecordedEvent(Onset(from), (sample - from) / rate, "BAD rejected"));
        }

        rejectedFrom = null;
    }

    /// <summary>An entry points just past its sample, as MNE takes it too.</summary>
    private double Onset(long sample) => Math.Max(0, sample - 1) / rate;
}
