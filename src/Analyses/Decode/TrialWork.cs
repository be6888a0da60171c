using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Decoding;
using Polyad.Signals.Simulators;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>
/// Work on one subject's trials. A single block, or a method that needs its tensors at hand, stays in the worker.
/// </summary>
internal abstract record TrialWork<TResult>(TensorRef[] Blocks) : Work<TResult>
{
    public sealed override TensorRef[] BlockTensors() => Distributes() && Blocks.Length > 1 ? Blocks : [];

    public sealed override Task<TResult> RunAsync(WorkContext context) =>
        RunAsync(
            new TrialTensor(
                BlockTensors().Length > 0
                    ? context.Blocks
                    : new LocalBlocks([.. Blocks.Select(context.Store.GetTensor)])
            ),
            context
        );

    protected virtual bool Distributes() => false;

    protected abstract Task<TResult> RunAsync(TrialTensor trials, WorkContext context);

    /// <summary>Electrodes, trials, frequencies and times.</summary>
    protected int[] Shape() => [Blocks.Sum(block => block.Shape[0]), .. Blocks[0].Shape[1..]];

    protected long BytesFor(DecoderOptions options, int classes, bool whole = false) =>
        options.WorkingBytes(Shape(), Blocks.Length, classes, whole);
}

[Recorded("decode/try-candidates", Revision = 2)]
internal sealed record TryCandidates(TensorRef[] Blocks, TuningRound Round) : TrialWork<CandidateResult[]>(Blocks)
{
    public override string Stage() => "Tuning the penalties";

    public override bool IsFit() => true;

    public override long MemoryBytes() => BytesFor(Round.Options, Round.Training.Classes);

    protected override bool Distributes() => true;

    protected override Task<CandidateResult[]> RunAsync(TrialTensor trials, WorkContext context) =>
        RhoPlsTuning.TryAsync(trials, Round);
}

/// <param name="Values">For each trial that did not train, each class's value.</param>
/// <param name="Components">Of ρ-PLS and ρ-PCA.</param>
internal sealed record SplitResult(double[][] Values, ComponentTrace[] Components);

/// <summary>What is kept of a component that was fitted for one split.</summary>
internal sealed record ComponentTrace(double[] Electrodes, AxisPenalty[] Penalties, int? ZeroedAxis);

/// <param name="Tuned">Null to tune within this task.</param>
[Recorded("decode/test-split", Revision = 2)]
internal sealed record TestSplit(TensorRef[] Blocks, Training Training, DecoderOptions Options, AxisPenalty[][]? Tuned)
    : TrialWork<SplitResult>(Blocks)
{
    public override string Stage() => "Testing on held-out trials";

    public override bool IsFit() => true;

    public override long MemoryBytes() => BytesFor(Options, Training.Classes);

    protected override bool Distributes() => Decoder.Distributes(Options.Method, whole: false);

    protected override async Task<SplitResult> RunAsync(TrialTensor trials, WorkContext context)
    {
        var decoder = await Decoder.FitAsync(trials, Training, Options, whole: false, Tuned);
        return new SplitResult(
            [.. Enumerable.Range(0, trials.Trials).Except(Training.Trials).Select(decoder.Decide)],
            [
                .. decoder.Features.Components.Select(component => new ComponentTrace(
                    component.Vectors[0],
                    component.Penalties,
                    component.ZeroedAxis
                )),
            ]
        );
    }
}

/// <summary>The whole validation, tuning included, for each of some shuffles of the labels.</summary>
[Recorded("decode/test-permutations", Revision = 2)]
internal sealed record TestPermutations(TensorRef[] Blocks, Labelling[] Labellings, int Classes, DecoderOptions Options)
    : TrialWork<HeldOutScores[]>(Blocks)
{
    public Scorer Scorer { get; init; } = new(Scoring.BySplit, []);

    /// <inheritdoc cref="Training.Groups"/>
    public int[]? InnerGroups { get; init; }

    public override string Stage() => "Testing with shuffled labels";

    public override long MemoryBytes() =>
        BytesFor(Options, Classes) + Refits.WorkingBytes(Shape(), Blocks.Length, Options);

    protected override async Task<HeldOutScores[]> RunAsync(TrialTensor trials, WorkContext context)
    {
        var steps = Labellings
            .SelectMany(labelling => labelling.Splits.Select(split => (labelling.Labels, Split: split)))
            .ToArray();
        var trainings = Array.ConvertAll(steps, step => step.Split.Training(step.Labels, Classes, InnerGroups));
        var tests = new TestedTrial[steps.Length][];
        var done = 0.0;
        await new Refits(trials, Options).FitAsync(trainings, (index, decoder) =>
        {
            var (labels, split) = steps[index];
            tests[index] =
            [
                .. split.Test.Select(trial => new TestedTrial(trial, labels[trial], decoder.Decide(trial))),
            ];
            context.Report(++done / steps.Length);
        });
        var end = 0;
        return [.. Labellings.Select(labelling => Scorer.Score(tests[end..(end += labelling.Splits.Length)]))];
    }
}

[Recorded("decode/fit-all-trials", Revision = 2)]
internal sealed record FitAllTrials(
    TensorRef[] Blocks,
    Training Training,
    DecoderOptions Options,
    AxisPenalty[][]? Tuned
) : TrialWork<Stored<Decoder>>(Blocks)
{
    public override string Stage() => "Fitting all trials";

    public override bool IsFit() => true;

    public override long MemoryBytes() => BytesFor(Options, Training.Classes, whole: true);

    protected override bool Distributes() => Decoder.Distributes(Options.Method, whole: true);

    protected override async Task<Stored<Decoder>> RunAsync(TrialTensor trials, WorkContext context) =>
        context.Store.Put(await Decoder.FitAsync(trials, Training, Options, whole: true, Tuned));
}

[Recorded("decode/view-components", Revision = 3)]
internal sealed record ViewComponents(
    TensorRef[] Blocks,
    Training Training,
    DecoderOptions Options,
    Stored<Decoder> Decoder
) : TrialWork<Stored<ComponentView[]>>(Blocks)
{
    public override string Stage() => "Viewing the components";

    public override long MemoryBytes() =>
        BytesFor(Options with { Method = DecodeMethod.TuckerPls }, Training.Classes, whole: true);

    protected override async Task<Stored<ComponentView[]>> RunAsync(TrialTensor trials, WorkContext context) =>
        context.Store.Put(await ComponentView.OfAsync(trials, Training, Options, context.Store.Get(Decoder)));
}

[Recorded("decode/simulate-trials")]
internal sealed record SimulateTrials(PlantedTrials Truth, int FirstElectrode, int Electrodes, Precision Precision)
    : WorkerTask<TensorRef>
{
    public override string Stage() => "Simulating trials";

    public override long MemoryBytes() =>
        (Precision == Precision.Single ? 4L : 8L) * Electrodes * Truth.Trials * Truth.Frequencies * Truth.Times;

    public override TensorRef Run(WorkContext context) => context.Store.PutTensor(Block());

    public DenseTensor Block()
    {
        var builder = TensorBuilder.Of([Electrodes, Truth.Trials, Truth.Frequencies, Truth.Times], Precision);
        Truth.Generate(FirstElectrode, Electrodes, (values, offset) =>
            builder.Write(values, values.Length, offset, values.Length)
        );
        return builder.Finish();
    }
}
