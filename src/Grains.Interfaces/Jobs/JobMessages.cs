namespace Polyad.Grains.Interfaces.Jobs;

[GenerateSerializer, Immutable, Alias("JobInput")]
public sealed record JobInput([property: Id(0)] string Path, [property: Id(1)] string Sha256);

/// <param name="Study">The resolved study, as TOML.</param>
/// <param name="StudyFile">Its name for messages, as the user gave it.</param>
/// <param name="StudyFolder">
/// Where it lay on the client, which only clients use, to write the paths of a results folder's study.
/// </param>
[GenerateSerializer, Immutable, Alias("JobRequest")]
public sealed record JobRequest(
    [property: Id(0)] string Study,
    [property: Id(1)] JobInput[] Inputs,
    [property: Id(2)] string Analysis,
    [property: Id(3)] string StudyFile,
    [property: Id(4)] string StudyFolder
)
{
    /// <summary>Set, to a name of its own, by a submission that is to ignore all finished work.</summary>
    [Id(5)]
    public string? Recomputation { get; init; }
}

public enum JobPhase
{
    Unknown = 0,
    Running = 1,
    Done = 2,
    Failed = 3,
    Cancelled = 4,
}

[GenerateSerializer, Immutable, Alias("StageStatus")]
public sealed record StageStatus(
    [property: Id(0)] string Stage,
    [property: Id(1)] double Done,
    [property: Id(2)] int Total
);

[GenerateSerializer, Immutable, Alias("JobStatus")]
public sealed record JobStatus(
    [property: Id(0)] string Id,
    [property: Id(1)] JobPhase Phase,
    [property: Id(2)] string Analysis,
    [property: Id(3)] string StudyFile,
    [property: Id(4)] DateTimeOffset Submitted,
    [property: Id(5)] DateTimeOffset? Ended,
    [property: Id(6)] StageStatus[] Stages,
    [property: Id(7)] Failure? Failure
)
{
    /// <summary>What a running job is waiting for, if anything, as a sentence.</summary>
    [Id(8)]
    public string? Waiting { get; init; }
}

/// <param name="Key">Its name in the store, which is the hash of its content.</param>
[GenerateSerializer, Immutable, Alias("JobFile")]
public sealed record JobFile([property: Id(0)] string Path, [property: Id(1)] string Key);

[GenerateSerializer, Immutable, Alias("JobOutput")]
public sealed record JobOutput(
    [property: Id(0)] JobRequest Request,
    [property: Id(1)] JobFile[] Files,
    [property: Id(2)] string[] Findings,
    [property: Id(3)] string[] Warnings
)
{
    /// <summary>The release that computed it. Null for the first release, which did not say.</summary>
    [Id(4)]
    public string? Release { get; init; }

    /// <summary>Whether parts of it failed, so that it does not answer a later submission.</summary>
    [Id(5)]
    public bool HasFailures { get; init; }
}
