using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using static System.FormattableString;

namespace Polyad.Formats.Gdf;

/// <summary>GDF: records as in EDF, with a type of number for each signal, and a table of events at the end.</summary>
internal static class GdfReader
{
    public static RecordingContent Read(ByteSource bytes)
    {
        var header = new GdfHeader(bytes);
        List<string> warnings = [];
        var records = CountRecords(bytes, header, warnings);

        // Without the stated records there is no telling where the table would begin.
        var table = records == header.StatedRecords ? header.DataOffset + records * header.RecordBytes : bytes.Length;
        var events = new GdfEvents(bytes, header, table, warnings);

        // The usual rate is that of most electrodes; the higher one wins a tie.
        RecordingContent[] rates =
        [
            .. UsableSignals(header, warnings)
                .GroupBy(signal => signal.SamplesPerRecord)
                .OrderByDescending(group => group.Count(IsElectrode))
                .ThenByDescending(group => group.Key)
                .Select(group => AtOneRate(group.Key, [.. group])),
        ];
        if (rates.Length > 1)
        {
            var others = rates.Skip(1).SelectMany(other => other.Channels).Select(channel => channel.Name);
            warnings.Add(
                Invariant($"its channels have different rates. Those at {rates[0].Rate:G6} Hz are used; ")
                    + $"these are left out unless input.channels names them: {FileErrors.List(others)}."
            );
        }

        return rates[0] with
        {
            Events = events.Events,
            Warnings = warnings,
            OtherRates = rates[1..],
        };

        RecordingContent AtOneRate(int perRecord, GdfSignal[] signals)
        {
            var rate = header.RateOf(perRecord);
            var samples = records * perRecord;
            ChannelHeader[] channels = [.. signals.Select(signal => signal.Channel)];
            StoredSignal[] stored = [.. signals.Select(signal => signal.Stored)];
            var reader = new RecordReader(bytes, header.DataOffset, header.RecordBytes, perRecord, stored);
            return new RecordingContent(bytes.Path, "GDF", channels, rate, samples, reader.Read)
            {
                Segments = Segmentation.Split(samples, events.Breaks.Select(time => time * rate), rate),
            };
        }
    }

    private static long CountRecords(ByteSource bytes, GdfHeader header, List<string> warnings)
    {
        if (header.RecordBytes == 0)
        {
            throw FileErrors.Refused(bytes.Path, $"it holds no signals. Name the GDF file that has the recording.");
        }

        var whole = (bytes.Length - header.DataOffset) / header.RecordBytes;
        var stated = header.StatedRecords;
        if (stated > whole)
        {
            warnings.Add(
                Invariant($"it is cut short (truncated), so only {whole} of its {stated} records were read, ")
                    + "and no events."
            );
        }

        return stated < 0 ? whole : Math.Min(stated, whole);
    }

    private static GdfSignal[] UsableSignals(GdfHeader header, List<string> warnings)
    {
        Warn(signal => signal.SamplesPerRecord == 0, names => $"channels without a rate were left out: {names}.");
        Warn(
            signal => signal is { SamplesPerRecord: > 0, IsCalibrated: false },
            names => $"the header gives no usable range for {names}: marked bad, and read as stored."
        );
        return Array.FindAll(header.Signals, signal => signal.SamplesPerRecord > 0);

        void Warn(Predicate<GdfSignal> applies, Func<string, string> warning)
        {
            if (Array.FindAll(header.Signals, applies) is { Length: > 0 } found)
            {
                warnings.Add(warning(FileErrors.List(found.Select(signal => signal.Channel.Name))));
            }
        }
    }

    private static bool IsElectrode(GdfSignal signal) =>
        ChannelRules.KindOfName(signal.Channel.Name) is null
        && (ChannelRules.IsBlank(signal.Channel.Unit) || ChannelRules.Microvolts(signal.Channel.Unit) is not null);
}
