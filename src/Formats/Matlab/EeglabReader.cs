using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Formats.Variables;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Matlab;

/// <summary>
/// An EEGLAB dataset: channel x time x trial microvolts, inside the structure or in a file of float32 beside it.
/// </summary>
internal static class EeglabReader
{
    /// <summary>What a boundary's type is where the other events' types are numbers.</summary>
    private const string NumericBoundary = "-99";

    /// <summary>As a span marked bad, a flagged trial is left out and counted like any other.</summary>
    private const string FlagLabel = "BAD_flagged";

    private static readonly string[] FlagFields =
    [
        "rejmanual",
        "rejglobal",
        "rejthresh",
        "rejconst",
        "rejjp",
        "rejkurt",
        "rejfreq",
    ];

    /// <param name="Sample">Counted from 0 through all trials; a boundary lies half-way between two samples.</param>
    private sealed record Event(string Type, double Sample, double Length)
    {
        public bool IsBoundary =>
            Type.Equals("boundary", StringComparison.OrdinalIgnoreCase) || Type == NumericBoundary;
    }

    public static bool Recognises(Variable value) =>
        value.Fields.Contains("srate") && value.Fields.Contains("data") && value.Fields.Contains("nbchan");

    public static RecordingContent Read(FileSet files, string path, Variable set)
    {
        List<string> warnings = [];
        var rate = set["srate"].Number ?? double.NaN;
        var data = set["data"] is NumericVariable { Data: { Shape.Length: 2 or 3, Length: > 0 } inside }
            ? inside
            : OpenSamples(files, path, set, warnings);
        var channels = data.Shape[0];
        var samples = data.Length / data.Shape[0];
        Limits.Check(path, channels, Limits.Channels, "channels");
        if (set["nbchan"].Number is { } stated && stated != channels)
        {
            throw FileErrors.Damaged(path, $"it counts {stated} channels and holds the samples of {channels}");
        }

        var trials = CountTrials(set, data);
        Limits.Check(path, trials, Limits.Events, "trials");
        var events = ReadEvents(path, set);
        var headers = ReadChannels(set, channels, warnings);
        var content = new RecordingContent(path, "EEGLAB", headers, rate, samples, SampleReaders.FromMatlab(data))
        {
            Warnings = warnings,
        };
        if (trials == 1)
        {
            // A boundary's duration is that of the data cut out there, not of any that remain.
            return content with
            {
                Events =
                [
                    .. events.Select(item => new RecordedEvent(
                        item.Sample / rate,
                        item.IsBoundary ? 0 : item.Length / rate,
                        item.Type
                    )),
                ],
                Segments = Segmentation.Split(
                    samples,
                    events.Where(item => item.IsBoundary).Select(item => Math.Ceiling(item.Sample)),
                    rate
                ),
            };
        }

        var length =
            samples % trials == 0
                ? samples / trials
                : throw FileErrors.Damaged(path, $"its samples do not divide into {trials} trials");
        var start = set["xmin"].Number is { } first && double.IsFinite(first) ? first : 0;
        var layout = new TrialLayout(start, TrialLabels(events, trials, length, -start * rate));
        var segments = Segmentation.OfTrials(trials, length, rate);
        var flagged = FlaggedTrials(set["reject"], trials)
            .Select(trial => new RecordedEvent(segments[trial].Time, length / rate, FlagLabel));
        return content with { Segments = segments, Trials = layout, Events = [.. flagged] };
    }

    /// <summary>EEGLAB and ERPLAB mark trials first, and many a dataset is saved before they are removed.</summary>
    private static IEnumerable<int> FlaggedTrials(Variable reject, int trials) =>
        FlagFields
            .Select(field => reject[field])
            .OfType<NumericVariable>()
            .Where(flags => flags.Data.Length == trials)
            .SelectMany(flags => flags.Data.ReadAll().Index().Where(flag => flag.Item > 0).Select(flag => flag.Index))
            .Distinct();

    private static int CountTrials(Variable set, ArrayData data)
    {
        if (data.Shape is [_, _, var stacked])
        {
            return stacked;
        }

        // Trials may also lie end to end in a matrix.
        return set["trials"].Number is > 1 and < int.MaxValue and var count ? (int)count : 1;
    }

