using System.Globalization;
using System.Xml.Linq;
using Polyad.Formats.Content;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Egi;

/// <summary>An epoch: blocks that were recorded without a pause.</summary>
/// <param name="FirstBlock">Counted from 0.</param>
/// <param name="Begin">In seconds from the recording's start.</param>
internal sealed record MffEpoch(int FirstBlock, int Blocks, long Samples, double Begin)
{
    /// <summary>Null unless Net Station cut it out around an event.</summary>
    public MffCategory? Category { get; init; }
}

/// <param name="Zero">The event's time, in seconds from the epoch's beginning.</param>
internal sealed record MffCategory(string Name, double Zero, bool IsBad, bool IsAverage);

/// <summary>The times in an .mff folder: epochs.xml, categories.xml and the event tracks.</summary>
internal sealed class MffTimeline
{
    private const double Microsecond = 1e-6;
    private const double Nanosecond = 1e-9;

    /// <summary>Keeps rounding from moving an event that is exactly on a sample to the one before.</summary>
    private const double Slack = 1e-4;

    private readonly MffFolder folder;
    private readonly double rate;

    /// <summary>Seconds in the unit of the folder's times and durations.</summary>
    private readonly double tick;

    public MffTimeline(MffFolder folder, MffSignal signal)
    {
        this.folder = folder;
        rate = signal.Rate;

        // Files from before the format had versions count nanoseconds.
        tick = folder.Info.NumberOf("mffVersion") > 0 ? Microsecond : Nanosecond;
        XElement[] listed = [.. folder.Find("epochs.xml")?.All("epoch") ?? []];
        Limits.Check(folder.Path, listed.Length, Limits.Events, "epochs");
        if (listed.Length == 0)
        {
            Epochs = [new MffEpoch(0, signal.Lengths.Count, signal.Lengths.Sum(), 0)];
            return;
        }

        tick = TickByLength(listed[0], signal) ?? tick;
        Epochs = ReadEpochs(listed, signal);
    }

    public List<MffEpoch> Epochs { get; }

    /// <summary>On a clock that starts with the first epoch, and runs on through pauses.</summary>
    public Segment[] Segments()
    {
        List<Segment> segments = [];
        var start = 0L;
        var earliest = 0.0;
        foreach (var epoch in Epochs)
        {
            var time = Math.Max(earliest, epoch.Begin - Epochs[0].Begin);
            segments.Add(new Segment(start, epoch.Samples, time));
            start += epoch.Samples;
            earliest = time + epoch.Samples / rate;
        }

        return [.. segments];
    }

    /// <summary>Each is named by its code, and put on the sample during which it began.</summary>
    public List<RecordedEvent> ReadEvents()
    {
        List<RecordedEvent> events = [];
        foreach (var item in folder.EventTracks.SelectMany(track => track.All("event")))
        {
            var elapsed = TimeOf(item, "beginTime") - TimeOf(folder.Info, "recordTime");
            var sample = Math.Floor((elapsed.TotalSeconds - Epochs[0].Begin) * rate + Slack);
            var duration = item.NumberOf("duration") * tick;
            var label = item.TextOf("code") is { Length: > 0 } code ? code : item.TextOf("label");
            events.Add(new RecordedEvent(sample / rate, duration is > 0 and < Limits.Seconds ? duration : 0, label));
            Limits.Check(folder.Path, events.Count, Limits.Events, "events");
        }

        return events;
    }

    /// <summary>An epoch's length shows the unit more surely than the version does; null if it fits neither.</summary>
    private static double? TickByLength(XElement first, MffSignal signal)
    {
        var ticks = first.NumberOf("endTime") - first.NumberOf("beginTime");
        var samples = signal.Lengths.Take((int)first.NumberOf("lastBlock")).Sum();
        return (samples / (signal.Rate * ticks)) switch
        {
            > Microsecond / 2 and < Microsecond * 2 => Microsecond,
            > Nanosecond / 2 and < Nanosecond * 2 => Nanosecond,
            _ => null,
        };
    }

    private DateTimeOffset TimeOf(XElement parent, string name) =>
        DateTimeOffset.TryParse(
            parent.TextOf(name),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? time
            : throw FileErrors.Damaged(folder.Path, $"a {name} in it is not a date and time");

    private List<MffEpoch> ReadEpochs(XElement[] listed, MffSignal signal)
    {
        var categories = ReadCategories();
        long[] starts = [0, .. SampleReaders.RunningTotals(signal.Lengths)];
        List<MffEpoch> epochs = [];
        var next = 0;
        foreach (var epoch in listed.TakeWhile(_ => next < signal.Lengths.Count))
        {
            var begin = epoch.NumberOf("beginTime");
            var last = Math.Min(epoch.NumberOf("lastBlock"), signal.Lengths.Count);
            var follows = epoch.NumberOf("firstBlock") == next + 1 && last >= next + 1;
            if (!follows || begin * tick is not (>= 0 and < Limits.Seconds))
            {
                throw FileErrors.Damaged(folder.Path, $"its epoch {epochs.Count + 1} does not fit its blocks");
            }

            var end = (int)last;
            var category = categories[(begin, epoch.NumberOf("endTime"))].FirstOrDefault();
            epochs.Add(
                new MffEpoch(next, end - next, starts[end] - starts[next], begin * tick) { Category = category }
            );
            next = end;
        }

        return epochs;
    }

    /// <summary>By the beginning and end of their segments.</summary>
    private ILookup<(double, double), MffCategory> ReadCategories()
    {
        var segments =
            from category in folder.Find("categories.xml")?.All("cat") ?? []
            let name = category.TextOf("name")
            from segment in category.All("segments", "seg")
            let begin = segment.NumberOf("beginTime")
            let zero = (segment.NumberOf("evtBegin") - begin) * tick
            where Math.Abs(zero) < Limits.Seconds
            let isBad = segment.Attribute("status")?.Value == "bad"
            select (
                Span: (begin, segment.NumberOf("endTime")),
                Category: new MffCategory(name, zero, isBad, IsAverage: segment.TextOf("name") == "Average")
            );
        return segments.ToLookup(segment => segment.Span, segment => segment.Category);
    }
}
