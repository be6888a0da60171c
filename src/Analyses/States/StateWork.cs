using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;
using Polyad.Numerics.Threading;
using Polyad.Signals.Simulators;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.States;

[Recorded("states/simulate-subject")]
internal sealed record SimulateSubject(StateModel Model, int Subject, long Seed, Precision Precision)
    : WorkerTask<TensorRef>
{
    public override string Stage() => "Simulating";

    public override long MemoryBytes() => 2L * sizeof(double) * Model.Lengths.Sum() * Edges.Count(Model.Channels);

    public override TensorRef Run(WorkContext context)
    {
        var networks = Model.Generate(Subject, Seed);
        return context.Store.PutTensor(
            DenseTensor.FromValues(networks.Values, [networks.Rows, networks.Columns], Precision)
        );
    }
}

/// <param name="Energy">Each channel vector's share of the squared norm.</param>
/// <param name="Bytes">Of all cores.</param>
internal sealed record Projected(Stored<Matrix[]> Cores, Matrix Basis, double[] Energy, long Bytes);

[Recorded("states/project-channels")]
internal sealed record ProjectChannels(TensorRef[] Subjects, int Rank) : Work<Projected>
{
    public static long CoreBytes(int subjects, int times, int rank) =>
        sizeof(double) * (long)subjects * times * rank * (rank + 1) / 2;

    public override string Stage() => "Projecting channels";

    public override bool IsFit() => true;

    public override TensorRef[] BlockTensors() => Subjects;

    public override long MemoryBytes() =>
        4 * CoreBytes(Subjects.Length, Subjects[0].Shape[0], Rank) + 32L * Subjects.Length * Subjects[0].Shape[1];

    public override async Task<Projected> RunAsync(WorkContext context)
    {
        var (basis, energy, cores) = await StateTucker.ProjectAsync(context.Blocks, Rank);
        return new(context.Store.Put(cores), basis, energy, CoreBytes(cores.Length, cores[0].Rows, Rank));
    }
}

/// <summary>All that decides the similarity of times.</summary>
internal sealed record Likeness(
    Projected Projected,
    int SubjectRank,
    double[] Times,
    double TimeWeight,
    double TimeScale
)
{
    public static long WorkingBytes(long coreBytes, int times) => 8 * coreBytes + 4L * sizeof(double) * times * times;

    public long WorkingBytes() => WorkingBytes(Projected.Bytes, Times.Length);

    public (SubjectCores Cores, TimeSimilarity Similarity) Open(IStore store)
    {
        var cores = new SubjectCores(store.Get(Projected.Cores));
        return (
            cores,
            new TimeSimilarity(TimeSimilarity.ClosenessOf(Times, TimeScale), cores.Patterns(SubjectRank), TimeWeight)
        );
    }
}

/// <summary>A task on the subjects' small cores.</summary>
internal abstract record CoreTask<TResult>(Likeness Likeness) : WorkerTask<TResult>
{
    public override long MemoryBytes() => Likeness.WorkingBytes();

    public sealed override TResult Run(WorkContext context)
    {
        var (cores, similarity) = Likeness.Open(context.Store);
        return Run(cores, similarity, context.Store);
    }

    protected abstract TResult Run(SubjectCores cores, TimeSimilarity similarity, IStore store);
}

[Recorded("states/count-states")]
internal sealed record CountStates(Likeness Likeness, long Seed) : CoreTask<StateCount>(Likeness)
{
    public override string Stage() => "Counting states";

    protected override StateCount Run(SubjectCores cores, TimeSimilarity similarity, IStore store) =>
        StateCount.Of(cores, Likeness.SubjectRank, Seed);
}

/// <param name="Starts">Each state's first time.</param>
/// <param name="ByData">The same from Δ alone.</param>
/// <param name="ByTime">The same from Θ alone.</param>
/// <param name="KeptSquares">The squared norm of the projected tensor.</param>
internal sealed record StateCut(
    int[] Starts,
    int[] ByData,
    int[] ByTime,
    double KeptSquares,
    Stored<TimeSimilarity> Similarity
)
{
    /// <summary>
    /// Of the projection, which is orthogonal. Each edge of the blocks stands twice in the full tensor.
    /// </summary>
    public double Fit(TensorRef[] subjects) =>
        1 - Math.Sqrt(Math.Max(0, 1 - KeptSquares / (2 * subjects.Sum(block => block.Norm() * block.Norm()))));
}

