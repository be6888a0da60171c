using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Rhythms;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>A subject's channel x frequency x time tensor, which is one block.</summary>
internal sealed class CohortSubject(SubjectTensor tensor)
{
    public SubjectTensor Tensor => tensor;

    public string Name => tensor.Name;

    public int Files => tensor.Files.Length;

    public int Frames => tensor.Shape[2];

    /// <summary>Each frame's run.</summary>
    public int[] Runs => tensor.Runs.Length > 0 ? tensor.Runs : new int[Frames];

    /// <summary>Stretches of at least 4 s, and long enough that neighbours share few samples.</summary>
    public FrameStretch[] Stretches(int wanted)
    {
        const double LeastSeconds = 4;
        var frames = tensor.Step > 0 ? Math.Max(LeastSeconds, 2 * tensor.Window) / tensor.Step : LeastSeconds;
        return FrameStretch.Cut(Runs, wanted, (int)Math.Max(1, Math.Round(frames)));
    }

    /// <summary>Null for an array without a rate.</summary>
    public FrameClock? Clock { get; } = tensor.Times is null ? null : new(tensor.Times, tensor.Runs, tensor.Window);

    /// <summary>For plots: seconds with the runs end to end, or the frames' numbers.</summary>
    public double[] TimeAxis() => Clock?.EndToEnd() ?? [.. Enumerable.Range(0, Frames).Select(frame => (double)frame)];
}

/// <summary>
/// The subjects of a study, from files or from the simulator. They have the same channels and frequencies.
/// </summary>
internal sealed class CohortData(IEnumerable<SubjectTensor> tensors, InputPlan? inputs, SimulatedCohort? planted)
{
    public CohortSubject[] Subjects { get; } = [.. tensors.Select(tensor => new CohortSubject(tensor))];

    public string[] Names => field ??= [.. Subjects.Select(subject => subject.Name)];

    public IEnumerable<SubjectTensor> Tensors => Subjects.Select(subject => subject.Tensor);

    /// <summary>Null for a simulation.</summary>
    public InputPlan? Inputs => inputs;

    /// <summary>Null for files.</summary>
    public SimulatedCohort? Planted => planted;

    public Channel[] Channels => Subjects[0].Tensor.Channels;

    /// <summary>In hertz; null for an array that does not say.</summary>
    public double[]? Frequencies => Subjects[0].Tensor.FrequenciesAreIndices ? null : FrequencyAxis;

    /// <summary>In hertz, or the bins' numbers.</summary>
    public double[] FrequencyAxis => Subjects[0].Tensor.Frequencies;

    public static CohortData Plan(CohortStudy study, IFileSource files)
    {
        if (study.Simulate is { } simulation)
        {
            return SimulatedCohort.Plan(study, simulation);
        }

        var plan = InputPlan.Make(study.Request(), files);
        if (study.Stimulus?.Events is null && study.Design?.Events is null)
        {
            UnusedEvents.Refuse(study.Request(), files);
        }

        return new CohortData(plan.Tensors, plan, null);
    }

    /// <summary>The same subjects with their tensors made, less any frames that were rejected.</summary>
    public async Task<CohortData> PrepareAsync(Precision precision, Job job) =>
        new(
            inputs is not null
                ? await inputs.PrepareAsync(job)
                : Subjects.Zip(await planted!.MakeAsync(precision, job), (subject, block) =>
                    subject.Tensor with
                    {
                        Blocks = [block],
                    }
                ),
            inputs,
            planted
        );

    /// <summary>Each time x channel x frequency, once prepared.</summary>
    public TensorRef[] Blocks() => [.. Subjects.Select(subject => subject.Tensor.Blocks.Single())];
}
