using Polyad.Analyses.Tests.Cohort;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Tests.States;

/// <summary>Three channels lock from the middle of each trial of 2 s until 0.15 s before its end.</summary>
public sealed class StateEndTests : IDisposable
{
    private const int Channels = 5;
    private const int Trials = 30;
    private const int Rate = InputFolder.Rate;

    private const string Cut = """
        analysis = "states"
        input = { files = "{subject}.npy", axes = ["channel", "trial", "time"], rate = 100, start = -1 }
        transform = { band = [13, 30], step = 0.02 }
        model = { states = 3, channel_rank = 4, resamples = 0 }
        """;

    private const string Continuous = """
        analysis = "states"
        input = { files = "{subject}.edf" }
        epochs = { events = ["go"], window = [-1, 1] }
        transform = { band = [13, 30], step = 0.02 }
        model = { states = 3, channel_rank = 4, resamples = 0 }
        """;

    private readonly InputFolder folder = new();

    public StateEndTests()
    {
        RecordedEvent[] events =
        [
            .. Enumerable.Range(0, Trials).Select(trial => new RecordedEvent(2 * trial + 1, 0, "go")),
        ];
        Coupling[] couplings = [.. events.Select(go => new Coupling([0, 1, 2], go.Onset, go.Onset + 0.85))];
        for (var subject = 0; subject < 6; subject++)
        {
            var signals = new CoupledRhythms(Channels, Rate, 20, Wander: 8).Generate(
                2 * Trials,
                couplings,
                new SeededRandom(subject)
            );
            folder.Npy($"s{subject}.npy", [Channels, Trials, 2 * Rate], signals.Values);
            folder.Edf($"s{subject}.edf", "A B C D E", signals, events: events);
        }
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task NoBoundaryIsSupportedNearTheEndOfACutTrial()
    {
        var run = await StudyRun.OfAsync(Cut, folder.Root);
        Assert.Equal([0, 0.87], run.Numbers("boundaries", "time"), (planted, found) =>
            Math.Abs(planted - found) < 0.06
        );
        Assert.Equal([true, false], Flags(run, "supported"));
        Assert.Equal([false, true], Flags(run, "near_end"));
        Assert.Contains("within the filter's reach", run.Warnings());
    }

    [Fact]
    public async Task TheSameBoundaryIsSupportedWhereTheRecordingGoesOn()
    {
        var run = await StudyRun.OfAsync(Continuous, folder.Root);
        Assert.Equal([true, true], Flags(run, "supported"));
    }

    private static IEnumerable<bool> Flags(StudyRun run, string name) =>
        run.At("boundaries").EnumerateArray().Select(boundary => boundary.GetProperty(name).GetBoolean());
}
