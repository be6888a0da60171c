using System.Globalization;
using Polyad.Analyses;
using Polyad.Analyses.Catalog;
using Polyad.Numerics.Threading;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Benchmarks;

internal static class ClusterCases
{
    /// <summary>
    /// STUDY SILOS THREADS [KEY=VALUE ...]: the most fits, and blocks of them, that the workflow of a simulated study
    /// has out at once when it is told that the cluster is so large.
    /// </summary>
    [Case("offered")]
    public static object Offered(string[] arguments)
    {
        var document = AnalysisCatalog.Parse(File.ReadAllText(arguments[0]), arguments[0], arguments[3..]);
        var silos = int.Parse(arguments[1], CultureInfo.InvariantCulture);
        var threads = int.Parse(arguments[2], CultureInfo.InvariantCulture);
        var store = new MemoryStore(_ => throw new NotSupportedException("The study must be simulated."));

        // A cluster keeps each silo one task ahead of its threads.
        var runner = new CountingRunner(
            new InlineRunner(store, StudyWorkflows.Instance.Revisions),
            silos * (threads + 1)
        );

        // This thread waits, so the workflow needs others.
        using var pool = new ComputePool(Environment.ProcessorCount);
        new ComputeScheduler(new ComputeLane(pool), CancellationToken.None)
            .RunAsync(() => StudyJob.RunAsync(document, new Job(runner, store, [], new JobProgress()), []))
            .Wait();
        return new { tasks = runner.Most.Tasks, blocks = runner.Most.Blocks };
    }

    private sealed class CountingRunner(IWorkRunner inner, int capacity) : IWorkRunner
    {
        /// <summary>Time for the workflow to hand out all that it will before a fit returns.</summary>
        private static readonly TimeSpan Hold = TimeSpan.FromSeconds(1);

        private readonly Lock counting = new();
        private (int Tasks, int Blocks) outstanding;

        public (int Tasks, int Blocks) Most { get; private set; }

        public int Capacity => capacity;

        public Revisions Revisions => inner.Revisions;

        public async Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report)
        {
            var blocks = work.BlockTensors().Length;
            if (blocks > 0 && work.IsFit())
            {
                Count(1, blocks);
                await Task.Delay(Hold);
                Count(-1, -blocks);
            }

            return await inner.RunAsync(name, work, report);
        }

        private void Count(int tasks, int blocks)
        {
            lock (counting)
            {
                outstanding = (outstanding.Tasks + tasks, outstanding.Blocks + blocks);
                Most = outstanding.Blocks > Most.Blocks ? outstanding : Most;
            }
        }
    }
}
