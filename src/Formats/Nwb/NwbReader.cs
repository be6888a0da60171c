using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Hdf5;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Nwb;

/// <summary>Neurodata Without Borders 2: one ElectricalSeries, with the file's electrodes and intervals.</summary>
internal static class NwbReader
{
    private const string Acquisition = "acquisition";
    private const int MostSearched = 2048;

    /// <summary>As in processing/ecephys/LFP/ElectricalSeries, with one level to spare.</summary>
    private const int DeepestGroup = 4;

    /// <param name="name">The series' path or name; null takes the only one, or the only one that was acquired.</param>
    /// <param name="labelColumn">The column of the trials that labels them; null takes a usual one.</param>
    public static RecordingContent Read(ByteSource bytes, string? name, string? labelColumn)
    {
        var path = bytes.Path;
        var root = HdfVariables.Open(bytes, isMatlab: false);
        List<string> warnings = [];
        var series = Choose(path, root, name, warnings);
        if (root.Find($"{series}/data") is not NumericVariable { Data: { Shape.Length: 1 or 2 } stored } data)
        {
            throw FileErrors.Refused(
                path,
                $"the data of {FileErrors.Quote(series)} lie in another file, or are not a matrix of time x channel.",
                $"Export the series with its data into one NWB file."
            );
        }

        var count = stored.Shape is [_, var columns] ? columns : 1;
        var rows = root.Find($"{series}/electrodes").Numbers();
        if (rows.Length > 0 && rows.Length != count)
        {
            throw FileErrors.Refused(
                path,
                $"{FileErrors.Quote(series)} has {rows.Length} electrodes,",
                $"but data of {string.Join(" x ", stored.Shape)}.",
                $"To read them with time last, set \"variable\" to the series' data, and give input.axes."
            );
        }

        Limits.Check(path, count, Limits.Channels, "channels");
        if (stored.Length == 0)
        {
            throw FileErrors.Damaged(path, $"it holds no samples");
        }

        var channels = Channels(root, rows, count, data.Attribute("unit"));
        var times = NwbTimes.Read(path, root, series, stored.Shape[0]);
        var read = Reader(new NwbData(root.Find(series), data));
        return new RecordingContent(path, "NWB", channels, times.Rate, stored.Shape[0], read)
        {
            Segments = times.Segments,
            Events = NwbIntervals.Read(path, root, times.TimeOf, labelColumn),
            Warnings = warnings,
        };
    }

    /// <summary>The schema fixes an ElectricalSeries' unit as volts.</summary>
    private static ChannelHeader[] Channels(Variable root, double[] rows, int count, string unit)
    {
        var electrodes = new NwbElectrodes(root);
        var named = rows.Length > 0 ? rows.Select(row => (int)row) : Enumerable.Repeat(-1, count);
        return [.. named.Select(row => electrodes.Describe(row, unit.Length > 0 ? unit : "volts"))];
    }

    private static SampleReader Reader(ArrayData data)
    {
        if (data.Shape.Length == 2)
        {
            return SampleReaders.Interleaved(data);
        }

        return (channels, start, count, destination) =>
        {
            for (var row = 0; row < channels.Length; row++)
            {
                data.Read([(int)start], [count], destination.Slice(row * count, count));
            }
        };
    }

    private static string Choose(string path, StructVariable root, string? name, List<string> warnings)
    {
        name = name?.Trim('/');
        if (name is not null && root.Find(name).Fields.Contains("data"))
        {
            return name;
        }

        var all = ElectricalSeries(root);
        var fitting = name is null
            ? all.FindAll(series => all.Count == 1 || series.StartsWith($"{Acquisition}/", StringComparison.Ordinal))
            : all.FindAll(series => series.EndsWith($"/{name}", StringComparison.Ordinal));
        if (fitting is [var only])
        {
            if (name is null && all.Count > 1)
            {
                warnings.Add(
                    $"its series {FileErrors.Quote(only)} was read. These were not: "
                        + $"{FileErrors.List(all.Except([only]))}. \"variable\" chooses another."
                );
            }

            return only;
        }

        if (all.Count == 0)
        {
            throw FileErrors.Refused(
                path,
                $"it holds no ElectricalSeries of NWB 2.",
                $"For another series or array in it, set \"variable\" to its path."
            );
        }

        var cause =
            name is not null && fitting.Count == 0
                ? $"it has no series {FileErrors.Quote(name)}"
                : "it holds several series";
        throw FileErrors.Refused(path, $"{cause}. Set \"variable\" to one of: {FileErrors.List(all)}.");
    }

    /// <summary>Their paths. Breadth first and bounded, as groups can contain themselves.</summary>
    private static List<string> ElectricalSeries(StructVariable root)
    {
        List<string> found = [];
        var pending = new Queue<(string Path, Variable Group, int Depth)>([
            (Acquisition, root[Acquisition], 1),
            ("processing", root["processing"], 1),
        ]);
        var searched = 0;
        while (pending.TryDequeue(out var next))
        {
            foreach (var name in next.Group.Fields.Take(MostSearched - searched))
            {
                searched++;
                var member = next.Group[name];
                if (member is StructVariable && NwbFields.TypeOf(member) == "ElectricalSeries")
                {
                    found.Add($"{next.Path}/{name}");
                }
                else if (member is StructVariable && next.Depth < DeepestGroup && !member.Fields.Contains("data"))
                {
                    pending.Enqueue(($"{next.Path}/{name}", member, next.Depth + 1));
                }
            }
        }

        return found;
    }
}
