using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Metadata;

/// <summary>
/// The position files of other programs: EEGLAB's .locs and .ced, ASA's .elc, and BESA's and EGI's .sfp.
/// </summary>
internal static class CapFiles
{
    private const int FewestSitesToOrientBy = 3;

    public static bool IsNamed(string path) =>
        FileFormats.Extension(path) is ".locs" or ".loc" or ".ced" or ".elc" or ".sfp";

    public static (string[] Names, Position?[] Positions) Read(IFileSource files, string path)
    {
        string[] lines =
        [
            .. TextFile
                .Read(files, path, Limits.HeaderBytes)
                .Split('\n')
                .Where(line =>
                    line.Trim() is { Length: > 0 } text
                    && text[0] is not ('#' or '%')
                    && !text.StartsWith("//", StringComparison.Ordinal)
                ),
        ];
        Limits.Check(path, lines.Length, 2 * Limits.Channels, "lines");
        (string Name, Position? At)[] found = FileFormats.Extension(path) switch
        {
            ".ced" => [.. Ced(lines)],
            ".elc" => Oriented([.. Elc(lines)]),
            ".sfp" => Oriented([.. Sfp(lines)]),
            _ => [.. Locs(lines)],
        };
        return found.Any(item => item.At is not null)
            ? ([.. found.Select(item => item.Name)], [.. found.Select(item => item.At)])
            : throw FileErrors.Refused(
                path,
                $"it holds no positions in the layout of a {FileFormats.Extension(path)} file.",
                $"Export it again, or give a table of name, x, y and z."
            );
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static Position? Point(IEnumerable<string> numbers) =>
        numbers.Select(HeaderNumber.Parse).ToArray() is [var x, var y, var z] && double.IsFinite(x + y + z)
            ? new Position(x, y, z)
            : null;

    /// <summary>EEGLAB's angle runs clockwise from the nose, and its equator lies at radius 0.5.</summary>
    private static Position? Polar(string theta, string radius) =>
        (HeaderNumber.Parse(theta), HeaderNumber.Parse(radius)) is var (angle, distance)
        && double.IsFinite(angle + distance)
            ? HeadFrame.FromAngles(1, 180 * distance, 90 - angle)
            : null;

    /// <summary>Lines of number, angle, radius and name.</summary>
    private static IEnumerable<(string, Position?)> Locs(string[] lines) =>
        lines
            .Select(Words)
            .Where(words => words.Length >= 4)
            .Select(words => (string.Join(' ', words[3..]), Polar(words[1], words[2])));

    /// <summary>Lines of name, x, y and z.</summary>
    private static IEnumerable<(string, Position?)> Sfp(string[] lines) =>
        lines
            .Select(Words)
            .Where(words => words.Length >= 4)
            .Select(words => (string.Join(' ', words[..^3]), Point(words[^3..])));

    /// <summary>
    /// A table under the names of chanlocs' fields, with X to the nose. Channels without a place have empty cells.
    /// </summary>
    private static IEnumerable<(string, Position?)> Ced(string[] lines)
    {
        static string[] Cells(string line) =>
            line.Contains('\t', StringComparison.Ordinal)
                ? line.Split('\t', StringSplitOptions.TrimEntries)
                : Words(line);

        var columns = Cells(lines.FirstOrDefault("").ToUpperInvariant());
        foreach (var cells in lines.Skip(1).Select(Cells))
        {
            string Cell(string name) => cells.ElementAtOrDefault(Array.IndexOf(columns, name)) ?? "";
            var at = Point([Cell("X"), Cell("Y"), Cell("Z")]) is { } point
                ? HeadFrame.FromNoseFirst(point)
                : Polar(Cell("THETA"), Cell("RADIUS"));
            yield return (Cell("LABELS"), at);
        }
    }

    /// <summary>
    /// Under "Positions", lines of "x y z" or "name : x y z"; under "Labels", the names in that order.
    /// </summary>
    private static IEnumerable<(string, Position?)> Elc(string[] lines)
    {
        IEnumerable<string> Under(string heading) =>
            lines.SkipWhile(line => !line.Trim().Equals(heading, StringComparison.OrdinalIgnoreCase)).Skip(1);

        string[] labels = [.. Under("Labels").SelectMany(Words)];
        var points = Under("Positions")
            .Select(line => line.Split(':'))
            .TakeWhile(parts => Words(parts[^1]).Length == 3);
        return points.Select(
            (parts, index) =>
                (parts.Length > 1 ? parts[0].Trim() : labels.ElementAtOrDefault(index) ?? "", Point(Words(parts[^1])))
        );
    }

    /// <summary>
    /// These formats do not say where the nose is, and digitisers put x there. Standard sites and landmarks tell.
    /// </summary>
    private static (string Name, Position? At)[] Oriented((string Name, Position? At)[] found)
    {
        var sites = ElectrodeSystem.Locate([.. found.Select(item => item.Name)]);
        (Position At, Position Site)[] known =
        [
            .. from pair in found.Zip(sites, (item, site) => (item.At, Site: Landmark(item.Name) ?? site))
            where pair is (not null, not null)
            select (pair.At!.Value, pair.Site!.Value),
        ];
        if (known.Length < FewestSitesToOrientBy)
        {
            return found;
        }

        var centre = 1.0 / known.Length * known.Aggregate(default(Position), (sum, pair) => sum + pair.At);
        var asGiven = known.Sum(pair => (pair.At - centre).Dot(pair.Site));
        var turned = known.Sum(pair => HeadFrame.FromNoseFirst(pair.At - centre).Dot(pair.Site));
        return turned > asGiven
            ? [.. found.Select(item => (item.Name, item.At is { } at ? HeadFrame.FromNoseFirst(at) : (Position?)null))]
            : found;
    }

    private static Position? Landmark(string name) =>
        Channel.Key(name) switch
        {
            "NASION" or "NAS" or "FIDNZ" => new(0, 1, 0),
            "LPA" or "LEFTEAR" or "FIDT9" => new(-1, 0, 0),
            "RPA" or "RIGHTEAR" or "FIDT10" => new(1, 0, 0),
            _ => null,
        };
}
