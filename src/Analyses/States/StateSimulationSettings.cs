using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Simulators;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.States;

internal sealed record StateSimulationSettings
{
    [Setting("The simulator.", Choices = ["states"])]
    public string Model { get; init; } = "states";

    [Setting("The number of subjects.", Min = 1, Max = 10_000)]
    public int Subjects { get; init; } = 12;

    [Setting("The number of channels.", Min = 4, Max = 256)]
    public int Channels { get; init; } = 32;

    [Setting("The samples in each state. One length plants no change.", Min = 1, Max = 4096)]
    public int[] Lengths { get; init; } = [38, 73, 41, 70, 34];

    [Setting("Samples each second. The middle one is at time 0.", Above = 0)]
    public double Rate { get; init; } = 128;

    [Setting("What a state adds to the phase locking of its edges.", Min = 0, Max = 1)]
    public double Strength { get; init; } = 0.3;

    [Setting("The standard deviation of the noise on every entry.", Min = 0, Max = 1e6)]
    public double Noise { get; init; } = 0.05;

    [Setting("The noise's correlation from one sample to the next.", Min = 0, Max = 0.999)]
    public double Autocorrelation { get; init; }

    public StateModel ToModel() => new(Channels, Lengths, Strength, Noise, Autocorrelation);

    public NetworkPlan Plan(long seed, Precision precision)
    {
        var model = ToModel();
        var times = Lengths.Sum();
        var states = Words.Count(Lengths.Length, "state");
        var outline = new NetworkSet(
            [.. Enumerable.Range(1, Subjects).Select(number => Invariant($"subject{number}"))],
            SimulatedCap.Of(Channels),
            [.. Enumerable.Range(-times / 2, times).Select(index => index / Rate)],
            InSeconds: true,
            Invariant($"The networks were simulated with {states} of strength {Strength}, in noise of {Noise}.")
        );
        var tasks = Enumerable
            .Range(0, Subjects)
            .Select(subject => new SimulateSubject(model, subject, seed, precision));
        return new NetworkPlan(outline, async job => outline with { Blocks = await job.RunAllAsync(tasks) });
    }
}
