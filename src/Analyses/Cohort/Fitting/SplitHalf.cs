using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>Whether two halves of the subjects, fitted apart, find the same shared components.</summary>
internal static class SplitHalf
{
    private const int LeastSubjects = 4;
    private const int UsualSplits = 3;
    private const long SplitStream = -21;

    /// <summary>Checks the setting, and returns the number of splits.</summary>
    public static int Check(CohortStudy study, int subjects, bool sharesAnything) =>
        study.Stability is null ? 0
        : subjects >= LeastSubjects && sharesAnything ? study.Stability.Splits ?? UsualSplits
        : study.Stability.Splits is null or 0 ? 0
        : throw new InputException(
            FormattableString.Invariant(
                $"stability.splits = {study.Stability.Splits} needs at least {LeastSubjects} subjects and a shared component. Remove it."
            )
        );

    /// <summary>
    /// For each common component of the kept run, the congruence between its two halves' versions, averaged over the
    /// splits.
    /// </summary>
    public static async Task<double[]?> RunAsync(
        CohortStudy study,
        TensorRef[] tensors,
        ModelSize size,
        Stored<CpSolution> kept,
        CohortLayout layout,
        Job job
    )
    {
        var starts = study.Model.Starts;
        var count = size.Shared.OnEither() > 0 ? Check(study, tensors.Length, sharesAnything: true) : 0;
        var splits = await Task.WhenAll(Enumerable.Range(0, count).Select(CompareAsync));
        return splits.Length == 0
            ? null
            : [.. splits[0].Select((_, component) => splits.Average(split => split[component]))];

        async Task<double[]> CompareAsync(int split)
        {
            int[] order = [.. Enumerable.Range(0, tensors.Length)];
            new SeededRandom(study.Seed, SplitStream, split).Shuffle<int>(order);

            // The halves start apart, or what they agree on could be their common start.
            var halves = await Task.WhenAll(
                order
                    .Chunk((order.Length + 1) / 2)
                    .Select(
                        (half, side) =>
                            job.FitCpAsync(
                                "Fitting halves of the cohort",
                                [.. half.Order().Select(subject => tensors[subject])],
                                study.Problem([.. half.Order().Select(subject => size.Ranks[subject])], size.Shared),
                                [
                                    .. Enumerable
                                        .Range(split * starts, starts)
                                        .Select(number => new CpStart(study.Seed, -1 - side - 2 * number)),
                                ]
                            )
                    )
            );
            return await job.RunAsync(
                new CompareHalves(halves[0].Best().Solution, halves[1].Best().Solution, kept, layout)
            );
        }
    }
}

/// <summary>
/// The halves are matched with each other alone. Only then is each pair named after the kept run's component most like
/// it.
/// </summary>
[Recorded("cohort/compare-halves")]
internal sealed record CompareHalves(
    Stored<CpSolution> First,
    Stored<CpSolution> Second,
    Stored<CpSolution> Kept,
    CohortLayout Layout
) : WorkerTask<double[]>
{
    public override string Stage() => "Comparing halves";

    public override double[] Run(WorkContext context)
    {
        // A half's norms are not the cohort's first ones, but they only decide an order that the matching undoes.
        Matrix[][] axes =
        [
            .. new[] { First, Second, Kept }.Select(solution =>
                Layout.Arrange(context.Store.Get(solution)).CommonAxes()
            ),
        ];
        var between = Congruence.OfComponents(axes[0], axes[1]);
        var partners = Assignment.Best(between);
        var toFirst = Congruence.OfComponents(axes[2], axes[0]);
        var toSecond = Congruence.OfComponents(axes[2], axes[1]);
        var pairs = Assignment.Best(
            Matrix.Create(partners.Length, partners.Length, (component, pair) =>
                toFirst[component, pair] + toSecond[component, partners[pair]]
            )
        );
        return [.. pairs.Select(pair => between[pair, partners[pair]])];
    }
}
