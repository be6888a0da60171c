using Polyad.Analyses.Framework;
using Polyad.Formats.Edf;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>
/// Four seizures on six depth electrodes, which begin in a left focus, spread within that side, and end on the right.
/// </summary>
internal static class SeizureDemo
{
    private const int Rate = 128;
    private const int Seconds = 110;
    private const int Contacts = 4;
    private const int ShaftsOnASide = 3;
    private const int Seed = 2019;

    private const string Study = """
        # Four simulated seizures on six depth electrodes. Contacts LA1 to LA3 lock together from 25 s before the onset,
        # LB and LC from the onset, and RA and RB from 20 s after it.
        analysis = "seizures"

        [input]
        files = "recordings/{seizure}.edf"
        positions = "electrodes.csv"

        [epochs]
        events = ["onset"]
        window = [-40, 50]

        [transform]
        band = [8, 16]
        window = 4.0
        step = 1.0

        [model]
        method = "hossvd"
        rank = 3
        sparsity = [1, 1]
        clusters = 4
        baseline = [-40, -30]

        """;

    private static readonly string[] Shafts = ["LA", "LB", "LC", "RA", "RB", "RC"];

    private static readonly Coupling[] Stages =
    [
        new([0, 1, 2], -25, 0),
        new([4, 5, 6, 8, 9], 0, 22),
        new([12, 13, 14, 15, 16, 17], 20, 42),
    ];

    public static string Write(Action<string, Action<Stream>> write)
    {
        var names = Demos.Contacts(Shafts, Contacts);
        for (var seizure = 1; seizure <= 4; seizure++)
        {
            var random = new SeededRandom(Seed, seizure);
            var onset = 45 + random.Next(10);
            Coupling[] couplings =
            [
                .. Stages.Select(stage =>
                    stage with
                    {
                        From = onset + stage.From + random.NextNormal(),
                        To = onset + stage.To + random.NextNormal(),
                    }
                ),
            ];
            var signals = new CoupledRhythms(names.Length, Rate, 12, Wander: 4).Generate(Seconds, couplings, random);
            write(Invariant($"recordings/seizure{seizure}.edf"), stream =>
                EdfWriter.Write(stream, names, Rate, signals, [new(onset, 0, "onset")])
            );
        }

        write("electrodes.csv", Demos.Table(["name", "x", "y", "z"], names.Select(Position)));
        return Study;
    }

    /// <summary>Three shafts on each side, from front to back, each bending outwards from the midline.</summary>
    private static object?[] Position(string name, int index)
    {
        var (shaft, contact) = Math.DivRem(index, Contacts);
        var side = shaft < ShaftsOnASide ? -1 : 1;
        var bend = 2 * contact * contact - 3 * contact;
        return [name, side * (16 + 14 * contact), 30 - 30 * (shaft % ShaftsOnASide) + bend, -10];
    }
}
