using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Tasks.Workflows;

/// <summary>
/// A task of a job: a record of everything that decides its result. Its name is the hash of that record, so finished
/// work is never done again, by this job or another. It may run on any silo, and more than once if a silo is lost.
/// </summary>
internal abstract record Work
{
    /// <summary>What the progress display calls work of this kind, such as "Reading recordings".</summary>
    public abstract string Stage();

    /// <summary>The most memory that it needs, besides mapped tensors. It waits until a silo has that much.</summary>
    public virtual long MemoryBytes() => 0;

    /// <summary>Whether its time counts as <c>seconds.fit</c>.</summary>
    public virtual bool IsFit() => false;

    /// <summary>The tensors that it coordinates, each of which gets a block.</summary>
    public virtual TensorRef[] BlockTensors() => [];

    /// <summary>Whether its blocks stay with the coordinator, as enough such tasks run to occupy the silos.</summary>
    public virtual bool KeepsBlocks() => false;

    /// <summary>The stored files that a record of its result refers to.</summary>
    public abstract List<StoreKey> FilesOf(byte[] record);

    /// <summary>Runs it, records the result under its name, and returns that record.</summary>
    public abstract Task<byte[]> ExecuteAsync(WorkContext context, TimeProvider time);
}

/// <summary>Work with a result. It may coordinate blocks; its awaits resume on a compute thread.</summary>
internal abstract record Work<TResult> : Work
{
    public abstract Task<TResult> RunAsync(WorkContext context);

    public sealed override List<StoreKey> FilesOf(byte[] record)
    {
        List<StoreKey> files = [];
        ValueCodec.Decode(record, typeof(Finished<TResult>), files);
        return files;
    }

    public sealed override async Task<byte[]> ExecuteAsync(WorkContext context, TimeProvider time)
    {
        var started = time.GetUtcNow();
        var result = await RunAsync(context);
        var record = ValueCodec.Encode(new Finished<TResult>(result, started, time.GetUtcNow()));
        context.Store.WriteRecord(context.Name, record);
        return record;
    }
}

/// <summary>Work that one worker does whole.</summary>
internal abstract record WorkerTask<TResult> : Work<TResult>
{
    public abstract TResult Run(WorkContext context);

    public sealed override Task<TResult> RunAsync(WorkContext context) => Task.FromResult(Run(context));
}

internal sealed record Finished<TResult>(TResult Result, DateTimeOffset Started, DateTimeOffset Ended) : IEnvelope
{
    object? IEnvelope.Content => Result;
}

/// <param name="Blocks">One for each of <see cref="Work.BlockTensors"/>.</param>
/// <param name="Report">Takes the fraction done, for the progress display.</param>
internal sealed record WorkContext(
    StoreKey Name,
    IStore Store,
    IBlockSet Blocks,
    Action<double> Report,
    Revisions Revisions
)
{
    public StoredInputs Open(IEnumerable<InputFile> files) => new(Store, files);
}
