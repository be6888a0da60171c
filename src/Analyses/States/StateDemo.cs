using Polyad.Formats.Edf;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;
using static System.FormattableString;

namespace Polyad.Analyses.States;

/// <summary>Eight subjects whose network changes three times around each response.</summary>
internal static class StateDemo
{
    private const int Channels = 19;
    private const int Rate = 128;
    private const int Trials = 40;
    private const int Seed = 2014;
    private const double TrialSeconds = 2.5;

    private const string Study = """
        # Eight simulated subjects with 40 responses each. Occipital channels lock together until 0.4 s before a response,
        # left central ones until the response, frontal ones until 0.6 s after it, and right temporal ones from then on.
        analysis = "states"

        [input]
        files = "recordings/{subject}.edf"

        [epochs]
        events = ["response"]
        window = [-1, 1]

        [transform]
        band = [13, 30]

        [model]
        states = "auto"
        channel_rank = 8
        top_edges = 10

        """;

    private static readonly (string Channels, double From, double To)[] Planted =
    [
        ("O1 O2 P3 P4 Pz", -1.25, -0.4),
        ("C3 Cz T7 P7 F7", -0.4, 0),
        ("Fz F3 F4 Fp1 Fp2", 0, 0.6),
        ("T8 C4 P8 F8 P4", 0.6, 1.25),
    ];

    public static string Write(Action<string, Action<Stream>> write)
    {
        string[] names = [.. SimulatedCap.Of(Channels).Select(channel => channel.Name)];
        RecordedEvent[] responses =
        [
            .. Enumerable.Range(1, Trials).Select(trial => new RecordedEvent(trial * TrialSeconds, 0, "response")),
        ];
        Coupling[] couplings =
        [
            .. from response in responses
            from state in Planted
            select new Coupling(
                [.. state.Channels.Split(' ').Select(name => Array.IndexOf(names, name))],
                response.Onset + state.From,
                response.Onset + state.To
            ),
        ];
        for (var subject = 1; subject <= 8; subject++)
        {
            var signals = new CoupledRhythms(Channels, Rate, 20, Wander: 6).Generate(
                (Trials + 2) * TrialSeconds,
                couplings,
                new SeededRandom(Seed, subject)
            );
            write(Invariant($"recordings/subject{subject}.edf"), stream =>
                EdfWriter.Write(stream, names, Rate, signals, responses)
            );
        }

        return Study;
    }
}
