using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Simulators;
using Polyad.Studies;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>The <c>[simulate]</c> table of a decoding study.</summary>
internal sealed record DecodeSimulationSettings
{
    private const double LowestFrequency = 10;
    private const double Resolution = 2;
    private const double Step = 0.01;

    [Setting(
        "Gaussian noise, with responses on three electrodes each that the trials of one class have.",
        Choices = ["decode"]
    )]
    public string Model { get; init; } = "decode";

    [Setting("Trials, dealt to the classes in turn. The paper has about 150.", Min = 1, Max = 10_000)]
    public int Trials { get; init; } = 100;

    [Setting("The paper has about 100.", Min = 1, Max = 10_000)]
    public int Electrodes { get; init; } = 16;

    [Setting("From 10 Hz, 2 Hz apart. The paper has 96.", Min = 1, Max = 10_000)]
    public int Frequencies { get; init; } = 20;

    [Setting("Time steps of 10 ms. The paper has 301.", Min = 1, Max = 100_000)]
    public int Times { get; init; } = 40;

    [Setting("The last class has no response.", Min = 2, Max = 100)]
    public int Classes { get; init; } = 2;

    [Setting("Planted responses, dealt to the other classes in turn.", Min = 1, Max = 100)]
    public int Components { get; init; } = 3;

    [Setting(
        "The first response's peak, in standard deviations of the noise; each later one has 0.8 of the one before. "
            + "0 is pure noise.",
        Min = 0,
        Max = 1e6
    )]
    public double Effect { get; init; } = 1;

    [Setting(
        "How much a response's amplitude varies between trials, as a fraction of its mean in its class.",
        Min = 0,
        Max = 1e6
    )]
    public double Jitter { get; init; } = 0.4;

    public Subject Describe(long seed)
    {
        var truth = new PlantedTrials(
            seed,
            Trials,
            Electrodes,
            Frequencies,
            Times,
            Classes,
            Components,
            Effect,
            Jitter
        );
        string[] classes =
        [
            .. Enumerable.Range(0, Classes).Select(target => FormattableString.Invariant($"class {target}")),
        ];
        return new Subject(
            new SubjectTensor("simulated", [], Subject.Axes, [Trials, Electrodes, Frequencies, Times], 1)
            {
                Channels = SimulatedCap.Of(Electrodes),
                Frequencies =
                [
                    .. Enumerable.Range(0, Frequencies).Select(index => LowestFrequency + index * Resolution),
                ],
                Times = [.. Enumerable.Range(0, Times).Select(index => Math.Round(index * Step, 9))],
                Trials = new TrialTable(
                    classes,
                    truth.Labels(),
                    new int[Trials],
                    [.. Enumerable.Repeat(double.NaN, Trials)],
                    0
                ),
                Method = "The trials were simulated as Gaussian noise with planted responses.",
            },
            truth
        );
    }

    /// <summary>Makes the tensor block by block, so that it is never whole in memory.</summary>
    public async Task<Subject> PrepareAsync(Job job, long seed, Precision precision)
    {
        var subject = Describe(seed);
        var blocks = await job.RunAllAsync(
            subject
                .Tensor.Cuts(Subject.BlockEntries)
                .Select(cut => new SimulateTrials(subject.Truth!, cut.First, cut.Count, precision))
        );
        return subject with { Tensor = subject.Tensor with { Blocks = blocks } };
    }
}
