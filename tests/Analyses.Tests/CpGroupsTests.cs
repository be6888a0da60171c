using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests;

public sealed class CpGroupsTests
{
    private static readonly CpProblem Problem = new([2, 2], [0, 1, 1]) { MaxIterations = 5 };

    [Theory]
    [InlineData(16, 1, 16)]
    [InlineData(16, 2, 8)]
    [InlineData(3, 2, 3)]
    public void EachSiloGetsAGroupOfItsOwnWhereThereAreStartsEnough(int starts, int silos, int size) =>
        Assert.Equal(size, CpGroups.SizeFor(starts, blocks: 14, capacity: 4, silos));

    [Theory]
    [InlineData(3, 25)]
    [InlineData(50, 8)]
    [InlineData(400, 1)]
    [InlineData(500, 1)]
    public void AHundredRunsOfThePaperReachEverySilo(int capacity, int size) =>
        Assert.Equal(size, CpGroups.SizeFor(starts: 100, blocks: 14, capacity));

    [Fact]
    public async Task FinishedRunsAreFoundOnAClusterOfAnotherSize()
    {
        var store = NewStore();
        var (few, fewGroups, _) = await FitAsync(store, capacity: 3);
        var (many, manyGroups, manySteps) = await FitAsync(store, capacity: 400);
        var (afresh, _, _) = await FitAsync(NewStore(), capacity: 400);

        Assert.Equal((4, 24), (fewGroups, manyGroups));
        Assert.Equal(few, many);
        Assert.Equal(few, afresh);
        Assert.DoesNotContain(manySteps, step => step is BeginSweep);
    }

    [Fact]
    public async Task LosingASiloLeavesTheGroupsAsTheyWere()
    {
        var store = NewStore();
        Assert.Equal(6, (await FitAsync(store, capacity: 4)).Groups);
        Assert.Equal(0, (await FitAsync(store, capacity: 3)).Groups);
    }

    private static MemoryStore NewStore() => new(_ => Stream.Null);

    private static async Task<(CpRun[] Runs, int Groups, List<IBlockStep> Steps)> FitAsync(
        MemoryStore store,
        int capacity
    )
    {
        List<IBlockStep> steps = [];
        var inline = new InlineRunner(store, StudyWorkflows.Instance.Revisions, tensors => new NotingBlocks(
            new LocalBlocks(tensors),
            steps
        ));
        var runner = new SizedRunner(inline, capacity);
        var job = new Job(runner, store, [], new JobProgress());
        var runs = await job.FitCpAsync("Fitting", [Block(1), Block(2)], Problem, BestStart.Random(1, 24));
        return (runs, runner.Tasks, steps);

        TensorRef Block(int seed)
        {
            var random = new SeededRandom(seed);
            double[] values = [.. Enumerable.Range(0, 60).Select(_ => random.NextDouble())];
            return store.PutTensor(DenseTensor.FromValues(values, [5, 4, 3]));
        }
    }

    private sealed class SizedRunner(IWorkRunner inner, int capacity) : IWorkRunner
    {
        public int Tasks { get; private set; }

        public int Capacity => capacity;

        public Revisions Revisions => inner.Revisions;

        public Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report)
        {
            Tasks++;
            return inner.RunAsync(name, work, report);
        }
    }

    private sealed class NotingBlocks(IBlockSet inner, List<IBlockStep> steps) : IBlockSet
    {
        public IReadOnlyList<BlockShape> Shapes => inner.Shapes;

        public bool CheckpointDue => false;

        public Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
            where TResult : class
        {
            lock (steps)
            {
                steps.Add(step(0));
            }

            return inner.MapAsync(step);
        }

        public Task CheckpointAsync<TState>(TState state)
            where TState : class => inner.CheckpointAsync(state);

        public Task<TState?> RestoreAsync<TState>()
            where TState : class => inner.RestoreAsync<TState>();
    }
}