    private static ArrayData OpenSamples(FileSet files, string path, Variable set, List<string> warnings)
    {
        long[] shape = [Size("nbchan"), Size("pnts"), set["trials"].Number is null ? 1 : Size("trials")];
        var bytes = files.OpenBytes(Companions.Require(files, path, set["data"].Text, ".fdt", warnings));
        if (bytes.Length != (double)sizeof(float) * shape[0] * shape[1] * shape[2])
        {
            throw FileErrors.Refused(
                bytes.Path,
                $"its size does not fit the channels and samples in {path}.",
                $"It is cut short, or is another dataset's: copy it again."
            );
        }

        // The older .dat holds one channel after another.
        return FileFormats.Extension(bytes.Path) == ".dat"
            ? new RawArray(bytes, 0, SampleType.Float32, [shape[0], shape[1] * shape[2]])
            : RawArray.ColumnMajor(bytes, 0, SampleType.Float32, shape);

        long Size(string field) =>
            set[field].Number is >= 1 and <= int.MaxValue and var size
                ? (long)size
                : throw FileErrors.Damaged(path, $"it has no samples, or its field {field} is not a size");
    }

    private static ChannelHeader[] ReadChannels(Variable set, int count, List<string> warnings)
    {
        Variable[] locations = [.. set["chanlocs"].Items.Take(count + 1).Where(item => item.Fields.Count > 0)];
        if (locations.Length != count)
        {
            if (locations.Length > 0)
            {
                warnings.Add("its channel locations do not match its channels in number, and were ignored.");
            }

            return
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(index => new ChannelHeader(FormattableString.Invariant($"EEG {index:000}"), "uV")),
            ];
        }

        var nose = set["chaninfo"]["nosedir"].Text.ToUpperInvariant();
        return
        [
            .. locations.Select(item => new ChannelHeader(
                item["labels"].Text,
                "uV",
                ChannelRules.KindOfDefaultedType(item["type"].Text),
                Position: Locate(item, nose)
            )),
        ];
    }

    /// <param name="nose">The axis that points to the nose, from chaninfo.nosedir. EEGLAB's default is +X.</param>
    private static Position? Locate(Variable location, string nose)
    {
        if (StoredPosition(location) is not { } at)
        {
            return null;
        }

        return nose switch
        {
            "+Y" => at,
            "-Y" => new Position(-at.X, -at.Y, at.Z),
            "-X" => new Position(at.Y, -at.X, at.Z),
            _ => HeadFrame.FromNoseFirst(at),
        };
    }

    /// <summary>From an item of chanlocs: its Cartesian fields, or else its polar ones.</summary>
    private static Position? StoredPosition(Variable location)
    {
        if ((location["X"].Number, location["Y"].Number, location["Z"].Number) is ({ } x, { } y, { } z))
        {
            return new Position(x, y, z);
        }

        // The polar form has its angle clockwise from x, and the equator at radius 0.5.
        return (location["theta"].Number, location["radius"].Number) is ({ } theta, { } radius)
            ? HeadFrame.FromAngles(1, 180 * radius, -theta)
            : null;
    }

    private static Event[] ReadEvents(string path, Variable set)
    {
        var events = set["event"];
        Limits.Check(path, (events as ListVariable)?.Count ?? 1, Limits.Events, "events");
        return
        [
            .. events
                .Items.Select(item => new Event(
                    item["type"].Text,
                    item["latency"].Number - 1 ?? double.NaN,
                    item["duration"].Number is > 0 and < Limits.Samples and var length ? length : 0
                ))
                .Where(item => Math.Abs(item.Sample) < Limits.Samples),
        ];
    }

    /// <summary>A trial is labelled by the event at its time 0.</summary>
    private static string[] TrialLabels(Event[] events, int trials, long length, double zero)
    {
        var byTrial = events.ToLookup(item => Math.Round((item.Sample - zero) / length));
        return [.. Enumerable.Range(0, trials).Select(Label)];

        string Label(int trial) =>
            byTrial[trial]
                .Select(item => (item.Type, Distance: Math.Abs(item.Sample - zero - trial * length)))
                .Where(item => item.Distance <= 1)
                .OrderBy(item => item.Distance)
                .Select(item => item.Type)
                .FirstOrDefault("");
    }
}
