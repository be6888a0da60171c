using Polyad.Formats.Edf;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Decode;

/// <summary>Two runs of cued hand movements to learn from, and a third to apply the saved model to.</summary>
internal static class DecodeDemo
{
    private const int TrialsOfRun = 40;

    public static string Write(Action<string, Action<Stream>> write)
    {
        string[] paths = ["recordings/demo/run-1.edf", "recordings/demo/run-2.edf", "recordings/later.edf"];
        foreach (var (run, path) in paths.Index())
        {
            var (samples, cues) = MovementRecording.Simulate(TrialsOfRun, new SeededRandom(1, run));
            write(path, stream =>
                EdfWriter.Write(
                    stream,
                    [.. MovementRecording.Channels.Select(channel => channel.Name)],
                    MovementRecording.Rate,
                    samples,
                    cues
                )
            );
        }

        return """
            # Simulated EEG of left and right hand movements. Over the opposite hemisphere (C4 for left, C3 for right),
            # the 11 Hz rhythm dips around 0.8 s, and a burst at 22 Hz follows around 1.9 s.
            # Then try: polyad predict results/models/demo.json recordings/later.edf
            analysis = "decode"

            [input]
            files = "recordings/{subject}/run-*.edf"

            [epochs]
            events = ["left", "right"]
            window = [-0.75, 2.75]
            standardize = true

            [transform]
            method = "multitaper"
            band = [6, 32]
            resolution = 2
            window = 0.5
            step = 0.1
            output = "log"

            [model]
            method = "rho-pls"
            rank = 2
            priors = "equal"

            [validation]
            folds = 5

            """;
    }
}
