using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Variables;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Matlab;

/// <summary>
/// FieldTrip's raw structure (ft_datatype_raw: a channel x time matrix for each trial) and its timelock structure
/// (ft_datatype_timelock) with the trials kept.
/// </summary>
internal static class FieldTripReader
{
    /// <summary>How far fsample may be from the time axis's rate, as a share of it, and still agree.</summary>
    private const double RateTolerance = 1e-3;
    private const int RateDecimals = 6;

    private static readonly string[] PositionFields = ["chanpos", "elecpos", "pnt"];

    /// <summary>The definitions of magnetometers and of optodes.</summary>
    private static readonly string[] SensorFields = ["grad", "opto"];

    public static bool Recognises(Variable value) => value.Fields.Contains("trial") && value.Fields.Contains("label");

    public static RecordingContent Read(string path, Variable data)
    {
        string[] labels = [.. data["label"].Items.Take(Limits.Channels + 1).Select(label => label.Text)];
        var (read, lengths) = ReadTrials(path, data["trial"], labels.Length);
        ArrayData[] times =
        [
            .. data["time"]
                .Items.Take(lengths.Length)
                .OfType<NumericVariable>()
                .Select(time => time.Data)
                .Where(time => time.Length > 0),
        ];
        var rate = RateOf(data["fsample"].Number, times.FirstOrDefault());
        var content = new RecordingContent(path, "FieldTrip", ReadChannels(data, labels), rate, lengths.Sum(), read)
        {
            NaNMarksArtefacts = true,
        };
        double[] starts = [.. times.Select(time => new NumericVariable(time).Number!.Value)];
        if (lengths.Length == 1)
        {
            return content with { Events = ReadEvents(data, rate, lengths[0]) };
        }

        if (lengths.Distinct().Count() == 1 && starts.All(start => Math.Abs(start - starts[0]) < 0.5 / rate))
        {
            var layout = new TrialLayout(starts.FirstOrDefault(), TrialLabels(data["trialinfo"], lengths.Length));
            return content with { Segments = Segmentation.OfTrials(lengths.Length, lengths[0], rate), Trials = layout };
        }

        // Each trial's time 0 becomes an event, so that epochs of one length can be cut.
        var segments = Segmentation.Split(
            content.Samples,
            SampleReaders.RunningTotals(lengths).Select(end => (double)end),
            rate
        );
        return content with
        {
            Segments = segments,
            Events =
            [
                .. segments
                    .Zip(starts, TrialLabels(data["trialinfo"], lengths.Length))
                    .Where(trial => trial.Second <= 0 && double.IsFinite(trial.Second))
                    .Select(trial => new RecordedEvent(
                        trial.First.Time - trial.Second,
                        0,
                        trial.Third.Length > 0 ? trial.Third : "trial"
                    )),
            ],
            Warnings =
            [
                "its trials differ in length or timing, "
                    + "so they are read as stretches of one recording, with an event at each time 0.",
            ],
        };
    }

    private static (SampleReader Read, long[] Lengths) ReadTrials(string path, Variable trial, int channels)
    {
        if (
            trial is NumericVariable { Data: { Shape: [var count, var rows, var length] } stack }
            && count is > 0 and <= Limits.Events
            && rows == channels
            && length > 0
        )
        {
            return (SampleReaders.ByChannel(stack), [.. Enumerable.Repeat<long>(length, count)]);
        }

        Limits.Check(path, (trial as ListVariable)?.Count ?? 1, Limits.Events, "trials");
        ArrayData[] trials = [.. trial.Items.DefaultIfEmpty(Variable.Nothing).Select(AsMatrix)];
        long[] lengths = [.. trials.Select(matrix => matrix.Shape[1])];
        return (SampleReaders.Joined(lengths, index => SampleReaders.FromMatlab(trials[index])), lengths);

        ArrayData AsMatrix(Variable item, int index) =>
            item is NumericVariable { Data: { Shape: [> 0, > 0] } matrix } && matrix.Shape[0] == channels
                ? matrix
                : throw FileErrors.Refused(
                    path,
                    $"trial {index + 1} is not a matrix with a row for each of the {channels} labels.",
                    $"Save FieldTrip's raw structure."
                );
    }

