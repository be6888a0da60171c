using Polyad.Inputs.Connectivity;
using Polyad.Numerics.Seizures;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Seizures;

/// <summary>Why the stages of a study could not be tested.</summary>
internal enum StageObstacle
{
    OneSeizure,
    TooFewTimes,
}

/// <summary>From the edges' clusters to timed and tested stages.</summary>
internal static class SeizureStaging
{
    /// <summary>
    /// The test takes the cosines of a course for independent, which those of a very short one are not.
    /// </summary>
    public const int FewestTimes = 8;

    /// <summary>Null when there is none.</summary>
    public static StageObstacle? Obstacle(NetworkSet networks)
    {
        if (networks.Names.Length == 1)
        {
            return StageObstacle.OneSeizure;
        }

        return networks.Ends.Between(networks.Times.Length) < FewestTimes ? StageObstacle.TooFewTimes : null;
    }

    /// <summary>The largest cluster, which is the background, and then the others in order of onset.</summary>
    public static async Task<SeizureStage[]> RunAsync(
        SeizuresStudy study,
        NetworkSet networks,
        TensorRef stack,
        int[] labels,
        Job job
    )
    {
        var groups = Enumerable.Range(0, labels.Length).GroupBy(edge => labels[edge]).OrderBy(group => group.Key);
        int[][] members = [.. groups.Select(group => group.ToArray())];
        var courses = await job.RunAsync(new ClusterCourses(stack, labels));
        var timings = await job.RunAsync(new TimeStages(stack, members, SeizureChecks.Baseline(study.Model, networks)));
        SeizureStage[] clusters =
        [
            .. members.Select((edges, label) => new SeizureStage(edges, courses[label], timings[label])),
        ];
        var background = clusters.MaxBy(cluster => cluster.Edges.Length)!;
        SeizureStage[] others = [.. clusters.Where(cluster => !ReferenceEquals(cluster, background))];
        if (others.Length > 0 && Obstacle(networks) is null)
        {
            var times = new ActiveSpan(networks.Ends.AtStart, networks.Times.Length - 1 - networks.Ends.AtEnd);
            var pValues = await job.RunAsync(
                new TestStages(stack, times, [.. others.Select(stage => stage.Edges)], study.Seed)
            );
            others = [.. others.Zip(pValues, (stage, p) => stage with { PValue = p })];
        }

        return [background, .. others.OrderBy(stage => stage.Active.First).ThenBy(stage => stage.Active.Last)];
    }
}
