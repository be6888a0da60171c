using System.Xml.Linq;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Xdf;

/// <summary>A stream: its StreamHeader, where its Samples chunks lie, and its ClockOffset chunks.</summary>
internal sealed class XdfStream
{
    private static readonly string[] MarkerWords = ["marker", "event", "trigger", "stim"];

    private readonly XElement info;

    public XdfStream(long id, XElement info, string path)
    {
        this.info = info;
        Id = id;
        Name = info.TextOf("name");
        Type = info.TextOf("type");
        Rate = info.NumberOf("nominal_srate") is >= Limits.LowestRate and var rate ? rate : 0;
        var count = info.NumberOf("channel_count");
        Limits.Check(path, count, Limits.Channels, "channels");
        ChannelCount = count >= 0 ? (int)count : 0;
        Numbers = info.TextOf("channel_format") switch
        {
            "string" => null,
            "int8" => new SampleType(NumberKind.Signed, 1),
            "int16" => new SampleType(NumberKind.Signed, 2),
            "int32" => new SampleType(NumberKind.Signed, 4),
            "int64" => new SampleType(NumberKind.Signed, 8),
            "float32" => SampleType.Float32,
            "double64" => SampleType.Float64,
            var other => throw FileErrors.Damaged(path, $"a stream has the channel_format {FileErrors.Quote(other)}"),
        };
    }

    public long Id { get; }

    public string Name { get; }

    public string Type { get; }

    /// <summary>The nominal rate; 0 if it has none.</summary>
    public double Rate { get; }

    public int ChannelCount { get; }

    /// <summary>Null for a stream of texts.</summary>
    public SampleType? Numbers { get; }

    public List<(long Start, long End)> Chunks { get; } = [];

    public List<XdfOffset> ClockOffsets { get; } = [];

    public bool IsSignal => Numbers is not null && Rate > 0 && ChannelCount > 0 && Chunks.Count > 0;

    public bool HoldsMarkers =>
        Numbers is null
        || (Rate == 0 && MarkerWords.Any(word => $"{Type} {Name}".Contains(word, StringComparison.OrdinalIgnoreCase)));

    public bool IsOfBrain => ChannelRules.KindOfType(Type) == ChannelKind.Brain;

    public ChannelHeader[] Channels()
    {
        XElement[] described = [.. info.All("desc", "channels", "channel").Take(ChannelCount)];
        var undescribed = Enumerable.Repeat(new ChannelHeader(""), ChannelCount - described.Length);
        return [.. described.Select(Describe), .. undescribed];
    }

    private static ChannelHeader Describe(XElement channel) =>
        new(
            channel.TextOf("label") is { Length: > 0 } label ? label : channel.TextOf("name"),
            channel.TextOf("unit"),
            KindOf(channel.TextOf("type")),
            Position: channel.All("location").FirstOrDefault()?.PositionOf("X", "Y", "Z")
        );

    private static ChannelKind? KindOf(string type) =>
        type.ToUpperInvariant() switch
        {
            "MARKER" or "MARKERS" or "TRG" => ChannelKind.Trigger,
            "AUX" or "ACC" or "ACCELEROMETER" or "GYRO" or "COUNTER" or "BATTERY" or "IMPEDANCE" => ChannelKind.Other,
            _ => ChannelRules.KindOfDefaultedType(type),
        };
}
