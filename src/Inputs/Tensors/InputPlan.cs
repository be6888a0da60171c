using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Polyad.Formats.Sources;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Design;
using Polyad.Inputs.Files;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// The path from files to tensors: <see cref="Make"/> checks all that headers can tell, and <see cref="PrepareAsync"/>
/// does the work.
/// </summary>
internal sealed class InputPlan
{
    private const int PlansKept = 16;

    // The cells of a sweep mostly ask for the same plan, and reading annotations means reading through each file.
    private static readonly ConditionalWeakTable<IFileSource, ConcurrentDictionary<UInt128, InputPlan>> Known = [];

    private readonly ITensorPlan[] subjects;
    private readonly TensorRequest request;
    private readonly SubjectInputs inputs;

    private InputPlan(TensorRequest request, IFileSource files)
    {
        this.request = request;
        inputs = SubjectInputs.Find(request, files, anyAxes: request.Axes is null);
        CleaningRequest.Check(inputs);
        subjects = inputs.AreFinishedTensors
            ? ArrayPlan.Of(request, inputs.Subjects, files)
            : PowerPlan.Of(request, inputs.Recordings);

        Warnings = inputs.Warnings;
        Design = inputs.Design;
        Tensors = WithFacts(subjects.Select(subject => subject.Tensor));
        Transform = inputs.AreFinishedTensors ? request.Transform : PowerPlan.Settings(request, inputs.Recordings);
        Blocks = Tensors.Sum(tensor => tensor.Cuts(request.BlockEntries).Length);
    }

    public SubjectTensor[] Tensors { get; }

    /// <summary>Of every subject that the study names, whether or not cleaning leaves them out.</summary>
    public string[] AllNames => inputs.Names;

    /// <summary>
    /// Of the planned subjects. Cleaning may leave some out, so results take their facts from the tensors.
    /// </summary>
    public StudyDesign Design { get; }

    /// <summary>With its defaults, where there are recordings to transform.</summary>
    public TransformSettings Transform { get; }

    /// <summary>
    /// About files and channels. Each tensor has warnings of its own, which are complete once it is prepared.
    /// </summary>
    public string[] Warnings { get; }

    /// <summary>Of all subjects together.</summary>
    public int Blocks { get; }

    /// <summary>What the tensors take in the store.</summary>
    public long Bytes => PlannedTensor.Bytes(Tensors, request.Precision);

    /// <summary>Whether preparing may leave out subjects, channels and frames that the plan has.</summary>
    public bool Cleans => request.Clean is not null;

    public static InputPlan Make(TensorRequest request, IFileSource files)
    {
        var plans = Known.GetOrCreateValue(files);
        if (plans.Count > PlansKept)
        {
            plans.Clear();
        }

        return plans.GetOrAdd(ValueCodec.HashOf(request), _ => new InputPlan(Settled(request), files));
    }

    /// <summary>A simulated recording's tensor, made on the spot. For use within a task.</summary>
    public static SubjectTensor Prepare(IStore store, string name, Recording recording, TensorRequest request) =>
        Plan(name, recording, request).PrepareAsync(new MemorySignals(recording, store)).GetAwaiter().GetResult();

    /// <summary>
    /// What <see cref="Prepare(IStore, string, Recording, TensorRequest)"/> will give. No sample is read.
    /// </summary>
    public static SubjectTensor Describe(string name, Recording recording, TensorRequest request) =>
        Plan(name, recording, request).Tensor;

    /// <summary>
    /// Cuts and stores a simulated tensor, whose axes are the request's, in that order. For use within a task.
    /// </summary>
    public static SubjectTensor Prepare(IStore store, string name, DenseTensor values, TensorRequest request)
    {
        int[] shape = [.. values.Shape];
        var axes = request.Axes ?? [.. shape.Select((_, axis) => FormattableString.Invariant($"axis{axis}"))];
        var tensor = ArrayPlan.Outline(name, [], axes, shape, request);
        var entries = values.ToArray();
        var order = tensor.StoredOrder();
        var blocks = tensor
            .Cuts(request.BlockEntries)
            .Select(cut =>
            {
                int[][] picks = [.. shape.Select(size => Enumerable.Range(0, size).ToArray())];
                picks[tensor.BlockAxis] = [.. Enumerable.Range(cut.First, cut.Count)];
                return DenseTensor.FromValues(
                    Gather.Of<double>(entries, shape, picks, order),
                    [.. order.Select(axis => picks[axis].Length)],
                    request.Precision
                );
            });
        return tensor with { Blocks = [.. blocks.Select(store.PutTensor)], Missing = entries.Count(double.IsNaN) };
    }

    /// <summary>
    /// Makes every subject's tensor, side by side. If several fail, the first subject's failure is the one reported.
    /// </summary>
    public async Task<SubjectTensor[]> PrepareAsync(Job job)
    {
        var plans = Cleans ? await CleanAsync(job) : subjects;
        Task<SubjectTensor>[] tasks = [.. plans.Select(subject => subject.PrepareAsync(job))];
        await Task.WhenAny(Task.WhenAll(tasks));
        return WithFacts(tasks.Select(task => task.GetAwaiter().GetResult()));
    }

    private async Task<ITensorPlan[]> CleanAsync(Job job)
    {
        // The defaults stay those that were planned, whoever is left out.
        var settled = request with { Transform = Transform };
        var kept = await Screening.RunAsync(inputs, job, subject =>
            PowerPlan.Of(settled, [subject])[0].LostAsync(new JobSignals(job))
        );
        return PowerPlan.Of(settled, kept);
    }

    private SubjectTensor[] WithFacts(IEnumerable<SubjectTensor> tensors)
    {
        var facts = inputs.Subjects.Zip(Design.Subjects).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return [.. tensors.Select(tensor => tensor with { Facts = facts[tensor.Name] })];
    }

    private static PowerPlan Plan(string name, Recording recording, TensorRequest request)
    {
        request = Settled(request);
        return PowerPlan.Of(request, [new RecordingPlanner(request, []).Plan(name, recording)])[0];
    }

    /// <summary>With epochs exactly when the tensor has trials.</summary>
    private static TensorRequest Settled(TensorRequest request)
    {
        var epochs = request.Epochs ?? new();
        if (request.Axes?.Contains("trial") ?? epochs != new EpochSettings())
        {
            return request with { Epochs = epochs };
        }

        Refusal.IfSet("epochs", epochs, "does not apply to a tensor without trials");
        return request with { Epochs = null };
    }
}
