using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The scores of Geyer et al. 2020: each trial, undeflated, contracted with a component's electrode, frequency and time
/// vectors.
/// </summary>
internal static class RhoFeatures
{
    /// <summary>
    /// Algorithm 2: ρ-PCA of each covariance tensor. Filters are ordered by class, then by component.
    /// </summary>
    /// <param name="penalties">[component][axis].</param>
    public static async Task<Features> PlsAsync(Lesson lesson, AxisPenalty[][] penalties)
    {
        var components = new List<RhoComponent>();
        var explained = new List<double>();
        foreach (var covariance in await lesson.Trials.OpenAsync(lesson.Covariances()))
        {
            RhoComponent[] found = [];
            foreach (var penalty in penalties)
            {
                found =
                [
                    .. found,
                    .. await RhoPca.NextAsync(covariance, found, [Fixed(penalty)], lesson.Options.Solver),
                ];
            }

            components.AddRange(found);
            explained.AddRange(lesson.Whole ? await ExplainedVariance.OfAsync(covariance, found) : []);
        }

        return await ScoreAsync(lesson, [.. components], [.. explained]);
    }

    /// <summary>Algorithm 3 on the training trials. The components come back without their trial axis.</summary>
    public static async Task<Features> PcaAsync(Lesson lesson)
    {
        const int TrialAxis = 1;
        var tensor = await lesson.Trials.OpenAsync(lesson.Training.Trials, lesson.Scaling);
        var grid = lesson.Options.Grid.ByAxis();
        var found = await RhoPca.FitAsync(
            lesson.Trials.Blocks,
            tensor,
            lesson.Options.Rank,
            [grid[0], [new()], grid[1], grid[2]],
            lesson.Options.Solver with
            {
                SignAxis = TrialAxis,
            }
        );
        var components = found.Select(component =>
            component with
            {
                Vectors = [component.Vectors[0], .. component.Vectors[2..]],
                Penalties = [component.Penalties[0], .. component.Penalties[2..]],
                ZeroedAxis = component.ZeroedAxis > TrialAxis ? component.ZeroedAxis - 1 : component.ZeroedAxis,
            }
        );
        return await ScoreAsync(
            lesson,
            [.. components],
            lesson.Whole ? await ExplainedVariance.OfAsync(tensor, found) : []
        );
    }

    /// <summary>A penalty for each axis, as the only candidates.</summary>
    public static AxisPenalty[][] Fixed(AxisPenalty[] penalties) => [.. penalties.Select(penalty => new[] { penalty })];

    public static TrialFilter FilterOf(RhoComponent component) => new(component.Vectors);

    private static async Task<Features> ScoreAsync(Lesson lesson, RhoComponent[] components, double[] explained) =>
        await lesson.ScoreAsync(components.Select(FilterOf)) with
        {
            Components = components,
            VarianceExplained = explained,
        };
}
