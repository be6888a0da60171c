using Polyad.Numerics;
using Polyad.Numerics.Seizures;

namespace Polyad.Analyses.Seizures;

/// <summary>One cluster of edges.</summary>
/// <param name="Courses">Its mean phase locking, seizure x time.</param>
/// <param name="Active">When it stands out from the background.</param>
internal sealed record SeizureStage(int[] Edges, Matrix Courses, double[] MeanCourse, ActiveSpan Active)
{
    /// <summary>Whether it stands out by locking less than the background does.</summary>
    public bool IsBelow { get; init; }

    /// <summary>Whether it stands out all the time, and so marks no stage.</summary>
    public bool IsSteady => Active == new ActiveSpan(0, MeanCourse.Length - 1);

    /// <summary>The largest cluster, which is the background, and then the others in order of onset.</summary>
    public static SeizureStage[] Of(int[] labels, Matrix[] courses)
    {
        SeizureStage[] clusters =
        [
            .. courses.Select(
                (course, label) =>
                    new SeizureStage(
                        [.. Enumerable.Range(0, labels.Length).Where(edge => labels[edge] == label)],
                        course,
                        [.. Enumerable.Range(0, course.Columns).Select(time => course.Column(time).Average())],
                        new ActiveSpan(0, course.Columns - 1)
                    )
            ),
        ];
        var background = clusters.MaxBy(cluster => cluster.Edges.Length)!;
        return
        [
            background,
            .. clusters
                .Where(cluster => !ReferenceEquals(cluster, background))
                .Select(cluster => cluster.Against(background))
                .OrderBy(cluster => cluster.Active.First)
                .ThenBy(cluster => cluster.Active.Last),
        ];
    }

    private SeizureStage Against(SeizureStage background)
    {
        double[] excess = [.. MeanCourse.Zip(background.MeanCourse, (own, rest) => own - rest)];
        var below = excess.Sum() < 0 && -excess.Min() > excess.Max();
        return this with
        {
            IsBelow = below,
            Active = ActiveSpan.Of(below ? [.. excess.Select(value => -value)] : excess),
        };
    }
}
