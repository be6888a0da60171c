using Polyad.Inputs.Tensors;
using Polyad.Reports;

namespace Polyad.Analyses.Framework;

/// <summary>How a tensor's axes are named and drawn.</summary>
internal static class TensorAxes
{
    private const int MostBars = 12;

    /// <summary>An axis's title and coordinates. Several runs follow each other on one clock.</summary>
    public static (Axis Axis, double[] Values) Of(SubjectTensor tensor, int axis)
    {
        var name = tensor.Axes[axis];
        var length = tensor.Shape[axis];
        return name switch
        {
            "frequency" when !tensor.FrequenciesAreIndices && tensor.Frequencies.Length == length => (
                Axis.Frequency,
                tensor.Frequencies
            ),
            "time" when tensor.Times?.Length == length && tensor.Runs.Distinct().Count() <= 1 => (
                Axis.Time,
                tensor.Times!
            ),
            "time" when tensor.Step > 0 => (new Axis("Time through the runs", "s"), Steps(tensor.Step)),
            _ => (new Axis(Words.Capitalized(name), "index"), Steps(1)),
        };

        double[] Steps(double step) => [.. Enumerable.Range(0, length).Select(index => index * step)];
    }

    /// <summary>
    /// Names for files and settings. One that is taken, by an earlier axis or by the core, gets a number: channel_2.
    /// </summary>
    public static string[] Names(SubjectTensor tensor)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase) { "core" };
        return
        [
            .. tensor.Axes.Select(name =>
                Enumerable
                    .Range(2, tensor.Axes.Length)
                    .Select(number => $"{name}_{number}")
                    .Prepend(name)
                    .First(taken.Add)
            ),
        ];
    }

    /// <summary>One column of an axis's factor: a map of channels, bars for a short axis, or else a line.</summary>
    public static Figure Plot(string title, SubjectTensor tensor, int axis, double[] column, int colour = 0)
    {
        var (x, values) = Of(tensor, axis);
        if (IsChannels(tensor, axis))
        {
            return new ChannelMap(title, tensor.Channels, column);
        }

        return column.Length > (x.Unit == "index" ? MostBars : 2)
            ? new LinePlot(title, x, Axis.Loading, new Series("", values, column) { Colour = colour })
            : new BarPlot(
                title,
                x.Text(),
                [.. values.Select(value => Words.Number(value))],
                Axis.Loading,
                new Bars("", column) { Colours = [.. column.Select(_ => colour)] }
            );
    }

    /// <summary>A place along an axis, in words.</summary>
    public static string Place(SubjectTensor tensor, int axis, int index)
    {
        if (IsChannels(tensor, axis))
        {
            return $"channel {Words.Channel(tensor.Channels[index].Name)}";
        }

        var (x, values) = Of(tensor, axis);
        return x.Unit == "index" ? $"{tensor.Axes[axis]} {index}" : $"{Words.Number(values[index])} {x.Unit}";
    }

    private static bool IsChannels(SubjectTensor tensor, int axis) =>
        tensor.Axes[axis] == "channel" && tensor.Channels.Length == tensor.Shape[axis];
}
