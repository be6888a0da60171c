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

        RecordingContent[] rates =
        [
            .. MixedRates
                .Group(UsableSignals(header, warnings), signal => signal.SamplesPerRecord, IsElectrode)
                .Select(group => AtOneRate(group.Key, [.. group])),
        ];
        MixedRates.Warn(rates, warnings);
        return rates[0] with { Events = events.Events, Warnings = warnings, OtherRates = rates[1..] };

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
        MixedRates.IsElectrode(signal.Channel.Name, signal.Channel.Unit);
}
