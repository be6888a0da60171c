using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Rhythms;

/// <summary>
/// Fits random halves of the cohort apart, each from starts of its own, and compares their maps and spectra. One set of
/// splits chooses the rank, and another says how well the chosen components replicate.
/// </summary>
internal sealed class RhythmRank(CohortStudy study, TensorRef[] subjects, Job job)
{
    public const string Stage = "Fitting halves of the cohort";

    /// <summary>For choosing, and as many again for reporting.</summary>
    public const int Splits = 11;

    /// <summary>A rhythm needs a second component beside it, for the background.</summary>
    private const int LeastRank = 2;

    /// <summary>
    /// Halves of a small cohort differ by who is in them, and would leave room for one rhythm at most. So it gets at
    /// least this rank, and the replication says what that is worth.
    /// </summary>
    private const int SmallCohortRank = 3;

    private const int LeastLargeCohort = 20;

    private const int FailuresThatEndTheSearch = 2;
    private const int SubjectsInABlock = 128;
    private const long SplitStream = -22;

    /// <summary>Congruences are wanted to two digits, which takes far fewer sweeps than the reported fit.</summary>
    private const double HalvesTolerance = 1e-5;

    public bool CanHalve => subjects.Length >= SplitHalf.LeastSubjects;

    /// <summary>The largest rank that replicates, and every rank that was tried.</summary>
    public async Task<(int Rank, RankTrial[] Trials)> ChooseAsync()
    {
        var most = study.Model.MostRank();
        if (!study.Model.Rank.IsAuto() || !CanHalve)
        {
            return (study.Model.Rank.Values.FirstOrDefault(Math.Min(SmallCohortRank, most)), []);
        }

        List<RankTrial> trials = [];
        var chosen = Math.Min(subjects.Length < LeastLargeCohort ? SmallCohortRank : LeastRank, most);
        for (var rank = chosen; rank <= Math.Min(most, chosen + FailuresThatEndTheSearch); rank++)
        {
            var halves = await FitSplitsAsync(rank, firstSplit: 0);
            trials.Add(new RankTrial(rank, [.. halves.Select(pair => Congruence.Recovery(pair[0], pair[1]).Min())]));
            chosen = trials[^1].Replicates ? rank : chosen;
        }

        return (chosen, [.. trials]);
    }

    /// <summary>
    /// For each fitted component, its mean congruence between halves, over splits that had no say in the rank.
    /// </summary>
    /// <param name="kept">The whole cohort's maps and spectra.</param>
    public async Task<double[]> ReplicationAsync(Matrix[] kept)
    {
        var halves = await FitSplitsAsync(kept[0].Columns, firstSplit: Splits);
        return
        [
            .. Matrix
                .SumOfRows(halves.Select(pair => SplitHalf.Agreement(pair[0], pair[1], kept)))
                .Select(sum => sum / Splits),
        ];
    }

    /// <summary>[split][half]: maps and spectra.</summary>
    private Task<Matrix[][][]> FitSplitsAsync(int rank, int firstSplit) =>
        Task.WhenAll(
            Enumerable
                .Range(firstSplit, Splits)
                .Select(split =>
                {
                    var halves = SplitHalf.Halves(subjects.Length, new SeededRandom(study.Seed, SplitStream, split));
                    return Task.WhenAll(halves.Select((half, side) => FitHalfAsync(half, rank, 2 * split + side)));
                })
        );

    private async Task<Matrix[]> FitHalfAsync(int[] half, int rank, int number)
    {
        var blocks = await job.RunAllAsync(
            half.Chunk(SubjectsInABlock)
                .Select(some => new JoinSubjects([.. some.Select(subject => subjects[subject])]))
        );
        var problem = CpProblem.OfStretches(blocks.Length, order: 3, rank) with
        {
            Accelerate = study.Model.Accelerate,
            Tolerance = Math.Max(study.Model.Tolerance, HalvesTolerance),
            MaxIterations = study.Model.MaxIterations,
        };

        // Negative numbers keep these starts apart from the whole cohort's. There are many halves to share between
        // silos, so each advances all its starts together.
        var count = study.Model.StartCount();
        CpStart[] starts =
        [
            .. Enumerable.Range(number * count, count).Select(start => new CpStart(study.Seed, -1 - start)),
        ];
        var runs = await job.RunAsync(new CpFit(Stage, blocks, problem, starts));
        return job.Store.Get(runs.Best().Solution).Factors[0][1..];
    }
}
