using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Recordings;

/// <summary>All that a task needs to read one subject's preprocessed signals.</summary>
/// <param name="Paths">Every file that opening the runs reads.</param>
/// <param name="WorkingBytes">About the most memory that the filters hold while a run is read.</param>
internal sealed record SignalSource(RunSource[] Runs, Preprocessing Preprocessing, string[] Paths, long WorkingBytes)
{
    public InputFile[] Pinned { get; init; } = [];

    /// <summary>What an earlier task learnt from these signals, if anything.</summary>
    public Stored<FittedStep>? Fitted { get; init; }

    /// <summary>With the files' hashes, as it must be to go into a task.</summary>
    public SignalSource Pin(StoredInputs files) => this with { Pinned = files.Pin(Paths) };

    /// <summary>One run, preprocessed. The caller disposes it.</summary>
    public Recording Open(IStore store, int run)
    {
        var mix = Fitted is null ? null : store.Get(Fitted).Runs[run];
        return Preprocessing.Apply(Runs[run].Open(new StoredInputs(store, Pinned)), Runs[run], mix);
    }
}

/// <summary>A task on a subject's signals, which may come from files or straight from a simulator.</summary>
internal abstract record SignalTask<TResult>(SignalSource Source) : WorkerTask<TResult>
{
    public sealed override TResult Run(WorkContext context) =>
        Run(run => Source.Open(context.Store, run), context.Store, context.Report);

    /// <param name="open">Gives a run, preprocessed.</param>
    public abstract TResult Run(Func<int, Recording> open, IStore store, Action<double> report);
}

internal interface ISignalRunner
{
    Task<TResult[]> RunAsync<TResult>(IEnumerable<SignalTask<TResult>> tasks);
}

internal sealed class JobSignals(Job job) : ISignalRunner
{
    public Task<TResult[]> RunAsync<TResult>(IEnumerable<SignalTask<TResult>> tasks) =>
        job.RunAllAsync(tasks.Select(task => task with { Source = task.Source.Pin(job.Files) }));
}

/// <summary>Runs tasks on the spot, on a recording in memory.</summary>
internal sealed class MemorySignals(Recording recording, IStore store) : ISignalRunner
{
    public Task<TResult[]> RunAsync<TResult>(IEnumerable<SignalTask<TResult>> tasks) =>
        Task.FromResult<TResult[]>([
            .. tasks.Select(task =>
                task.Run(run => task.Source.Preprocessing.Apply(recording, task.Source.Runs[run]), store, _ => { })
            ),
        ]);
}
