using System.Text.Json;
using Polyad.Formats.Content;
using Polyad.Formats.Events;
using Polyad.Formats.Metadata;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Bids;

/// <summary>
/// The files that describe a BIDS recording. The nearest table applies whole; JSON files are inherited key by key.
/// </summary>
internal sealed class BidsSidecars(IFileSource files, string path, string? labelColumn)
{
    /// <summary>How far SamplingFrequency may be from the header's rate, as a share of it, without a warning.</summary>
    private const double RateTolerance = 1e-3;

    private readonly BidsName name = BidsName.Parse(Path.GetFileName(path));
    private readonly List<string> warnings = [];

    private string Datatype => Path.GetFileNameWithoutExtension(name.Ending);

    public RecordingContent Apply(RecordingContent content)
    {
        var described = ReadChannels([.. content.OtherRates.Prepend(content).SelectMany(part => part.Channels)]);
        var positions = ReadPositions();
        ChannelHeader Describe(ChannelHeader own)
        {
            var listed = described[Channel.Key(own.Name)].FirstOrDefault(own);
            var unit = ChannelRules.IsBlank(own.Unit) ? listed.Unit : own.Unit;
            return new(
                own.Name,
                unit,
                listed.Kind ?? own.Kind,
                own.IsBad || listed.IsBad,
                positions[Channel.Key(own.Name)].FirstOrDefault() ?? own.Position
            );
        }

        var stated = HeaderNumber.Parse(Setting(Nearest(Datatype + ".json"), "SamplingFrequency"));
        if (Math.Abs(stated - content.Rate) > RateTolerance * content.Rate)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"its sidecar gives {stated} Hz and its header {content.Rate} Hz; the header's rate is used."
                )
            );
        }

        if (Nearest("events.tsv").FirstOrDefault() is { } table)
        {
            // The table replaces the file's own events, except that no span marked bad may be lost.
            var bad = content.Events.Where(item => item.Label.StartsWith("bad", StringComparison.OrdinalIgnoreCase));
            content = content with
            {
                Events = [.. EventTable.Read(files, table, isBids: true, labelColumn).Concat(bad).Distinct()],
                FormerEvents = content.Events,
                TriggersAreEvents = false,
            };
        }
        else if (labelColumn is not null)
        {
            throw FileErrors.Refused(
                path,
                $"input.label_column is set, and it has no events.tsv. Add one, or remove the setting."
            );
        }

        content = WithBreaks(content);

        return content with
        {
            Channels = [.. content.Channels.Select(Describe)],
            OtherRates =
            [
                .. content.OtherRates.Select(other => other with { Channels = [.. other.Channels.Select(Describe)] }),
            ],
            Warnings = [.. content.Warnings, .. warnings.Distinct()],
        };
    }

    /// <summary>EDF cannot hold epochs, so they are written end to end, and only the sidecar says so.</summary>
    private RecordingContent WithBreaks(RecordingContent content)
    {
        var type = Setting(Nearest(Datatype + ".json"), "RecordingType")?.ToLowerInvariant();
        if (type is not ("epoched" or "discontinuous") || content.Trials is not null || content.Segments?.Count > 1)
        {
            return content;
        }

        var seconds = HeaderNumber.Parse(Setting(Nearest(Datatype + ".json"), "EpochLength"));
        var length = Math.Round(seconds * content.Rate);

        // Some programs count from the first sample to the last, which is one step less.
        length += content.Samples % length != 0 && content.Samples % (length + 1) == 0 ? 1 : 0;
        if (type == "epoched" && length > 1 && content.Samples / length <= Limits.Events)
        {
            var joins = Enumerable.Range(1, (int)(content.Samples / length)).Select(epoch => epoch * length);
            warnings.Add(
                FormattableString.Invariant(
                    $"its sidecar calls it epoched, so it breaks every {length / content.Rate:G6} s."
                )
            );
            return content with { Segments = Segmentation.Split(content.Samples, joins, content.Rate) };
        }

        if (!content.Events.Concat(content.FormerEvents).Any(item => BreakMarks.IsMark(item.Label)))
        {
            warnings.Add(
                $"its sidecar calls it {type}, but nothing says where it breaks, so it is read as one stretch. "
                    + "Mark each break with an event \"boundary\"."
            );
        }

        return content;
    }

    /// <summary>
    /// BIDS's Inheritance Principle: from the recording's folder up to the dataset's, and within a folder the most
    /// specific first.
    /// </summary>
    private IEnumerable<string> Nearest(string ending)
    {
        var parts = path.Split('/')[..^1];
        var subject = Array.FindLastIndex(parts, part => part.StartsWith("sub-", StringComparison.Ordinal));
        var top = subject >= 0 ? subject : parts.Length;
        return from depth in Enumerable.Range(top, parts.Length - top + 1)
            let folder = string.Concat(parts.Take(depth).Select(part => part + "/"))
            from entry in files
                .List(folder)
                .Where(entry => entry.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            let sidecar = BidsName.Parse(entry.Name)
            where !entry.IsFolder && sidecar.Ending == ending && sidecar.AppliesTo(name)
            let specificity = sidecar.Entities.Keys.Count(key => key != "space")
            let hasSpace = sidecar.Find("space") is not null
            orderby depth descending, specificity descending, hasSpace
            select folder + entry.Name;
    }

    private ILookup<string, ChannelHeader> ReadChannels(ChannelHeader[] own)
    {
        if (Nearest("channels.tsv").FirstOrDefault() is not { } file)
        {
            return ByName([]);
        }

        var table = TextTable.Read(files, file, "name", "type", "units");
        string[] Column(string column) =>
            table.Find(column) is >= 0 and var index ? table.Texts(index) : [.. Enumerable.Repeat("", table.RowCount)];
        var types = Column("type");
        var units = Column("units");
        var status = Column("status");
        ChannelHeader Describe(string channel, int row)
        {
            var isBad = status[row].Equals("bad", StringComparison.OrdinalIgnoreCase);
            return new ChannelHeader(channel, units[row], ChannelRules.KindOfType(types[row]), isBad);
        }

        ChannelHeader[] listed = [.. table.Texts(table.Require("name")).Select(Describe)];

        var inHeader = ByName(own);
        var matched = listed.ToLookup(channel => inHeader.Contains(Channel.Key(channel.Name)));
        Warn(
            "lists channels that the recording does not have, so their types and status apply to none:",
            matched[false]
        );
        double? HeaderScale(ChannelHeader channel) =>
            ChannelRules.Microvolts(inHeader[Channel.Key(channel.Name)].First().Unit);
        Warn(
            "is overruled where it gives another unit than the header for",
            matched[true]
                .Where(channel => HeaderScale(channel) / ChannelRules.Microvolts(channel.Unit) is not (null or 1))
        );
        return ByName(listed);

        static ILookup<string, ChannelHeader> ByName(ChannelHeader[] channels) =>
            channels.ToLookup(channel => Channel.Key(channel.Name));

        void Warn(string cause, IEnumerable<ChannelHeader> channels)
        {
            if (channels.Any())
            {
                warnings.Add($"{file} {cause} {FileErrors.List(channels.Select(channel => channel.Name))}.");
            }
        }
    }

    private ILookup<string, Position?> ReadPositions()
    {
        var file = Nearest("electrodes.tsv").FirstOrDefault();
        string[]? names = null;
        Position?[] positions = [];
        try
        {
            (names, positions) = file is null ? (null, []) : PositionTable.ReadTable(files, file);
        }
        catch (InputException error)
        {
            warnings.Add($"its electrodes' positions were ignored. {error.Message}");
        }

        static string? Space(string sidecar) => BidsName.Parse(Path.GetFileName(sidecar)).Find("space");
        var key = Datatype == "ieeg" ? "iEEGCoordinateSystem" : "EEGCoordinateSystem";
        var system = file is null
            ? null
            : Setting(Nearest("coordsystem.json").Where(frame => Space(frame) == Space(file)), key) ?? Space(file);
        return (names ?? [])
            .Zip(positions)
            .ToLookup(
                pair => Channel.Key(pair.First),
                pair => pair.Second is { } point ? HeadFrame.FromSystem(point, system ?? "") : (Position?)null
            );
    }

    private string? Setting(IEnumerable<string> sidecars, string key)
    {
        foreach (var sidecar in sidecars)
        {
            try
            {
                using var json = JsonDocument.Parse(
                    TextFile.Read(files, sidecar, Limits.HeaderBytes, anyCodePage: true),
                    new() { AllowTrailingCommas = true }
                );
                if (json.RootElement.TryGetProperty(key, out var value))
                {
                    return value.ToString();
                }
            }
            catch (Exception exception) when (exception is JsonException or InvalidOperationException or InputException)
            {
                warnings.Add($"{sidecar} is not a valid JSON object, and was ignored.");
            }
        }

        return null;
    }
}
