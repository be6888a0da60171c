namespace Polyad.Numerics.Threading;

/// <summary>Runs one piece of work, and everything after each of its awaits, on a lane of a compute pool.</summary>
internal sealed class ComputeScheduler(ComputeLane lane, CancellationToken cancellation) : TaskScheduler
{
    public ComputeLane Lane => lane;

    public CancellationToken Cancellation => cancellation;

    public Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.DenyChildAttach, this);

    public Task<T> RunAsync<T>(Func<Task<T>> work) => Run(work).Unwrap();

    /// <summary>Offers part of the caller's loop to another thread.</summary>
    public void AskForHelp(Action help) =>
        Task.Factory.StartNew(_ => help(), lane, cancellation, TaskCreationOptions.DenyChildAttach, this);

    protected override void QueueTask(Task task) =>
        lane.Pool.Enqueue(lane, () => TryExecuteTask(task), isHelp: task.AsyncState == lane);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task>? GetScheduledTasks() => null;
}
