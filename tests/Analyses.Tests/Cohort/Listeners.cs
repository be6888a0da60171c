using Polyad.Analyses.Framework;
using Polyad.Formats.Edf;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;
using Polyad.Signals.TimeFrequency;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Cohort;

/// <summary>
/// Six listeners who share three rhythms and have one each of their own. Frontal theta follows the sound's loudness.
/// </summary>
internal static class Listeners
{
    private const int Channels = 32;
    private const int Rate = 128;
    private const int Seconds = 150;
    private const int WindowSeconds = 3;
    private const int Seed = 2020;

    private const string Study = """
        # Six simulated listeners. They share three rhythms, and frontal theta follows the sound's loudness.
        analysis = "cohort"

        [input]
        files = "recordings/{subject}.edf"

        [transform]
        band = [4, 13]
        window = 3.0

        [model]
        rank = 4
        shared = 3
        starts = 12

        [stimulus]
        file = "stimulus.csv"

        [stability]
        runs = 5

        [truth]
        maps = "planted/maps.csv"
        spectra = "planted/spectra.csv"

        """;

    private static readonly Rhythm[] Shared =
    [
        new("occipital alpha", "Oz", 10, 13),
        new("frontal theta", "Fz", 6, 12, Drive: 0.8),
        new("left mu", "C3", 12, 12),
    ];

    private static readonly (string Site, double Frequency)[] Own =
    [
        ("T8", 8.4),
        ("P4", 7.4),
        ("F7", 4.8),
        ("C4", 9),
        ("P7", 11),
        ("F8", 5),
    ];

    public static string Write(Action<string, Action<Stream>> write)
    {
        var cap = SimulatedCap.Of(Channels);
        var loudness = PlantedRhythms.SlowSeries(Seconds, new(Seed, -1));
        var pitch = PlantedRhythms.SlowSeries(Seconds, new(Seed, -2));
        foreach (var (subject, (site, frequency)) in Own.Index())
        {
            var random = new SeededRandom(Seed, subject);
            Rhythm[] rhythms =
            [
                .. Shared
                    .Append(new("own", site, frequency, 8))
                    .Select(rhythm => rhythm with { Amplitude = rhythm.Amplitude * (0.8 + 0.4 * random.NextDouble()) }),
            ];
            var signals = PlantedRhythms.Record(cap, Rate, rhythms, loudness, random);
            write(FormattableString.Invariant($"recordings/listener{subject + 1}.edf"), stream =>
                EdfWriter.Write(stream, [.. cap.Select(channel => channel.Name)], Rate, signals)
            );
        }

        string[] names = [.. Shared.Select(rhythm => rhythm.Name)];
        double[][] gains = [.. Shared.Select(rhythm => rhythm.Gains(cap))];
        var stimulus = loudness.Select(object?[] (value, second) => [second, value, pitch[second]]);
        var maps = cap.Select(
            object?[] (channel, index) => [channel.Name, .. gains.Select(gain => gain[index] * gain[index])]
        );
        var spectra = FrequencyGrid
            .Of(1, 30, 0.1)
            .Select(object?[] (hertz) => [hertz, .. Shared.Select(rhythm => WindowedPower(hertz - rhythm.Frequency))]);
        write("stimulus.csv", Demos.Table(["time", "loudness", "pitch"], stimulus));
        write("planted/maps.csv", Demos.Table(["channel", .. names], maps));
        write("planted/spectra.csv", Demos.Table(["frequency", .. names], spectra));
        return Study;
    }

    /// <summary>How much of a steady tone the study's window lets through at a distance from its frequency.</summary>
    private static double WindowedPower(double hertz)
    {
        var window = Tapers.Hamming(WindowSeconds * Rate)[0];
        double[] tone =
        [
            .. window.Select((_, sample) => double.CosPi(2 * hertz * (sample - (window.Length - 1) / 2.0) / Rate)),
        ];
        return Math.Pow(Vectors.Dot<double>(window, tone), 2);
    }
}
