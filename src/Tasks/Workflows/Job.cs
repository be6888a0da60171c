using System.Collections.Concurrent;
using Polyad.Tasks.Storage;

namespace Polyad.Tasks.Workflows;

/// <summary>
/// What a workflow works with. After any loss the workflow simply runs again from the top and finds its finished work
/// recorded, so it must ask for the same work each time, and leave anything heavy to that work.
/// </summary>
internal sealed class Job
{
    private readonly IWorkRunner runner;
    private readonly ConcurrentDictionary<StoreKey, Lazy<Task<byte[]>>> running;
    private readonly ConcurrentQueue<(DateTimeOffset Started, DateTimeOffset Ended)> fits = new();
    private readonly ConcurrentDictionary<string, int> relied = new();
    private readonly ConcurrentDictionary<Type, object> notes = new();

    public Job(IWorkRunner runner, IStore store, IEnumerable<InputFile> inputs, JobProgress progress)
        : this(runner, store, new StoredInputs(store, inputs), progress, new()) { }

    private Job(
        IWorkRunner runner,
        IStore store,
        StoredInputs files,
        JobProgress progress,
        ConcurrentDictionary<StoreKey, Lazy<Task<byte[]>>> running
    )
    {
        this.runner = runner;
        Store = store;
        Files = files;
        Progress = progress;
        this.running = running;
    }

    public IStore Store { get; }

    public StoredInputs Files { get; }

    public JobProgress Progress { get; }

    /// <summary>
    /// The time since the job was submitted when this run of its workflow began, as after a takeover.
    /// </summary>
    public TimeSpan Earlier { get; init; }

    /// <inheritdoc cref="IWorkRunner.Capacity"/>
    public int Capacity => runner.Capacity;

    /// <inheritdoc cref="IWorkRunner.Silos"/>
    public int Silos => runner.Silos;

    public Revisions Revisions => runner.Revisions;

    /// <summary>Each kind of work that it has asked for so far, with its revision.</summary>
    public SortedDictionary<string, int> RestsOn => new(relied, StringComparer.Ordinal);

    /// <summary>The wall time during which any fit was running, as recorded when each ran.</summary>
    public double FitSeconds
    {
        get
        {
            var seconds = 0.0;
            var covered = DateTimeOffset.MinValue;
            foreach (var (started, ended) in fits.OrderBy(fit => fit.Started).Where(fit => fit.Ended > covered))
            {
                seconds += (ended - (started > covered ? started : covered)).TotalSeconds;
                covered = ended;
            }

            return seconds;
        }
    }

    /// <summary>The same job with a clock and progress of its own, for one cell of a sweep.</summary>
    public Job Scope() => new(runner, Store, Files, new JobProgress(), running);

    /// <summary>
    /// Leaves what a step that all analyses share has found, for the results to show. One of each type.
    /// </summary>
    public void Note<T>(T note)
        where T : class => notes[typeof(T)] = note;

    public T? Noted<T>()
        where T : class => notes.GetValueOrDefault(typeof(T)) as T;

    /// <param name="recorded">A type with a <see cref="RecordedAttribute"/>.</param>
    public void RelyOn(Type recorded)
    {
        foreach (var kind in Revisions.KindsOf(recorded))
        {
            relied[kind] = Revisions.Of(kind);
        }
    }

    public async Task<TResult> RunAsync<TResult>(Work<TResult> work)
    {
        RelyOn(work.GetType());
        var name = Revisions.NameOf(work);
        var report = Progress.Begin(work.Stage());
        var finished = Store.Recall<Finished<TResult>>(name)
            ?? Store.Load<Finished<TResult>>(await RunOnceAsync(name, work, report));
        report(1);
        if (work.IsFit())
        {
            fits.Enqueue((finished.Started, finished.Ended));
        }

        return finished.Result;
    }

    /// <summary>
    /// Runs them side by side. The first in the list that fails is reported, without waiting for later ones.
    /// </summary>
    public async Task<TResult[]> RunAllAsync<TResult>(IEnumerable<Work<TResult>> works)
    {
        Task<TResult>[] tasks = [.. works.Select(RunAsync)];
        var results = new TResult[tasks.Length];
        for (var index = 0; index < tasks.Length; index++)
        {
            results[index] = await tasks[index];
        }

        return results;
    }

    private async Task<byte[]> RunOnceAsync(StoreKey name, Work work, Action<double> report)
    {
        try
        {
            return await running.GetOrAdd(name, _ => new(() => runner.RunAsync(name, work, report))).Value;
        }
        finally
        {
            running.TryRemove(name, out _);
        }
    }
}
