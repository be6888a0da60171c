using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Seizures;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Seizures;

/// <summary>One component of a reduction, in the same terms for every method.</summary>
/// <param name="Profile">Its course over time, averaged over the seizures where each has its own.</param>
/// <param name="Weights">How much of it each seizure holds.</param>
/// <param name="Cluster">The number of a cluster that loads on it; null when other components have taken all.</param>
internal sealed record SeizureComponent(double[] Profile, double[] Weights, int? Cluster)
{
    /// <summary>Those that have edges; null for a method without components.</summary>
    /// <param name="stages">The background first.</param>
    public static SeizureComponent[]? Of(Reduction reduction, SeizureStage[] stages)
    {
        if (reduction.Time is not { } time)
        {
            return null;
        }

        var used = time.Columns - reduction.Unused();
        var loadings = Matrix.Create(used, stages.Length - 1, (component, stage) =>
            stages[stage + 1].Edges.Average(edge => Math.Abs(reduction.Edge[edge, component]))
        );
        return
        [
            .. Assignment
                .Best(loadings)
                .Select((stage, component) => Describe(component, stage >= 0 ? stage + 1 : null)),
        ];

        SeizureComponent Describe(int component, int? cluster)
        {
            if (reduction.Seizure is { } weights)
            {
                return new(time.Column(component), weights.Column(weights.Columns == 1 ? 0 : component), cluster);
            }

            // Without a factor for the seizures, a time column holds one seizure after another.
            var times = stages[0].MeanCourse.Length;
            double[][] courses = [.. time.Column(component).Chunk(times)];
            double[] profile =
            [
                .. Enumerable.Range(0, times).Select(index => courses.Average(course => course[index])),
            ];
            return new(profile, [.. courses.Select(course => Vectors.Norm(course))], cluster);
        }
    }
}
