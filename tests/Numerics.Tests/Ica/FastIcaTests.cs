using Polyad.Numerics.Ica;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Tests.Ica;

public sealed class FastIcaTests
{
    private const int Sources = 6;

    [Fact]
    public void ItRecoversPlantedSourcesFromMoreChannelsThanTheirRank()
    {
        var (sources, signals) = Mixture(channels: 10);
        var unmixing = FastIca.Unmix(signals, mostSources: 10);

        Assert.True(unmixing.Converged);
        Assert.Equal(Sources, unmixing.Rows.Rows);
        var likeness = Correlation.OfColumns(sources.Transpose(), unmixing.Rows.Times(signals).Transpose());
        Assert.All(Enumerable.Range(0, Sources), source =>
            Assert.InRange(likeness.Row(source).ToArray().Max(Math.Abs), 0.995, 1)
        );
    }

    [Fact]
    public async Task ItGivesTheSameBitsOnAnyNumberOfThreads()
    {
        var signals = Mixture(channels: Sources).Signals;
        Assert.Equal(await OnThreadsAsync(1), await OnThreadsAsync(3));

        async Task<double[]> OnThreadsAsync(int threads)
        {
            using var pool = new ComputePool(threads);
            return await new ComputeScheduler(new ComputeLane(pool), CancellationToken.None).Run(() =>
                FastIca.Unmix(signals, Sources).Rows.Values
            );
        }
    }

    /// <summary>Half of the sources have heavier tails than a Gaussian, and half lighter ones.</summary>
    private static (Matrix Sources, Matrix Signals) Mixture(int channels)
    {
        var random = new SeededRandom(5);
        var sources = Matrix.Create(Sources, 20_001, (source, _) =>
            source % 2 == 0 ? Math.Pow(random.NextNormal(), 3) : random.NextDouble() - 0.5
        );
        return (sources, Matrix.Create(channels, Sources, (_, _) => random.NextNormal()).Times(sources));
    }
}
