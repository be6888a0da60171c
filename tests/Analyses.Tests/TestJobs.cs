using System.Security.Cryptography;
using Polyad.Formats.Sources;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests;

/// <summary>
/// Runs workflows without Orleans, but with all work and every step encoded as if it crossed between silos.
/// </summary>
internal static class TestJobs
{
    /// <summary>A job that can read the files opened so far, as a silo can.</summary>
    public static Job Create(DiskFiles? files = null)
    {
        InputFile[] inputs =
        [
            .. files?.Opened.Select(path => new InputFile(
                path,
                Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(files.FullPath(path))))
            ))
                ?? [],
        ];
        var store = new MemoryStore(key =>
            files!.Open(inputs.First(input => StoreKey.OfInput(input.Sha256) == key).Path)
        );
        return new Job(
            new WireRunner(
                new InlineRunner(store, StudyWorkflows.Instance.Revisions, tensors => new WireBlocks(
                    new LocalBlocks(tensors)
                ))
            ),
            store,
            inputs,
            new JobProgress()
        );
    }

    private static T OverTheWire<T>(T value)
        where T : class => (T)ValueCodec.Decode(ValueCodec.Encode(value), value.GetType());

    private sealed class WireRunner(IWorkRunner inner) : IWorkRunner
    {
        public int Capacity => 2;

        public Revisions Revisions => inner.Revisions;

        public Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report) =>
            inner.RunAsync(name, OverTheWire(work), report);
    }

    private sealed class WireBlocks(IBlockSet inner) : IBlockSet
    {
        public IReadOnlyList<BlockShape> Shapes => inner.Shapes;

        public bool CheckpointDue => false;

        public async Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
            where TResult : class => [.. (await inner.MapAsync(index => OverTheWire(step(index)))).Select(OverTheWire)];

        public Task CheckpointAsync<TState>(TState state)
            where TState : class => inner.CheckpointAsync(state);

        public Task<TState?> RestoreAsync<TState>()
            where TState : class => inner.RestoreAsync<TState>();
    }
}
