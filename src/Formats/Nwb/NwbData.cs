using Polyad.Formats.Binary;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Nwb;

/// <summary>
/// A series' data in its unit: stored · conversion · channel_conversion + offset. Time is the first axis, and the
/// channels the second.
/// </summary>
internal sealed class NwbData : ArrayData
{
    private readonly ArrayData stored;
    private readonly double conversion;
    private readonly double offset;
    private readonly double[] channelConversion;

    public NwbData(Variable series, NumericVariable data)
        : base(data.Data.Path, [.. data.Data.Shape.Select(size => (long)size)])
    {
        stored = data.Data;
        conversion = data.NumberAttribute("conversion") ?? 1;
        offset = data.NumberAttribute("offset") ?? 0;
        channelConversion = series["channel_conversion"].Numbers();
        var channels = Shape.Length > 1 ? Shape[1] : 1;
        if (channelConversion.Length > 0 && channelConversion.Length != channels)
        {
            throw FileErrors.Damaged(
                Path,
                $"its channel_conversion does not have a factor for each of {channels} channels"
            );
        }
    }

    /// <summary>
    /// An array that was found as a variable, converted if it is the data of a series in an NWB file.
    /// </summary>
    /// <param name="trail">From the file's root to the array.</param>
    public static ArrayData InUnit(IReadOnlyList<Variable> trail)
    {
        var array = (NumericVariable)trail[^1];
        return
            trail is [var root, .., var series, _]
            && array.Data.Shape.Length > 0
            && IsNwb(root)
            && array.NumberAttribute("conversion") is not null
            ? new NwbData(series, array)
            : array.Data;
    }

    public override void Read(int[] start, int[] count, Span<double> destination)
    {
        stored.Read(start, count, destination);
        var channels = Shape.Length > 1 ? count[1] : 1;
        var firstChannel = Shape.Length > 1 ? start[1] : 0;
        var valuesOfAChannel = count.Skip(2).Aggregate(1, (product, size) => product * size);
        var index = 0;
        for (var time = 0; time < count[0]; time++)
        {
            for (var channel = firstChannel; channel < firstChannel + channels; channel++)
            {
                var gain = channelConversion.Length > 0 ? conversion * channelConversion[channel] : conversion;
                for (var end = index + valuesOfAChannel; index < end; index++)
                {
                    destination[index] = destination[index] * gain + offset;
                }
            }
        }
    }

    private static bool IsNwb(Variable root) => root.Attributes().Fields.Contains("nwb_version");
}
