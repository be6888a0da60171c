using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.BrainVision;

/// <summary>
/// The BrainVision Core Data Format, and the older options of Analyzer: a header (.vhdr) that names a data file and a
/// marker file.
/// </summary>
internal static class BrainVisionReader
{
    private const string Common = "Common Infos";
    private const double MicrosecondsInASecond = 1e6;

    /// <summary>The relative error that a sampling interval may have from being rounded.</summary>
    private const double IntervalRounding = 2e-6;

    // [Channel Infos]: Ch1=name,reference,resolution,unit
    private const int NameField = 0;
    private const int ResolutionField = 2;
    private const int UnitField = 3;

    // [Marker Infos]: Mk1=type,description,position,points,channel
    private const int TypeField = 0;
    private const int DescriptionField = 1;
    private const int PositionField = 2;
    private const int PointsField = 3;

    /// <param name="Sample">Counted from 0.</param>
    private sealed record Marker(string Type, string Description, double Sample, double Length)
    {
        public string Label => $"{Type}/{Description}";

        public bool Is(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);
    }

    public static RecordingContent Read(FileSet files, string path)
    {
        var header = new BrainVisionText(files, path, Limits.HeaderBytes);
        var count = header.Number(Common, "NumberOfChannels");
        var interval = header.Number(Common, "SamplingInterval");
        if (count < 1 || !double.IsInteger(count) || !(interval > 0))
        {
            throw FileErrors.Refused(
                path,
                $"it is not a BrainVision header: NumberOfChannels or SamplingInterval is missing. Export it again."
            );
        }

        if (header[Common, "DataType"].ToUpperInvariant() is not ("" or "TIMEDOMAIN"))
        {
            throw FileErrors.Refused(
                path,
                $"it holds spectra or complex values, not signals. Export the data in the time domain."
            );
        }

        Limits.Check(path, count, Limits.Channels, "channels");
        List<string> warnings = [];
        var channels = Enumerable.Range(1, (int)count).Select(number => ReadChannel(path, header, number)).ToArray();
        var (read, samples) = BrainVisionSamples.Open(files, path, header, channels.Length, warnings);
        var markers = ReadMarkers(files, path, header, samples, warnings);
        var rate = RateOf(interval);
        var scaled = read.Scaled([.. channels.Select(channel => channel.Gain)]);
        var content = new RecordingContent(
            path,
            "BrainVision",
            [.. channels.Select(channel => channel.Header)],
            rate,
            samples,
            scaled
        )
        {
            Events =
            [
                .. markers.Select(marker => new RecordedEvent(
                    marker.Sample / rate,
                    marker.Length / rate,
                    marker.Label
                )),
            ],
            Segments = Segmentation.Split(
                samples,
                markers.Where(marker => marker.Is("New Segment")).Select(marker => marker.Sample),
                rate
            ),
            Warnings = warnings,
        };
        return WithTrials(content, header, markers);
    }

    /// <summary>The interval is in microseconds, and rounded: 3333.333 means 300 Hz.</summary>
    private static double RateOf(double interval)
    {
        var rate = MicrosecondsInASecond / interval;
        return Math.Abs(rate - Math.Round(rate)) < IntervalRounding * rate ? Math.Round(rate) : rate;
    }

    private static (ChannelHeader Header, double Gain) ReadChannel(string path, BrainVisionText header, int number)
    {
        var entry = header["Channel Infos", Invariant($"Ch{number}")];
        var (name, resolution, unit) = BrainVisionText.Fields(entry) switch
        {
            // A decimal comma splits the resolution into two fields.
            [var label, _, var whole, [>= '0' and <= '9', ..] decimals, .. var rest] => (
                label,
                $"{whole}.{decimals}",
                rest.FirstOrDefault("")
            ),
            var fields => (
                fields[NameField],
                fields.ElementAtOrDefault(ResolutionField) ?? "",
                fields.ElementAtOrDefault(UnitField) ?? ""
            ),
        };
        var gain = resolution.Length == 0 ? 1 : HeaderNumber.Parse(resolution);
        if (!double.IsNormal(gain) || (entry.Length == 0 && header["Channel Infos", "Ch1"].Length > 0))
        {
            throw FileErrors.Damaged(path, $"the entry Ch{number} is missing, or its resolution is not a number");
        }

        double[] coordinates =
        [
            .. header["Coordinates", Invariant($"Ch{number}")].Split(',').Select(HeaderNumber.Parse),
        ];
        Position? position = coordinates is [var radius, var theta, var phi]
            ? HeadFrame.FromAngles(radius, theta, phi)
            : null;
        return (new ChannelHeader(name, unit.Length == 0 ? "uV" : unit, Position: position), gain);
    }

    private static Marker[] ReadMarkers(
        FileSet files,
        string path,
        BrainVisionText header,
        long samples,
        List<string> warnings
    )
    {
        var named = header[Common, "MarkerFile"];
        if (Companions.Find(files, path, named, ".vmrk", warnings) is not { } markerPath)
        {
            if (named.Length > 0)
            {
                warnings.Add("its marker file (.vmrk) is missing, so it has no events.");
            }

            return [];
        }

        var markers = new BrainVisionText(files, markerPath, Limits.TextBytes)
            .Values("Marker Infos")
            .Select(BrainVisionText.Fields)
            .Select(fields => new Marker(
                fields[TypeField],
                fields.ElementAtOrDefault(DescriptionField) ?? "",
                HeaderNumber.Parse(fields.ElementAtOrDefault(PositionField)) - 1,
                HeaderNumber.Parse(fields.ElementAtOrDefault(PointsField)) is > 0 and var length ? length : 0
            ))
            .ToLookup(marker => marker.Sample >= -1 && marker.Sample <= samples);
        if (markers[false].Any())
        {
            warnings.Add(
                Invariant(
                    $"markers outside the recording, or without a position, were left out: {markers[false].Count()}."
                )
            );
        }

        return [.. markers[true]];
    }

    /// <summary>Analyzer exports epochs end to end, each with a "Time 0" marker at its event.</summary>
    private static RecordingContent WithTrials(RecordingContent content, BrainVisionText header, Marker[] markers)
    {
        var length = header.Number(Common, "SegmentDataPoints");
        if (
            !header[Common, "SegmentationType"].Equals("MARKERBASED", StringComparison.OrdinalIgnoreCase)
            || length < 1
            || !double.IsInteger(length)
            || length > content.Samples
            || content.Samples % length != 0
        )
        {
            return content;
        }

        Limits.Check(content.Path, content.Samples / length, Limits.Events, "trials");
        var trials = (int)(content.Samples / length);
        var zero = (Array.Find(markers, marker => marker.Is("Time 0"))?.Sample ?? 0) % length;
        var labels = markers
            .Where(marker => !marker.Is("Time 0") && !marker.Is("New Segment"))
            .ToLookup(marker => marker.Sample, marker => marker.Label);
        return content with
        {
            Segments = Segmentation.OfTrials(trials, (long)length, content.Rate),
            Trials = new TrialLayout(
                -zero / content.Rate,
                [.. Enumerable.Range(0, trials).Select(trial => labels[trial * length + zero].FirstOrDefault(""))]
            ),
        };
    }
}
