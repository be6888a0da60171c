using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Clusters;

/// <summary>What one run says, with components numbered as in the results.</summary>
/// <param name="Stimulus">Null without one.</param>
internal sealed record RunFindings(StimulusOutcome? Stimulus, MapClusters Maps)
{
    private SurrogateTest[]? Tests => Stimulus?.Subjects;

    public bool Follows(int subject, int component) =>
        Tests?[subject] is { } test
        && Enumerable.Range(0, test.R.Columns).Any(feature => test.IsSignificant(component, feature));

    /// <summary>The subjects in whom any component, shared or their own, follows the stimulus.</summary>
    public int[] Responders() =>
        [
            .. Enumerable
                .Range(0, Tests?.Length ?? 0)
                .Where(subject =>
                    Enumerable.Range(0, Tests![subject].R.Rows).Any(component => Follows(subject, component))
                ),
        ];
}

/// <summary>Tests one run's time courses against the stimulus, and clusters its shared maps.</summary>
[Recorded("cohort/examine-run", Revision = 2)]
internal sealed record ExamineRun(
    Stored<CpSolution> Solution,
    CohortLayout Layout,
    StimulusTest? Stimulus,
    long ModelBytes,
    int LargestRank
) : WorkerTask<Stored<RunFindings>>
{
    public override string Stage() => Stimulus is null ? "Clustering maps" : "Testing against the stimulus";

    public override long MemoryBytes() =>
        3 * ModelBytes
        + (
            Stimulus is { } test
                ? ShiftedCorrelations.WorkingBytes(test.MostFrames, LargestRank * test.Features.Length, test.Surrogates)
                : 0
        );

    public override Stored<RunFindings> Run(WorkContext context)
    {
        var model = Layout.Arrange(context.Store.Get(Solution));
        var tested = new RunFindings(Stimulus?.Run(model, context.Store), new MapClusters([], [], []));
        return context.Store.Put(
            tested with
            {
                Maps = MapClusters.Of(model.SharedMaps(), model.Subjects.Length, tested.Follows),
            }
        );
    }
}
