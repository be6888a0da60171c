using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Clusters;

/// <summary>A run as Table 2 of Wang et al. (2020) scores it.</summary>
/// <param name="Objective">Σ |X - model|², in the data's units.</param>
/// <param name="RelativeError">Σ |X - model| / |X|.</param>
internal sealed record RunScore(
    double Objective,
    double RelativeError,
    double Fit,
    int Iterations,
    StopReason Stop,
    int Responders,
    int Clusters,
    int OfInterest
);

/// <param name="Similarity">
/// [subject][component] of the kept run: its mean congruence, on all three axes, with its match in each other run.
/// </param>
/// <param name="Clusters">The clusters of interest, or every cluster when there is no stimulus.</param>
internal sealed record Stability(RunScore[] Runs, int Kept, double[][] Similarity, RecurringCluster[] Clusters)
{
    /// <summary>A congruence from which two components count as the same.</summary>
    public const double Reproduced = 0.85;

    /// <summary>
    /// A subject that hardly has a shared component says little about it, so subjects count by their part in it.
    /// </summary>
    public double SharedSimilarity(CohortModel model, int component) =>
        model.Portions(component).Zip(Similarity, (portion, subject) => portion * subject[component]).Sum();

    public static int CountReproduced(IEnumerable<double> congruences) =>
        congruences.Count(value => value >= Reproduced);

    /// <summary>A score's mean, standard deviation and extremes over the runs.</summary>
    public (double Mean, double Deviation, double Least, double Most) Spread(Func<RunScore, double> score) =>
        (Runs.Average(score), Runs.Select(score).StandardDeviation(), Runs.Min(score), Runs.Max(score));

    /// <summary>A recurring cluster's number in the kept run, if it occurs there.</summary>
    public int? KeptCluster(RecurringCluster cluster) =>
        cluster.Occurrences.FirstOrDefault(seen => seen.Run == Kept)?.Cluster;
}

internal sealed record FinishedRun(Stored<CpSolution> Solution, Stored<RunFindings> Findings);

/// <summary>Compares the runs with the kept one, reading them one at a time.</summary>
[Recorded("cohort/compare-runs")]
internal sealed record CompareRuns(
    FinishedRun[] Runs,
    int Kept,
    CohortLayout Layout,
    double[]? Frequencies,
    long ModelBytes
) : WorkerTask<Stored<Stability>>
{
    public override string Stage() => "Comparing runs";

    public override long MemoryBytes() => 6 * ModelBytes + (32 << 20);

    public override Stored<Stability> Run(WorkContext context)
    {
        var kept = Layout.Arrange(context.Store.Get(Runs[Kept].Solution));
        var scores = new RunScore[Runs.Length];
        var recurring = new RecurringClusters();
        double[][] similarity = [.. kept.Subjects.Select(subject => new double[subject.Shares.Length])];
        foreach (var (done, run) in Enumerable.Range(0, Runs.Length).OrderBy(run => run != Kept).Index())
        {
            var solution = context.Store.Get(Runs[run].Solution);
            var findings = context.Store.Get(Runs[run].Findings);
            var model = Layout.Arrange(solution);
            scores[run] = Score(solution, findings);
            recurring.Add(
                run,
                [
                    .. findings
                        .Maps.Clusters.Index()
                        .Where(cluster => findings.Stimulus is null || cluster.Item.OfInterest),
                ],
                cluster => ClusterActivity.Of(cluster, model, findings, Layout.Norms, Frequencies)
            );
            for (var subject = 0; subject < similarity.Length && run != Kept; subject++)
            {
                var matched = Congruence.Recovery(kept.Subjects[subject].Axes(), model.Subjects[subject].Axes());
                TensorPrimitives.Divide<double>(matched, Runs.Length - 1, matched);
                TensorPrimitives.Add<double>(similarity[subject], matched, similarity[subject]);
            }

            context.Report((double)done / Runs.Length);
        }

        return context.Store.Put(
            new Stability(
                scores,
                Kept,
                similarity,
                recurring.Finish(run => context.Store.Get(Runs[run].Findings).Maps.Clusters)
            )
        );
    }

    private RunScore Score(CpSolution solution, RunFindings findings) =>
        new(
            solution.BlockFits.Zip(Layout.Norms, (fit, norm) => Math.Pow((1 - fit) * norm, 2)).Sum(),
            solution.BlockFits.Sum(fit => 1 - fit),
            solution.Fit,
            solution.FitHistory.Length,
            solution.Stop,
            findings.Responders().Length,
            findings.Maps.Clusters.Length,
            findings.Maps.Clusters.Count(cluster => cluster.OfInterest)
        );
}
