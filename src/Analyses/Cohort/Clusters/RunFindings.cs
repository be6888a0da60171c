using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;
using Polyad.Signals.Phase;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Clusters;

/// <summary>What one run says, with components numbered as in the results.</summary>
/// <param name="Tests">For each subject; null without a stimulus.</param>
internal sealed record RunFindings(SurrogateTest[]? Tests, MapClusters Maps)
{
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
[Recorded("cohort/examine-run")]
internal sealed record ExamineRun(
    Stored<CpSolution> Solution,
    CohortLayout Layout,
    StimulusTest? Stimulus,
    long ModelBytes,
    int LargestRank
) : WorkerTask<Stored<RunFindings>>
{
    private const long SurrogateStream = -20;
    private const int SubjectsAtOnce = 4;

    public override string Stage() => Stimulus is null ? "Clustering maps" : "Testing against the stimulus";

    public override long MemoryBytes() =>
        3 * ModelBytes
        + (
            Stimulus is { } test
                ? SubjectsAtOnce
                    * PhaseSurrogates.WorkingBytes(test.MostFrames, LargestRank * test.Features.Length, test.Surrogates)
                : 0
        );

    public override Stored<RunFindings> Run(WorkContext context)
    {
        var model = Layout.Arrange(context.Store.Get(Solution));
        var tests = Stimulus is null
            ? null
            : model
                .Subjects.Index()
                .Chunk(SubjectsAtOnce)
                .SelectMany(group =>
                    Parallelism.Map(group.Length, place =>
                        Test(Stimulus, group[place].Index, group[place].Item.Time, context.Store)
                    )
                )
                .ToArray();
        var tested = new RunFindings(tests, new MapClusters([], [], []));
        return context.Store.Put(
            tested with
            {
                Maps = MapClusters.Of(model.SharedMaps(), model.Subjects.Length, tested.Follows),
            }
        );
    }

    // Every run meets the same surrogates, so runs differ by their fits alone.
    private static SurrogateTest Test(StimulusTest test, int subject, Matrix time, IStore store)
    {
        var (frames, features) = store.Get(test.Subjects[subject]);
        var courses = Matrix.Create(frames.Length, time.Columns, (row, column) => time[frames[row], column]);
        var random = new SeededRandom(test.Seed, SurrogateStream, subject);
        return PhaseSurrogates.Test(
            courses,
            features,
            test.Surrogates,
            test.Alpha,
            test.Correction == Correction.Max,
            random
        );
    }
}
