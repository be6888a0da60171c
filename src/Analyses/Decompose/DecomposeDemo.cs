using Polyad.Formats.Arrays;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Decompose;

/// <summary>
/// Mean responses to four conditions: three rhythms, each with its own place, band, timing and preference, in noise and
/// with gaps.
/// </summary>
internal static class DecomposeDemo
{
    private const int Channels = 32;
    private const int Frequencies = 20;
    private const int Times = 30;
    private const int Conditions = 4;
    private const double Noise = 0.03;

    private static readonly (string Site, double Hertz, double Seconds, double[] Gains)[] Rhythms =
    [
        ("Oz", 10, 0.2, [1, 0.9, 0.3, 0.2]),
        ("C3", 22, 0.8, [0.1, 0.8, 0.2, 0.9]),
        ("Fz", 6, 0.45, [0.2, 0.3, 0.9, 0.6]),
    ];

    public static string Write(Action<string, Action<Stream>> write)
    {
        var cap = SimulatedCap.Of(Channels);
        var random = new SeededRandom(2009);
        double[][] maps =
        [
            .. Rhythms.Select(rhythm => SimulatedCap.Patch(cap, ElectrodeSystem.Find(rhythm.Site)!.Value, 0.5)),
        ];
        double[] values =
        [
            .. from channel in Enumerable.Range(0, Channels)
            from bin in Enumerable.Range(1, Frequencies)
            from frame in Enumerable.Range(0, Times)
            from condition in Enumerable.Range(0, Conditions)
            select IsMissing(channel, frame, condition)
                ? double.NaN
                : Signal(channel, hertz: 2 * bin, seconds: 0.05 * frame - 0.2, condition) + Noise * random.NextNormal(),
        ];
        write("responses.npy", stream => NpyWriter.Write(stream, [Channels, Frequencies, Times, Conditions], values));
        return $"""
            # Simulated responses to four conditions: 10 Hz at Oz, 22 Hz at C3 and 6 Hz at Fz,
            # with noise and missing entries.
            analysis = "decompose"

            [input]
            files = "responses.npy"
            axes = ["channel", "frequency", "time", "condition"]
            channels = [{string.Join(", ", cap.Select(channel => $"\"{channel.Name}\""))}]
            frequencies = [2, 40]
            rate = 20
            start = -0.2
            missing = "mask"

            [model]
            method = "cp"
            nonnegative = true
            rank = "auto"

            """;

        double Signal(int channel, double hertz, double seconds, int condition) =>
            Rhythms
                .Zip(maps, (rhythm, map) =>
                    map[channel]
                    * rhythm.Gains[condition]
                    * Bump(hertz / rhythm.Hertz - 1, 0.25)
                    * Bump(seconds - rhythm.Seconds, 0.18)
                )
                .Sum();
    }

    /// <summary>In each condition, every eighth channel drops out for six frames in ten.</summary>
    private static bool IsMissing(int channel, int frame, int condition) =>
        channel % 8 == 2 * condition + 1 && frame % 10 < 6;

    private static double Bump(double offset, double width) => Math.Exp(-0.5 * Math.Pow(offset / width, 2));
}
