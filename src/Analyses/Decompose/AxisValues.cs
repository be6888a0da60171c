using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decompose;

/// <summary>
/// A setting with a value for each axis: one number for all, a list in the axes' order, or a table by their names.
/// </summary>
/// <param name="ByName">There, an axis may have several values to choose from.</param>
internal sealed record AxisValues(double[] InOrder, OrderedDictionary<string, double[]>? ByName = null)
    : ISettingValue<AxisValues>
{
    public static string Expected =>
        "a number for all axes, a list with one for each, or a table such as { channel = 0.1 }";

    public static AxisValues Bind(SettingInput input)
    {
        if (input.Is<OrderedDictionary<string, double[]>>(out var named) && named.Values.All(one => one.Length > 0))
        {
            return new([], named);
        }

        return input.Is<double[]>(out var values) && values.Length > 0
            ? new(values)
            : throw input.Error($"must be {Expected}");
    }

    public object Unbind() => ByName ?? (InOrder is [var only] ? only : (object)InOrder);

    /// <summary>For each axis its values; 0 where none is given.</summary>
    public double[][] For(string key, string[] axes)
    {
        if (ByName?.Keys.FirstOrDefault(name => !axes.Any(axis => Spelling.Same(axis, name))) is { } unknown)
        {
            throw new InputException(
                $"{key} names the axis {StudyValue.Quote(unknown)}, but the axes are "
                    + $"{Words.List(axes, 12)}.{Spelling.Suggest(unknown, axes)}"
            );
        }

        if (ByName is not null)
        {
            return
            [
                .. axes.Select(axis => ByName.FirstOrDefault(entry => Spelling.Same(entry.Key, axis)).Value ?? [0]),
            ];
        }

        if (InOrder.Length != 1 && InOrder.Length != axes.Length)
        {
            throw new InputException(
                $"{key} has {InOrder.Length} values for the axes {Words.List(axes, 12)}. "
                    + "Give one for each, or a table by name."
            );
        }

        return [.. axes.Select((_, axis) => new[] { InOrder[axis % InOrder.Length] })];
    }
}
