using Microsoft.Extensions.Logging;
using Polyad.Grains.Interfaces.Jobs;

namespace Polyad.Grains;

internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Job {Job} runs here")]
    public static partial void JobStarted(this ILogger logger, string job);

    [LoggerMessage(2, LogLevel.Information, "Job {Job} ended as {Phase}. {Cause}")]
    public static partial void JobEnded(this ILogger logger, string job, JobPhase phase, string? cause);

    [LoggerMessage(3, LogLevel.Error, "Work of job {Job} failed")]
    public static partial void WorkFailed(this ILogger logger, string job, Exception exception);

    [LoggerMessage(4, LogLevel.Information, "Job {Job} recovers: {Cause}")]
    public static partial void Recovering(this ILogger logger, string job, string cause);

    [LoggerMessage(5, LogLevel.Warning, "The state of {Grain} could not be saved: {Cause}")]
    public static partial void StateNotSaved(this ILogger logger, string grain, string cause);

    [LoggerMessage(6, LogLevel.Information, "Task {Task} of job {Job} is coordinated here, with {Blocks} blocks")]
    public static partial void Coordinating(this ILogger logger, string task, string job, int blocks);
}
