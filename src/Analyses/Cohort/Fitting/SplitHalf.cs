using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using Assignment = Polyad.Numerics.Statistics.Assignment;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>Whether two halves of the subjects, fitted apart, find the same shared components.</summary>
internal static class SplitHalf
{
    public const int LeastSubjects = 4;
    private const int UsualSplits = 3;
    private const long SplitStream = -21;

    /// <summary>The subjects in two random halves, each in their own order.</summary>
    public static int[][] Halves(int subjects, SeededRandom random)
    {
        var order = random.Permutation(subjects);
        return [.. order.Chunk((subjects + 1) / 2).Select(half => half.Order().ToArray())];
    }

    /// <summary>
    /// For each kept component, the congruence between its versions in two halves. The halves are matched with each
    /// other alone. Only then is each pair named after the kept component most like it.
    /// </summary>
    public static double[] Agreement(Matrix[] first, Matrix[] second, Matrix[] kept)
    {
        var between = Congruence.OfComponents(first, second);
        var partners = Assignment.Best(between);
        var toFirst = Congruence.OfComponents(kept, first);
        var toSecond = Congruence.OfComponents(kept, second);
        var likeness = Matrix.Create(partners.Length, partners.Length, (component, pair) =>
            toFirst[component, pair] + toSecond[component, partners[pair]]
        );
        return [.. Assignment.Best(likeness).Select(pair => between[pair, partners[pair]])];
    }

    /// <summary>Checks the setting, and returns the number of splits.</summary>
    public static int Check(CohortStudy study, int subjects, bool sharesAnything) =>
        study.Stability switch
        {
            null => 0,
            { Splits: var splits } when subjects >= LeastSubjects && sharesAnything => splits ?? UsualSplits,
            { Splits: null or 0 } => 0,
            { Splits: var splits } => throw Refusal.Of(
                $"stability.splits = {splits} needs at least {LeastSubjects} subjects and a shared component",
                "Remove it."
            ),
        };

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
        var starts = study.Model.StartCount();
        var count = size.Shared.OnEither() > 0 ? Check(study, tensors.Length, sharesAnything: true) : 0;
        var splits = await Task.WhenAll(Enumerable.Range(0, count).Select(CompareAsync));
        return splits.Length == 0
            ? null
            : [.. splits[0].Select((_, component) => splits.Average(split => split[component]))];

        async Task<double[]> CompareAsync(int split)
        {
            // The halves start apart, or what they agree on could be their common start.
            var halves = await Task.WhenAll(
                Halves(tensors.Length, new SeededRandom(study.Seed, SplitStream, split))
                    .Select(
                        (half, side) =>
                            job.FitCpAsync(
                                "Fitting halves of the cohort",
                                [.. half.Select(subject => tensors[subject])],
                                study.Problem([.. half.Select(subject => size.Ranks[subject])], size.Shared),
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
        Matrix[] Axes(Stored<CpSolution> solution) => Layout.Arrange(context.Store.Get(solution)).CommonAxes();
        return SplitHalf.Agreement(Axes(First), Axes(Second), Axes(Kept));
    }
}
