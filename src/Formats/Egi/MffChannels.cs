using System.Xml.Linq;
using Polyad.Formats.Content;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Egi;

/// <summary>What an .mff folder's XML files say of the channels of a signal.</summary>
internal static class MffChannels
{
    // A sensor's type. Those of other types are landmarks, and have no channel.
    private const string Electrode = "0";
    private const string Reference = "1";

    /// <summary>Sensors are numbered from 1 in the order of the channels. Their coordinates have our axes.</summary>
    public static ChannelHeader[] OfNet(MffFolder folder, int count)
    {
        var placed = ByNumber(folder.Find("coordinates.xml")?.All("sensorLayout", "sensors", "sensor"));
        var named = placed.Count > 0 ? placed : ByNumber(folder.Find("sensorLayout.xml")?.All("sensors", "sensor"));
        return
        [
            .. Enumerable
                .Range(1, count)
                .Select(number => new ChannelHeader(
                    NameOf(named[number].FirstOrDefault(), Invariant($"E{number}")),
                    "uV",
                    Position: placed[number].FirstOrDefault()?.PositionOf("x", "y", "z")
                )),
        ];
    }

    /// <summary>The inputs of the physiology box (PNS), none of which is on the brain.</summary>
    public static ChannelHeader[] OfPhysiology(MffFolder folder, int count)
    {
        XElement[] sensors = [.. folder.Find("pnsSet.xml")?.All("sensors", "sensor") ?? []];
        return [.. Enumerable.Range(0, count).Select(Describe)];

        ChannelHeader Describe(int index)
        {
            var sensor = sensors.ElementAtOrDefault(index);
            var name = NameOf(sensor, Invariant($"PNS{index + 1}"));
            var kind = ChannelRules.KindOfName(name) ?? ChannelKind.Other;
            return new ChannelHeader(name, sensor?.TextOf("unit") ?? "", kind);
        }
    }

    /// <summary>The amplifier's gain calibration (GCAL), by which the stored values are multiplied.</summary>
    public static double[] Gains(XElement info, int count)
    {
        var gains = Enumerable.Repeat(1.0, count).ToArray();
        var calibration = info.All("calibrations", "calibration").LastOrDefault(item => item.TextOf("type") == "GCAL");
        foreach (var channel in calibration?.All("channels", "ch") ?? [])
        {
            var number = HeaderNumber.Parse(channel.Attribute("n")?.Value);
            var gain = HeaderNumber.Parse(channel.Value);
            if (number >= 1 && number <= count && !double.IsNaN(gain))
            {
                gains[(int)number - 1] = gain;
            }
        }

        return gains;
    }

    private static ILookup<double, XElement> ByNumber(IEnumerable<XElement>? sensors) =>
        (sensors ?? [])
            .Where(sensor => sensor.TextOf("type") is Electrode or Reference)
            .ToLookup(sensor => sensor.NumberOf("number"));

    private static string NameOf(XElement? sensor, string otherwise) =>
        sensor?.TextOf("name") is { Length: > 0 } name ? name : otherwise;
}
