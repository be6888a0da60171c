using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Simulators;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>What <c>[simulate]</c> asks for, checked.</summary>
internal sealed record SimulatedCohort(PlantedCohort Cohort, PlantedSubject[] Subjects)
{
    private const double LowestFrequency = 4;
    private const double HighestFrequency = 13;

    public static CohortData Plan(CohortStudy study, CohortSimulationSettings settings)
    {
        study.RefuseIfSet(
            "does not apply to [simulate], which makes finished tensors and knows their truth",
            "input",
            "clean",
            "preprocess",
            "transform",
            "truth",
            "design",
            "contrasts"
        );
        var ranks = PerSubject.Of("simulate.rank", settings.Rank, settings.Subjects);
        var frames = PerSubject.Of("simulate.frames", settings.Frames, settings.Subjects);
        var shared = SharedCounts.Of("simulate.shared", settings.Shared, ranks.Min(), "the least simulate.rank");
        if (settings.Features == 0)
        {
            study.RefuseIfSet("needs a feature to respond to, and simulate.features is 0", "simulate.response");
        }

        if ((long)frames.Max() * settings.Channels * settings.Frequencies > Array.MaxLength)
        {
            throw new InputException(
                Invariant(
                    $"simulate.frames = {frames.Max()} gives a tensor of more than {Array.MaxLength} entries. Make it smaller."
                )
            );
        }

        var cohort = new PlantedCohort(
            study.Seed,
            settings.Channels,
            settings.Frequencies,
            shared.Channel,
            shared.Frequency,
            settings.Snr,
            settings.Background,
            settings.Response
        );
        var planted = new SimulatedCohort(
            cohort,
            [.. ranks.Select((rank, index) => new PlantedSubject(index, rank, frames[index]))]
        );
        var digits = Math.Max(2, Invariant($"{settings.Subjects}").Length);
        var cap = SimulatedCap.Of(settings.Channels);
        double[] band =
        [
            .. Enumerable
                .Range(0, settings.Frequencies)
                .Select(bin =>
                    Math.Round(double.Lerp(LowestFrequency, HighestFrequency, bin / (settings.Frequencies - 1.0)), 12)
                ),
        ];
        var tensors = frames.Select(
            (count, index) =>
                new SubjectTensor(
                    "S" + Invariant($"{index + 1}").PadLeft(digits, '0'),
                    [],
                    ["channel", "frequency", "time"],
                    [cap.Length, band.Length, count],
                    BlockAxis: 2
                )
                {
                    Channels = cap,
                    Frequencies = band,
                    Times = [.. Enumerable.Range(0, count).Select(frame => (double)frame)],
                    Runs = new int[count],
                    Window = 1,
                    Method = Invariant(
                        $"Tensors were simulated from planted nonnegative components, with white noise at {settings.Snr} dB."
                    ),
                }
        );
        return new CohortData(tensors, null, planted);
    }

    public Task<TensorRef[]> MakeAsync(Precision precision, Job job) =>
        job.RunAllAsync(Subjects.Select(subject => new SimulateSubject(Cohort, subject, precision)));
}

[Recorded("cohort/simulate-subject")]
internal sealed record SimulateSubject(PlantedCohort Cohort, PlantedSubject Subject, Precision Precision)
    : WorkerTask<TensorRef>
{
    public override string Stage() => "Simulating subjects";

    public override long MemoryBytes() =>
        (long)sizeof(double) * Cohort.Channels * Cohort.Frequencies * (Subject.Frames + Subject.Rank + 32);

    public override TensorRef Run(WorkContext context) => context.Store.PutTensor(Cohort.Tensor(Subject, Precision));
}
