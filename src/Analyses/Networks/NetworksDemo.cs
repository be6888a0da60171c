using Polyad.Analyses.Framework;
using Polyad.Formats.Edf;
using Polyad.Numerics.Kernels;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Networks;

/// <summary>
/// Two sessions from four depth electrodes. They share three networks, and the second has a burst on one electrode.
/// </summary>
internal static class NetworksDemo
{
    private const int Contacts = 8;
    private const int Rate = 200;
    private const int Seconds = 90;
    private const int BurstAt = 55;
    private const double Microvolts = 20;

    private const string Study = """
        # Simulated SEEG. Networks at 10, 22 and 41 Hz come and go in both sessions;
        # the evening has one burst on electrode RT.
        analysis = "networks"

        [input]
        files = "recordings/{session}.edf"
        positions = "electrodes.csv"

        [transform]
        method = "morlet"
        band = [4, 80]
        resolution = 2
        step = 0.1

        [model]
        rank = "auto"
        max_rank = 6
        sparsity = 0.05

        """;

    private static readonly string[] Shafts = ["LF", "LP", "RF", "RT"];
    private static readonly string[] Sessions = ["afternoon", "evening"];
    private static readonly PlantedNetwork[] Networks =
    [
        new([9, 10, 11, 12, 17, 18], 10),
        new([2, 3, 4, 20, 21], 22),
        new([5, 6, 13, 14], 41),
    ];

    public static string Write(Action<string, Action<Stream>> write)
    {
        var names = Demos.Contacts(Shafts, Contacts);
        var simulation = new NetworkSimulation(
            Seed: 2019,
            Networks.Length,
            names.Length,
            Rate,
            Seconds,
            Snr: 12,
            Period: 30
        );
        foreach (var (session, name) in Sessions.Index())
        {
            var signals = simulation.Signals(session, Networks);
            for (var sample = 0; sample < Rate && session == 1; sample++)
            {
                var burst = 3 * double.SinPi((double)sample / Rate) * double.SinPi(2 * 65.0 * sample / Rate);
                for (var contact = 2; contact < Contacts; contact++)
                {
                    signals[3 * Contacts + contact, BurstAt * Rate + sample] += burst;
                }
            }

            Vectors.Convert<double, double>(signals.Values, Microvolts, signals.Values);
            write($"recordings/{name}.edf", stream => EdfWriter.Write(stream, names, Rate, signals));
        }

        write(
            "electrodes.csv",
            Demos.Table(
                ["name", "x", "y", "z"],
                names.Select(
                    object?[] (name, index) =>
                    {
                        var side = name[0] == 'L' ? -1 : 1;
                        var front = name[1] == 'F' ? 1 : -1;
                        var contact = index % Contacts;
                        return [name, side * (12 + 7 * contact), front * (18 + 3 * contact), 20];
                    }
                )
            )
        );
        return Study;
    }
}
