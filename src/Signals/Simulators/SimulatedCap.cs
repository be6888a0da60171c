using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Simulators;

/// <summary>Caps for simulated heads.</summary>
internal static class SimulatedCap
{
    /// <summary>The 10-20 system, then what 32-channel caps add, then the rest of a 64-channel cap.</summary>
    private static readonly string[] Standard = (
        "Cz Fz Pz C3 C4 O1 O2 F3 F4 P3 P4 Fp1 Fp2 T7 T8 F7 F8 P7 P8 "
        + "Oz FC1 FC2 CP1 CP2 FC5 FC6 CP5 CP6 AF3 AF4 PO3 PO4 "
        + "Fpz AFz FCz CPz POz Iz F1 F2 C1 C2 P1 P2 FC3 FC4 CP3 CP4 "
        + "F5 F6 C5 C6 P5 P6 AF7 AF8 FT7 FT8 TP7 TP8 PO7 PO8 P9 P10"
    ).Split(' ');

    /// <summary>
    /// Standard sites for up to 64 channels; more lie evenly on a spiral. Positions are on the unit sphere.
    /// </summary>
    public static Channel[] Of(int channels)
    {
        if (channels > Standard.Length)
        {
            return [.. Enumerable.Range(0, channels).Select(index => OnSpiral(index, channels))];
        }

        return [.. Standard.Take(channels).Select(name => new Channel(name, Position: ElectrodeSystem.Find(name)))];
    }

    /// <summary>A Gaussian of height 1 around a site, at each channel. The width is in head radii.</summary>
    public static double[] Patch(IEnumerable<Channel> channels, Position centre, double width) =>
        [
            .. channels.Select(channel =>
                Math.Exp(-0.5 * Math.Pow((channel.Position!.Value - centre).Length() / width, 2))
            ),
        ];

    /// <summary>Even steps in height and turns by the golden angle cover the upper half of the sphere evenly.</summary>
    private static Channel OnSpiral(int index, int channels)
    {
        var height = 1 - (index + 0.5) / channels;
        var (sin, cos) = Math.SinCos(index * Math.PI * (3 - Math.Sqrt(5)));
        var radius = Math.Sqrt(1 - height * height);
        var position = new Position(radius * cos, radius * sin, height);
        return new Channel(FormattableString.Invariant($"E{index + 1}"), Position: position);
    }
}
