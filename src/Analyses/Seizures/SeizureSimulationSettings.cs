using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
using Polyad.Signals.Simulators;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

internal sealed record SeizureSimulationSettings
{
    [Setting("The simulator.", Choices = ["seizures"])]
    public string Model { get; init; } = "seizures";

    [Setting("Which of the authors' noise configurations gives the defaults of the next four keys.", Min = 1, Max = 14)]
    public int Configuration { get; init; } = 1;

    [Setting("α: whether each seizure's stages have their own lengths.", Example = "true")]
    public bool? RandomDuration { get; init; }

    [Setting("β: the chance that an edge is replaced by another in one seizure.", Min = 0, Max = 1, Example = "0.2")]
    public double? ActivationError { get; init; }

    [Setting("σ: the standard deviation of the noise on every entry.", Min = 0, Max = 1e6, Example = "1.5")]
    public double? Noise { get; init; }

    [Setting(
        "δ: the range of each edge's shift in time, as a fraction of the seizure.",
        Min = 0,
        Max = 1,
        Example = "0.3"
    )]
    public double? Jitter { get; init; }

    [Setting("The number of seizures.", Min = 1, Max = 200)]
    public int Seizures { get; init; } = 4;

    [Setting(
        "Try ranks 1 to this and keep the one nearest the truth, as the authors' table does. "
            + "For mean and direct, try k-means this often.",
        Min = 1,
        Max = 16,
        Example = "4"
    )]
    public int? Oracle { get; init; }

    /// <summary>
    /// The networks as they will be. One task makes them all, already stacked, so they never have blocks.
    /// </summary>
    public NetworkSet Outline()
    {
        var model = ToModel();
        var durations = model.RandomDuration ? 1 : 0;
        return new NetworkSet(
            [.. Enumerable.Range(1, Seizures).Select(number => Invariant($"seizure{number}"))],
            ChannelChoice.OfArray(SeizureModel.Channels, null),
            [.. Enumerable.Range(0, SeizureModel.Times).Select(time => (double)time)],
            InSeconds: false,
            Invariant($"The seizures were simulated from the model of Frusque et al. with α = {durations}, ")
                + Invariant($"β = {model.ActivationError}, σ = {model.Noise} and δ = {model.Jitter}.")
        );
    }

    public SeizureModel ToModel()
    {
        var preset = SeizureModel.Configurations[Configuration - 1];
        return new(
            RandomDuration ?? preset.RandomDuration,
            ActivationError ?? preset.ActivationError,
            Noise ?? preset.Noise,
            Jitter ?? preset.Jitter
        );
    }
}
