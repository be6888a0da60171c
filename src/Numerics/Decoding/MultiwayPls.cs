using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The baselines that regress the labels on one score after another, for each class against the rest.
/// </summary>
internal static class MultiwayPls
{
    /// <summary>
    /// N-PLS (Bro 1996). A component is the best rank-1 fit to the covariance of the trials with what the earlier
    /// scores leave of the response. That is orthogonal to those scores, so deflating the trials would change neither
    /// it nor the scores' span.
    /// </summary>
    public static async Task<Features> NPlsAsync(Lesson lesson)
    {
        List<Features> found = [];
        foreach (var response in lesson.Training.Contrasts())
        {
            List<double[]> scores = [];
            while (scores.Count < lesson.Options.Rank)
            {
                var covariance = (await lesson.Trials.OpenAsync([lesson.Sum(GramSchmidt.Residual(response, scores))]))[
                    0
                ];
                var component = await RhoPca.NextAsync(covariance, [], [RhoPca.NoPenalties(3)], lesson.Options.Solver);
                found.Add(await lesson.ScoreAsync(component.Select(RhoFeatures.FilterOf)));
                scores.Add(lesson.Centred(found[^1].Scores.Values));
            }
        }

        return Join(found);
    }

    /// <summary>
    /// HOPLS (Zhao et al. 2013) for one response. With E the deflated trials and f the deflated response, a component's
    /// filter is the Tucker approximation of Eᵀf, and its unit scores t are E's by that filter. E then loses t times
    /// the part of Eᵀt that lies within the component's loadings, and f loses its part along t. E is never formed: its
    /// terms are subtracted from results.
    /// </summary>
    public static async Task<Features> HoplsAsync(Lesson lesson)
    {
        List<Features> found = [];
        foreach (var response in lesson.Training.Contrasts())
        {
            List<Deflation> removed = [];
            while (removed.Count < lesson.Options.Rank)
            {
                var covariance = await DeflatedSumAsync(lesson, response, removed);
                var loadings = await TrialLoadings.OfAsync(
                    covariance,
                    lesson.Trials.TrialShape,
                    lesson.Options.Loadings,
                    lesson.Options
                );
                var weights = loadings.Expand(loadings.Compress(covariance));
                Vectors.Normalize(weights);
                found.Add(await lesson.ScoreAsync([new TrialFilter(Weights: weights)]));

                var scores = lesson.Centred(found[^1].Scores.Values);
                removed.ForEach(term =>
                    TensorPrimitives.MultiplyAdd(
                        term.Scores,
                        -Vectors.Dot<double>(term.Pattern, weights),
                        scores,
                        scores
                    )
                );
                Vectors.Normalize(scores);
                removed.Add(
                    new(scores, loadings.Expand(loadings.Compress(await DeflatedSumAsync(lesson, scores, removed))))
                );
                GramSchmidt.Residual(response, [scores]).CopyTo(response, 0);
            }
        }

        return Join(found);
    }

    private static async Task<double[]> DeflatedSumAsync(Lesson lesson, double[] coefficients, List<Deflation> removed)
    {
        var sum = (await lesson.Trials.SumAsync(lesson.Sum(coefficients)))[0];
        removed.ForEach(term =>
            TensorPrimitives.MultiplyAdd(term.Pattern, -Vectors.Dot<double>(term.Scores, coefficients), sum, sum)
        );
        return sum;
    }

    private static Features Join(List<Features> singles) =>
        new(
            Matrix.FromColumns([.. singles.Select(single => single.Scores.Values)]),
            [.. singles.SelectMany(single => single.Filters)]
        );

    /// <summary>
    /// One term that HOPLS has taken from the trials: unit scores times a pattern of a trial's shape.
    /// </summary>
    private sealed record Deflation(double[] Scores, double[] Pattern);
}
