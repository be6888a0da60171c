using Polyad.Studies;

namespace Polyad.Analyses.Networks;

internal sealed record NetworkSimulationSettings
{
    [Setting("The simulator.", Choices = ["networks"])]
    public string Model { get; init; } = "networks";

    [Setting("Planted networks, each of 2 to 10 channels with one frequency from 10 to 80 Hz.", Min = 1, Max = 100)]
    public int Networks { get; init; } = 5;

    [Setting("A sinusoid's power over that of the white noise, as a ratio.", Above = 0)]
    public double Snr { get; init; } = 10;

    [Setting("Channels of each session.", Min = 10, Max = 1024)]
    public int Channels { get; init; } = 100;

    [Setting("Samples each second.", Min = 170, Max = 100_000)]
    public double Rate { get; init; } = 200;

    [Setting("Seconds in a session. Each network is on 2 to 5 times in every 2 s.", Min = 1)]
    public double Duration { get; init; } = 2;

    [Setting("Sessions with the same networks, each with its own timing and noise.", Min = 1, Max = 1000)]
    public int Sessions { get; init; } = 1;
}
