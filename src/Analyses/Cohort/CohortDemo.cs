using Polyad.Analyses.Framework;
using Polyad.Formats.Edf;
using Polyad.Numerics.Rhythms;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;
using Polyad.Signals.TimeFrequency;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort;

/// <summary>
/// Twelve people at rest and in a task, with three rhythms whose frequencies differ between them. Alpha falls in the
/// task, and theta follows a sound's loudness. Their groups differ in nothing.
/// </summary>
internal static class CohortDemo
{
    private const int People = 12;
    private const int Channels = 32;
    private const int Rate = 128;
    private const int Seconds = 60;
    private const int Seed = 2020;
    private const double AlphaInTask = 0.6;

    /// <summary>
    /// Standard deviations of logarithms: of a person's frequencies, and of a rhythm's amplitude in a run.
    /// </summary>
    private const double FrequencySpread = 0.05;
    private const double AmplitudeSpread = 0.15;

    private const string Study = """
        # Twelve simulated people. Their alpha falls by 40% in the task, and their theta follows a sound's loudness.
        # The two groups differ in nothing.
        analysis = "cohort"

        [input]
        files = "recordings/{subject}_{condition}.edf"

        [design]
        participants = "participants.csv"

        [contrasts]
        task = { conditions = ["task", "rest"] }
        group = { column = "group", groups = ["patient", "control"], covariates = ["age"] }

        [stimulus]
        file = "sound/*.csv"

        # What was planted. A study of real recordings leaves this table out.
        [truth]
        maps = "planted/maps.csv"
        spectra = "planted/spectra.csv"

        """;

    private static readonly string[] Conditions = ["rest", "task"];
    private static readonly Rhythm Alpha = new("occipital alpha", "Oz", 10, 16);
    private static readonly Rhythm[] Rhythms =
    [
        Alpha,
        new("frontal theta", "Fz", 6, 12, Drive: 0.8),
        new("left beta", "C3", 20, 11),
    ];

    public static string Write(Action<string, Action<Stream>> write)
    {
        var cap = SimulatedCap.Of(Channels);
        foreach (var (run, condition) in Conditions.Index())
        {
            var loudness = PlantedRhythms.SlowSeries(Seconds, new(Seed, -1, run));
            write(
                $"sound/{condition}.csv",
                Demos.Table(["time", "loudness"], loudness.Select(object?[] (value, second) => [second, value]))
            );
            for (var person = 0; person < People; person++)
            {
                var random = new SeededRandom(Seed, person, run);
                var signals = PlantedRhythms.Record(cap, Rate, RhythmsOf(person, condition, random), loudness, random);
                write($"recordings/{Name(person)}_{condition}.edf", stream =>
                    EdfWriter.Write(stream, [.. cap.Select(channel => channel.Name)], Rate, signals)
                );
            }
        }

        var ages = new SeededRandom(Seed, -2);
        object?[][] people =
        [
            .. Enumerable
                .Range(0, People)
                .Select(
                    object?[] (person) => [Name(person), person % 2 == 0 ? "patient" : "control", 20 + ages.Next(40)]
                ),
        ];
        write("participants.csv", Demos.Table(["participant_id", "group", "age"], people));
        WriteTruth(cap, write);
        return Study;
    }

    private static string Name(int person) => FormattableString.Invariant($"S{person + 1:00}");

    private static Rhythm[] RhythmsOf(int person, string condition, SeededRandom random)
    {
        var tempo = Math.Exp(FrequencySpread * new SeededRandom(Seed, person).NextNormal());
        double Change(Rhythm rhythm) => rhythm == Alpha && condition == "task" ? AlphaInTask : 1;
        return
        [
            .. Rhythms.Select(rhythm =>
                rhythm with
                {
                    Frequency = tempo * rhythm.Frequency,
                    Amplitude = Change(rhythm) * rhythm.Amplitude * Math.Exp(AmplitudeSpread * random.NextNormal()),
                }
            ),
        ];
    }

    /// <summary>
    /// The rhythms as the study sees them: magnitudes against the average reference, blurred in frequency.
    /// </summary>
    private static void WriteTruth(Channel[] cap, Action<string, Action<Stream>> write)
    {
        string[] names = [.. Rhythms.Select(rhythm => rhythm.Name)];
        double[][] gains = [.. Rhythms.Select(rhythm => rhythm.Gains(cap))];
        var maps = cap.Select(
            object?[] (channel, index) =>
                [channel.Name, .. gains.Select(gain => Math.Abs(gain[index] - gain.Average()))]
        );
        var width = double.Hypot(FrequencyBlur.Width, FrequencySpread);
        var spectra = FrequencyGrid
            .Of(1, 31, 0.25)
            .Select(
                object?[] (hertz) =>
                    [
                        hertz,
                        .. Rhythms.Select(rhythm =>
                            Math.Exp(-0.25 * Math.Pow(Math.Log(hertz / rhythm.Frequency) / width, 2))
                        ),
                    ]
            );
        write("planted/maps.csv", Demos.Table(["channel", .. names], maps));
        write("planted/spectra.csv", Demos.Table(["frequency", .. names], spectra));
    }
}
