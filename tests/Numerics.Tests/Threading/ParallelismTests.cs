using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Tests.Threading;

public sealed class ParallelismTests : IDisposable
{
    private readonly ComputePool pool = new(3);

    public void Dispose() => pool.Dispose();

    [Fact]
    public async Task NestedLoopsVisitEachIndexOnce()
    {
        var visits = await Scheduler(CancellationToken.None)
            .Run(() => Parallelism.Map(20, _ =>
                {
                    var counts = new int[101];
                    Parallelism.ForRanges(counts.Length, 7, (first, last) =>
                        Parallelism.For(last - first, index => Interlocked.Increment(ref counts[first + index]))
                    );
                    return counts;
                }));
        Assert.All(visits.SelectMany(counts => counts), count => Assert.Equal(1, count));
    }

    [Fact]
    public async Task TheFailureWithTheLowestIndexIsThrownEvenIfItComesLast()
    {
        using var laterFailed = new ManualResetEventSlim();
        var loop = Scheduler(CancellationToken.None)
            .Run(() => Parallelism.Map<int>(2, index =>
                {
                    if (index == 0)
                    {
                        laterFailed.Wait();
                        throw new InputException("first");
                    }

                    laterFailed.Set();
                    throw new InputException("second");
                }));
        Assert.Equal("first", (await Assert.ThrowsAsync<InputException>(() => loop)).Message);
    }

    [Fact]
    public async Task CancellingStopsALoop()
    {
        using var cancellation = new CancellationTokenSource();
        var started = 0;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            Scheduler(cancellation.Token)
                .Run(() => Parallelism.Map(1000, _ =>
                    {
                        cancellation.Cancel();
                        return Interlocked.Increment(ref started);
                    }))
        );
        Assert.InRange(started, 1, pool.Threads);
    }

    private ComputeScheduler Scheduler(CancellationToken cancellation) => new(new ComputeLane(pool), cancellation);
}
