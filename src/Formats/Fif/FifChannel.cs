using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Fif;

/// <param name="Range">
/// With the calibration, it turns a raw buffer's values into the channel's unit; epochs need only the latter.
/// </param>
internal sealed record FifChannel(ChannelHeader Header, double Range, double Calibration)
{
    private const int Volts = 107;

    public static FifChannel[] ReadAll(FifBlock info)
    {
        var bad = info.Blocks(FifBlockKind.BadChannels)
            .SelectMany(block => block.Tag(FifTagKind.Names)?.Names() ?? [])
            .ToHashSet();
        var badNumbers = (info.Tag(FifTagKind.BadChannelNumbers)?.Numbers() ?? []).ToHashSet();
        string?[] longNames =
        [
            .. info.Blocks(FifBlockKind.LongChannelInfo).Select(block => block.Tag(FifTagKind.ChannelName)?.Text()),
        ];
        return
        [
            .. info
                .Tags.Where(tag => tag.Kind == FifTagKind.Channel)
                .Take(Limits.Channels + 1)
                .Select(
                    (tag, index) =>
                    {
                        // Twenty words (scan number, number, kind, range, calibration, coil, twelve of location, unit,
                        // exponent), then a short name.
                        double[] Words(NumberKind kind) =>
                            new RawArray(
                                tag.Bytes,
                                tag.Start,
                                new SampleType(kind, 4, BigEndian: true),
                                [20]
                            ).ReadAll();
                        var whole = Words(NumberKind.Signed);
                        var real = Words(NumberKind.Real);
                        var shortName = (tag with { Start = tag.Start + 80, Size = 16 }).Text().Split('\0')[0];
                        var name = longNames.ElementAtOrDefault(index) ?? shortName;
                        var kind = KindOf((int)whole[2]);
                        var isBad = bad.Contains(name) || bad.Contains(shortName) || badNumbers.Contains(whole[0]);
                        Position? position = kind == ChannelKind.Brain ? new Position(real[6], real[7], real[8]) : null;
                        return new FifChannel(
                            new ChannelHeader(name, whole[18] == Volts ? "V" : "", kind, isBad, position),
                            real[3],
                            real[4]
                        );
                    }
                ),
        ];
    }

    private static ChannelKind KindOf(int code) =>
        code switch
        {
            // EEG, SEEG, deep-brain stimulation leads, ECoG.
            2 or 802 or 803 or 902 => ChannelKind.Brain,
            3 => ChannelKind.Trigger,
            202 => ChannelKind.Eog,
            302 => ChannelKind.Emg,
            402 => ChannelKind.Ecg,
            _ => ChannelKind.Other,
        };
}
