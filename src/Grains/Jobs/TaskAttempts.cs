using Polyad.Grains.Interfaces;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Jobs;

/// <summary>What has gone wrong with one task so far, and when that is enough to give it up.</summary>
internal sealed class TaskAttempts(string stage, ClusterView cluster, TimeProvider time)
{
    private const int MostFailures = 3;
    private const int MostSilosLost = 6;

    private readonly HashSet<SiloAddress> silentOn = [];
    private readonly HashSet<SiloAddress> failedOn = [];
    private int failures;
    private double furthest;
    private long? silentSince;
    private long? storeAwaySince;

    public IReadOnlySet<SiloAddress> FailedOn => failedOn;

    public void Answered(double fraction)
    {
        silentSince = null;
        if (fraction > furthest)
        {
            furthest = fraction;
            silentOn.Clear();
            storeAwaySince = null;
        }
    }

    /// <summary>Throws unless it is worth trying again.</summary>
    public void Failed(SiloAddress silo, Failure failure)
    {
        failedOn.Add(silo);
        if (failure.Kind == FailureKind.Unavailable)
        {
            if (time.GetElapsedTime(storeAwaySince ??= time.GetTimestamp()) > SiloView.LongestOutage)
            {
                throw JobWaits.GivenUp(failure.Message);
            }

            return;
        }

        if (failure.Kind is not (FailureKind.Fault or FailureKind.Disk) || ++failures == MostFailures)
        {
            throw failure.Kind == FailureKind.Fault
                ? new WorkFailedException($"{stage} failed {failures} times: {failure.Message}")
                : failure.ToException();
        }
    }

    /// <inheritdoc cref="Failed"/>
    public void WentSilent(SiloAddress silo, string cause)
    {
        silentOn.Add(silo);
        var silence = time.GetElapsedTime(silentSince ??= time.GetTimestamp());
        if (silence > SiloView.LongestOutage || silentOn.Count(cluster.IsDead) >= MostSilosLost)
        {
            throw new JobAbandonedException(
                $"{stage} was given up: its silos kept dying, or could not be reached for an hour ({cause}). "
                    + "See the silos' logs."
            );
        }
    }
}
