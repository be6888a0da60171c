using Polyad.Formats.Arrays;
using Polyad.Formats.Detection;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Metadata;

/// <summary>
/// Electrode positions: a table of name, x, y and z, or bare coordinates in the order of the channels.
/// </summary>
internal static class PositionTable
{
    private static readonly string[] Name = ["name", "label", "labels", "channel", "electrode", "contact", "ch_name"];

    /// <summary>One for each channel; null where the file has none. Without a z, it is 0.</summary>
    public static Position?[] Read(IFileSource source, string path, IReadOnlyList<string> channels)
    {
        using var files = new FileSet(source);
        var (names, positions) = path switch
        {
            _ when CapFiles.IsNamed(path) => CapFiles.Read(files, path),
            _ when FormatDetector.Detect(files.OpenBytes(path)) == FileFormat.Table => ReadTable(files, path),
            _ => (null, ReadArray(files, path, channels.Count)),
        };
        if (names is null)
        {
            return positions.Length == channels.Count
                ? positions
                : throw FileErrors.Refused(
                    path,
                    $"it has {positions.Length} positions for {channels.Count} channels.",
                    $"Give one for each, or a table of name, x, y and z."
                );
        }

        var byName = names.Zip(positions).ToLookup(pair => Channel.Key(pair.First), pair => pair.Second);
        var byBareName = names.Zip(positions).ToLookup(pair => ChannelGroups.Bare(pair.First), pair => pair.Second);

        // A cap's file has Fp1 where the amplifier writes "EEG Fp1-Ref".
        IEnumerable<Position?> Of(string name) =>
            byName.Contains(Channel.Key(name)) ? byName[Channel.Key(name)] : byBareName[ChannelGroups.Bare(name)];

        if (channels.FirstOrDefault(name => Of(name).Distinct().Count() > 1) is { } twice)
        {
            throw FileErrors.Refused(path, $"it gives {FileErrors.Quote(twice)} two positions. Remove one.");
        }

        return channels.Any(name => Of(name).Any())
            ? [.. channels.Select(name => Of(name).FirstOrDefault())]
            : throw FileErrors.Refused(
                path,
                $"its names ({FileErrors.List(names)}) match no channel.",
                $"Use the channels' names: {FileErrors.List(channels)}."
            );
    }

    /// <summary>The names are null if the table has none.</summary>
    public static (string[]? Names, Position?[] Positions) ReadTable(IFileSource files, string path)
    {
        var table = TextTable.Read(files, path, [.. Name, "x", "y", "z"]);
        var numeric = table.DataColumns();
        var axes = AxisColumns(table, numeric);
        var name = table.Find(Name) is >= 0 and var named
            ? named
            : Enumerable
                .Range(0, table.Columns.Count)
                .Except([.. numeric, .. axes])
                .FirstOrDefault(column => table.RowCount > 0 && table.Texts(column)[0].Length > 0, -1);
        var coordinates = table.Numbers(axes, allowMissing: true);

        // BIDS writes n/a for every z of a flat layout.
        coordinates =
            coordinates is [_, _, var heights] && Array.TrueForAll(heights, double.IsNaN)
                ? coordinates[..2]
                : coordinates;
        return (name < 0 ? null : table.Labels(name), FromAxes(Matrix.FromRows(coordinates)));
    }

    private static int[] AxisColumns(TextTable table, int[] numeric)
    {
        if (!table.HasHeader)
        {
            return numeric.Length is 2 or 3 ? numeric : [table.Require("x")];
        }

        int[] plane = [table.Require("x"), table.Require("y")];
        return table.Find("z") is >= 0 and var z ? [.. plane, z] : plane;
    }

    private static Position?[] ReadArray(IFileSource files, string path, int channels)
    {
        using var array = ArrayFile.Open(files, path);
        return array.Shape switch
        {
            [var rows and <= Limits.Channels, var columns and (2 or 3)] when rows == channels || columns != channels =>
                FromAxes(new Matrix(rows, columns, array.ReadAll()).Transpose()),
            [var rows and (2 or 3), var columns and <= Limits.Channels] => FromAxes(
                new Matrix(rows, columns, array.ReadAll())
            ),
            _ => throw FileErrors.Refused(
                path,
                $"its array is {string.Join(" x ", array.Shape)}. Positions need a row of x, y and z for each channel."
            ),
        };
    }

    private static Position?[] FromAxes(Matrix axes) =>
        [
            .. Enumerable
                .Range(0, axes.Columns)
                .Select(axes.Column)
                .Select(point =>
                    Array.TrueForAll(point, double.IsFinite)
                        ? new Position(point[0], point[1], point.ElementAtOrDefault(2))
                        : (Position?)null
                ),
        ];
}
