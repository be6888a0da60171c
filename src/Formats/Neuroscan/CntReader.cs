using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using static System.FormattableString;

namespace Polyad.Formats.Neuroscan;

/// <summary>Neuroscan's continuous files: a header, integers of 16 or 32 bits, and a table of events.</summary>
internal static class CntReader
{
    /// <summary>
    /// In a file of 16 bits, a count that fills less than this share of the room is not one of samples.
    /// </summary>
    private const double LeastShare = 2.0 / 3;

    public static RecordingContent Read(ByteSource bytes)
    {
        var header = new CntHeader(bytes);
        var width = CntWidth.Find(bytes, header);
        List<string> warnings = [];
        var samples = CountSamples(header, width, warnings);
        var events = new CntEvents(bytes, header, width, samples, warnings);
        var read = header.Microvolts(width);
        return new RecordingContent(bytes.Path, "Neuroscan", header.Channels, header.Rate, samples, read)
        {
            Events = events.Events,
            Segments = Segmentation.Split(samples, events.Breaks, header.Rate),
            Warnings = warnings,
        };
    }

    /// <summary>
    /// Files of 32 bits keep other data between their samples and the event table, so the count matters.
    /// </summary>
    private static long CountSamples(CntHeader header, int width, List<string> warnings)
    {
        var room = header.Room(width);
        var stated = header.StatedSamples;
        if (stated > room)
        {
            warnings.Add(Invariant($"its header counts {stated} samples, and only {room} are there. Those were read."));
            return room;
        }

        var least = width == CntWidth.Wide ? 0 : LeastShare * room;
        return stated > least ? stated : room;
    }
}
