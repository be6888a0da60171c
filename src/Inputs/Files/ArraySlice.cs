using Polyad.Formats.Arrays;
using Polyad.Formats.Binary;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Files;

/// <summary>An array with named axes, or one subject's part of it.</summary>
/// <param name="FileAxes">
/// In stored order. There may be more than the file has, as MATLAB drops trailing axes of length 1.
/// </param>
/// <param name="SplitAxis">The axis that <paramref name="SplitIndex"/> picks from; -1 for the whole array.</param>
internal sealed record ArraySlice(
    string Path,
    string? Variable,
    string[] FileAxes,
    int[] FileShape,
    int SplitAxis = -1,
    int SplitIndex = 0
)
{
    /// <summary>The file's own names for the channel axis; null unless it has one for each.</summary>
    public string[]? ChannelNames { get; init; }

    /// <summary>Keeps work on an NWB series in its unit apart from stored work on its bare numbers.</summary>
    public bool IsConverted { get; init; }

    /// <param name="anyAxes">Whether the array is taken whole, with axes of any names or none.</param>
    public static ArraySlice[] Describe(IFileSource files, string path, InputSettings input, bool anyAxes)
    {
        using var array = ArrayFile.Open(files, path, input.Variable);
        var shape = string.Join(" x ", array.Shape);
        if (input.Axes is null && !anyAxes)
        {
            throw Refusal.Of(
                $"input.axes is missing, and {path} is a plain array of {shape}",
                "Name its axes in stored order, as in axes = [\"channel\", \"time\"]."
            );
        }

        string[] axes = input.Axes is { } given
            ? [.. given.Select(axis => axis.Trim().ToLowerInvariant())]
            : [.. array.Shape.Select((_, axis) => FormattableString.Invariant($"axis{axis}"))];
        var matlab = path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        if (axes.Length < array.Shape.Length || (axes.Length > array.Shape.Length && !matlab))
        {
            throw Refusal.Of(
                $"input.axes names {Words.Count(axes.Length, "axis", "axes")}, but {path} is {shape}",
                "Give one name for each."
            );
        }

        if (
            axes.FirstOrDefault(axis =>
                axis.Length == 0 || axes.Count(other => other == axis) > (axis == "channel" ? 2 : 1)
            ) is
            { } repeated
        )
        {
            throw Refusal.Of(
                $"input.axes has \"{repeated}\", which does not tell one axis from another",
                "Give each its own name; only channel may come twice."
            );
        }

        var whole = new ArraySlice(
            path,
            input.Variable,
            axes,
            [.. array.Shape, .. Enumerable.Repeat(1, axes.Length - array.Shape.Length)]
        )
        {
            IsConverted = array.IsConverted,
        };
        if (axes.Contains("channel") && array.Notes.Channels() is var names && names.Length == whole.Size("channel"))
        {
            whole = whole with { ChannelNames = names };
        }

        var split = anyAxes ? -1 : Array.FindIndex(axes, axis => axis is "subject" or "session" or "seizure");
        return split < 0
            ? [whole]
            :
            [
                .. Enumerable
                    .Range(0, whole.FileShape[split])
                    .Select(index => whole with { SplitAxis = split, SplitIndex = index }),
            ];
    }

    /// <summary>Its own axes, without the one that was split.</summary>
    public string[] Axes() => [.. FileAxes.Where((_, axis) => axis != SplitAxis)];

    /// <summary>The length of the first axis of that name; 1 if there is none.</summary>
    public int Size(string axis) => Array.IndexOf(FileAxes, axis) is var index and >= 0 ? FileShape[index] : 1;

    public string Describe() => $"{Path} ({string.Join(" x ", FileShape)})";

    public bool IsFinished() =>
        FileAxes.Contains("frequency") || FileAxes.Contains("edge") || FileAxes.Count(axis => axis == "channel") == 2;

    /// <summary>
    /// Reads the given ascending indices of each of the file's axes, into an array whose axis i is the file's
    /// <c>order[i]</c>.
    /// </summary>
    public static double[] Read(ArrayData array, int[][] picks, int[] order)
    {
        int[] start = [.. picks.Select(indices => indices[0])];
        int[] count = [.. picks.Select(indices => indices[^1] - indices[0] + 1)];
        var box = array.Read(start[..array.Shape.Length], count[..array.Shape.Length]);
        return Gather.Of<double>(
            box,
            count,
            [.. picks.Select(indices => indices.Select(index => index - indices[0]).ToArray())],
            order
        );
    }

    /// <summary>For each of the file's axes, all of its indices that belong to this slice.</summary>
    public int[][] AllIndices() =>
        [.. FileShape.Select((size, axis) => axis == SplitAxis ? [SplitIndex] : Enumerable.Range(0, size).ToArray())];
}
