using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Fif;

/// <param name="Range">
/// With the calibration, it turns a raw buffer's values into the channel's unit; epochs need only the latter.
/// </param>
internal sealed record FifChannel(ChannelHeader Header, double Range, double Calibration)
{
    // The channel information record (FIFFT_CH_INFO_STRUCT): twenty words, then a short name.
    private const int ScanNumberWord = 0;
    private const int KindWord = 2;
    private const int RangeWord = 3;
    private const int CalibrationWord = 4;
    private const int LocationWord = 6;
    private const int UnitWord = 18;
    private const int WordCount = 20;
    private const int NameBytes = 16;

    /// <summary>FIFF_UNIT_V.</summary>
    private const int Volts = 107;

    /// <summary>FIFFV_*_CH among the FIF constants.</summary>
    private enum Code
    {
        /// <summary>
        /// Not one of them: the Python package writes it where MNE only assumes that a channel is EEG.
        /// </summary>
        Unstated = 0,
        Eeg = 2,
        Stimulus = 3,
        Eog = 202,
        Emg = 302,
        Ecg = 402,
        Seeg = 802,
        DeepBrainStimulation = 803,
        Ecog = 902,
    }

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
        return [.. info.Tags.Where(tag => tag.Kind == FifTagKind.Channel).Take(Limits.Channels + 1).Select(Read)];

        FifChannel Read(FifTag tag, int index)
        {
            var whole = Words(tag, NumberKind.Signed);
            var real = Words(tag, NumberKind.Real);
            var nameField = tag with { Start = tag.Start + WordCount * FifTag.WordBytes, Size = NameBytes };
            var shortName = nameField.Text().Split('\0')[0];
            var name = longNames.ElementAtOrDefault(index) ?? shortName;
            var unit = whole[UnitWord] == Volts ? "V" : "";
            var kind = KindOf((Code)whole[KindWord]);
            var isBad = bad.Contains(name) || bad.Contains(shortName) || badNumbers.Contains(whole[ScanNumberWord]);
            var location = new Position(real[LocationWord], real[LocationWord + 1], real[LocationWord + 2]);
            var header = new ChannelHeader(name, unit, kind, isBad, kind == ChannelKind.Brain ? location : null);
            return new FifChannel(header, real[RangeWord], real[CalibrationWord]);
        }
    }

    private static double[] Words(FifTag tag, NumberKind kind)
    {
        var type = new SampleType(kind, FifTag.WordBytes, BigEndian: true);
        return new RawArray(tag.Bytes, tag.Start, type, [WordCount]).ReadAll();
    }

    private static ChannelKind? KindOf(Code code) =>
        code switch
        {
            Code.Unstated => null,
            Code.Eeg or Code.Seeg or Code.DeepBrainStimulation or Code.Ecog => ChannelKind.Brain,
            Code.Stimulus => ChannelKind.Trigger,
            Code.Eog => ChannelKind.Eog,
            Code.Emg => ChannelKind.Emg,
            Code.Ecg => ChannelKind.Ecg,
            _ => ChannelKind.Other,
        };
}