[Recorded("states/cut-states")]
internal sealed record CutStates(Likeness Likeness, int States) : CoreTask<StateCut>(Likeness)
{
    public override string Stage() => "Finding states";

    public override bool IsFit() => true;

    protected override StateCut Run(SubjectCores cores, TimeSimilarity similarity, IStore store) =>
        new(
            similarity.Cut(States),
            Segmentation.UpTo(similarity.Patterns, States)[^1].Starts,
            (similarity with { TimeWeight = 1 }).Cut(States),
            cores.KeptSquares(Likeness.SubjectRank),
            store.Put(similarity)
        );
}

/// <summary>Each boundary's p-value; NaN where no test can be made.</summary>
[Recorded("states/test-boundaries", Revision = 2)]
internal sealed record TestBoundaries(Likeness Likeness, int[] Starts, long Seed) : CoreTask<double[]>(Likeness)
{
    /// <summary>These times are left out, as they would also lend their change to a boundary far from them.</summary>
    public EndEffects Ends { get; init; }

    public override string Stage() => "Testing boundaries";

    protected override double[] Run(SubjectCores cores, TimeSimilarity similarity, IStore store)
    {
        int[] clear = [.. Starts.Where(start => Ends.Clears(start, cores.Times))];
        double[] pValues = [];
        if (clear.Length > 0)
        {
            var between = cores.During(Ends.AtStart, Ends.Between(cores.Times));
            pValues = BoundaryEvidence.PValues(between, [0, .. clear.Select(start => start - Ends.AtStart)], Seed);
        }

        return
        [
            .. Starts.Skip(1).Select(start => clear.IndexOf(start) is var index and >= 0 ? pValues[index] : double.NaN),
        ];
    }
}

[Recorded("states/resample-boundaries")]
internal sealed record ResampleBoundaries(Likeness Likeness, int States, long Seed, int[] Numbers)
    : CoreTask<int[][]>(Likeness)
{
    public override string Stage() => "Resampling subjects";

    protected override int[][] Run(SubjectCores cores, TimeSimilarity similarity, IStore store) =>
        Parallelism.Map(Numbers.Length, index =>
            BoundaryEvidence.Resampled(cores, Likeness.SubjectRank, similarity, States, Seed, Numbers[index])
        );
}

/// <summary>One state's subject Gram matrix, which needs pairs of blocks and so reads them through the store.</summary>
[Recorded("states/pair-subjects")]
internal sealed record PairSubjects(TensorRef[] Subjects, int First, int Count) : WorkerTask<Matrix>
{
    public override string Stage() => "Comparing subjects";

    public override bool IsFit() => true;

    public override long MemoryBytes() =>
        sizeof(double)
        * (long)Subjects.Length
        * (8192 + Subjects.Length * (4 + ((long)Count * Subjects[0].Shape[1] >> 13)));

    public override Matrix Run(WorkContext context) =>
        StateTucker.SubjectGram([.. Subjects.Select(context.Store.GetTensor)], First, Count);
}

/// <param name="Ends">Each state's first time, and then the number of times.</param>
[Recorded("states/map-states")]
internal sealed record MapStates(
    TensorRef[] Subjects,
    int[] Ends,
    Matrix[] SubjectGrams,
    int TimeVector,
    int SubjectVector
) : Work<StateMap[]>
{
    public override string Stage() => "Mapping states";

    public override bool IsFit() => true;

    public override TensorRef[] BlockTensors() => Subjects;

    public override long MemoryBytes() =>
        2L
        * sizeof(double)
        * Subjects.Length
        * (Ends.Zip(Ends.Skip(1), (first, end) => (long)(end - first) * (end - first)).Max() + Subjects[0].Shape[1]);

    public override async Task<StateMap[]> RunAsync(WorkContext context)
    {
        var maps = new StateMap[SubjectGrams.Length];
        for (var state = 0; state < maps.Length; state++)
        {
            var count = Ends[state + 1] - Ends[state];
            maps[state] = await StateTucker.MapAsync(
                context.Blocks,
                Ends[state],
                count,
                SubjectGrams[state],
                Math.Min(TimeVector, count),
                SubjectVector
            );
            context.Report((state + 1.0) / maps.Length);
        }

        return maps;
    }
}
