namespace Polyad.Grains.Interfaces.Work;

[GenerateSerializer, Immutable, Alias("WorkOrder")]
public sealed record WorkOrder(
    [property: Id(0)] string Job,
    [property: Id(1)] string Name,
    [property: Id(2)] Parcel Work,
    [property: Id(3)] string? Recomputation,
    [property: Id(4)] string Release
);

public enum WorkPhase
{
    /// <summary>It is not running here, and should be sent again: its silo was lost or is leaving.</summary>
    Absent = 0,
    Running = 1,
    Done = 2,
    Failed = 3,

    /// <summary>It woke on another silo than it was sent to, and is on its way there.</summary>
    Moving = 4,
}

/// <param name="Record">
/// When done, the result's record, unless it is so large that it must be read from the store.
/// </param>
[GenerateSerializer, Immutable, Alias("WorkStatus")]
public sealed record WorkStatus(
    [property: Id(0)] WorkPhase Phase,
    [property: Id(1)] double Fraction = 0,
    [property: Id(2)] byte[]? Record = null,
    [property: Id(3)] Failure? Failure = null
)
{
    /// <summary>What it is waiting for, if it has not begun.</summary>
    [Id(4)]
    public string? Waiting { get; init; }
}

/// <summary>
/// One task. No call lasts as long as the task: each answers within a moment, and a task that nobody asks after stops.
/// </summary>
[Alias("Work")]
public interface IWorkGrain : IGrainWithStringKey
{
    /// <summary>Starts the task on that silo, unless it is running.</summary>
    /// <param name="team">The silos besides its own over which it may spread its blocks.</param>
    [Alias("Start")]
    Task<WorkStatus> StartAsync(WorkOrder order, SiloAddress silo, [Immutable] SiloAddress[] team);

    [Alias("Poll")]
    Task<WorkStatus> PollAsync([Immutable] SiloAddress[] team);

    [Alias("Cancel")]
    Task CancelAsync();
}

/// <summary>Does a task whole.</summary>
[Alias("Worker")]
public interface IWorkerGrain : IWorkGrain;

/// <summary>Does a task by driving blocks, and commits its checkpoints.</summary>
[Alias("Coordinator")]
public interface ICoordinatorGrain : IWorkGrain;