    /// <summary>
    /// FieldTrip goes by the time axis, and fsample may be out of date; where they agree, fsample is the exact one.
    /// </summary>
    private static double RateOf(double? stated, ArrayData? time)
    {
        if (time is not { Length: > 1 })
        {
            return stated ?? double.NaN;
        }

        var last = time.Read([.. time.Shape.Select(size => size - 1)], [.. time.Shape.Select(_ => 1)])[0];
        var measured = (time.Length - 1) / (last - new NumericVariable(time).Number!.Value);
        return Math.Abs((stated ?? 0) - measured) < RateTolerance * measured
            ? stated!.Value
            : Math.Round(measured, RateDecimals);
    }

    private static ChannelHeader[] ReadChannels(Variable data, string[] labels)
    {
        var header = data["hdr"];
        var electrodes = data["elec"];
        ILookup<string, T> ByLabel<T>(Variable owner, IEnumerable<T> values) =>
            owner["label"]
                .Items.Take(Limits.Channels)
                .Zip(values)
                .ToLookup(pair => pair.First.Text, pair => pair.Second);
        var units = ByLabel(header, header["chanunit"].Items.Select(unit => unit.Text));
        var types = ByLabel(header, header["chantype"].Items.Select(type => type.Text));
        var sensors = SensorFields
            .SelectMany(field =>
                data[field]["label"].Items.Concat(header[field]["label"].Items).Take(2 * Limits.Channels)
            )
            .Select(label => label.Text)
            .ToHashSet();
        var points = PositionFields.Select(field => electrodes[field]).OfType<NumericVariable>().FirstOrDefault()?.Data;
        var system = electrodes["coordsys"].Text;
        var positions = ByLabel(
            electrodes,
            (points is { Shape: [<= Limits.Channels, 3] } ? points.ReadAll() : [])
                .Chunk(3)
                .Select(point => (Position?)HeadFrame.FromSystem(new Position(point[0], point[1], point[2]), system))
        );
        return
        [
            .. labels.Select(label => new ChannelHeader(
                label,
                units[label].FirstOrDefault(""),
                sensors.Contains(label)
                    ? ChannelKind.Other
                    : ChannelRules.KindOfDefaultedType(types[label].FirstOrDefault("")),
                Position: positions[label].FirstOrDefault()
            )),
        ];
    }

    /// <summary>From the first column of trialinfo.</summary>
    private static string[] TrialLabels(Variable info, int trials)
    {
        if (info is not NumericVariable { Data: { Shape: [var rows, > 0] } table } || rows != trials)
        {
            return [.. Enumerable.Repeat("", trials)];
        }

        var codes = table.ReadRange(0, 1, axis: 1);
        return [.. codes.Select(code => double.IsFinite(code) ? code.ToString(CultureInfo.InvariantCulture) : "")];
    }

    /// <summary>
    /// Events count the samples of the original file, so they apply only while sampleinfo still describes the data.
    /// </summary>
    private static RecordedEvent[] ReadEvents(Variable data, double rate, long samples)
    {
        if (
            data["sampleinfo"] is not NumericVariable { Data: { Length: 2 } range }
            || range.ReadAll() is not [var first, var last]
            || last - first + 1 != samples
        )
        {
            return [];
        }

        var own = data["event"];
        var events = own != Variable.Nothing ? own : data["cfg"]["event"];
        return
        [
            .. events
                .Items.Take(Limits.Events)
                .Where(item => item["sample"].Number is { } sample && sample >= first && sample <= last)
                .Select(item => new RecordedEvent(
                    (item["sample"].Number!.Value - first) / rate,
                    item["duration"].Number is > 0 and < Limits.Samples and var length ? length / rate : 0,
                    item["value"].Text is { Length: > 0 } value ? value : item["type"].Text
                )),
        ];
    }
}
