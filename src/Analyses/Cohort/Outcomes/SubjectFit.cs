using MathNet.Numerics.Statistics;
using Polyad.Analyses.Cohort.Fitting;

namespace Polyad.Analyses.Cohort.Outcomes;

/// <summary>How one subject is fitted, and how it stands among the others.</summary>
/// <param name="Weight">Its part in the shared components, as the fit weights it; 0 when nothing is shared.</param>
/// <param name="FitsBadly">
/// Whether its relative error is at least 0.1, and one half, above the median subject's.
/// </param>
internal sealed record SubjectFit(double Fit, double Weight, bool FitsBadly, bool IsDominant)
{
    private const double WorseBy = 0.1;
    private const double WorseTimes = 1.5;
    private const double DominantTimes = 3;

    /// <summary>Whether one of several parts of a whole is more than three times the mean of the others.</summary>
    public static bool Dominates(double portion, int parts) =>
        parts > 1 && portion > DominantTimes * (1 - portion) / (parts - 1);

    public static SubjectFit[] Of(CohortModel model, double[] fits, double[] norms, SubjectScale scale)
    {
        var largest = norms.Max();
        double Loudness(double norm) => scale == SubjectScale.None && norm > 0 ? Math.Pow(norm / largest, 2) : 1;
        double[] pulls =
        [
            .. model.Subjects.Zip(norms, (subject, norm) =>
                subject.Shares.Take(model.Shared.OnEither()).Sum() * Loudness(norm)
            ),
        ];
        var total = pulls.Sum();
        var usualError = 1 - fits.Median();
        var worstUsual = Math.Max(usualError + WorseBy, WorseTimes * usualError);
        return [.. fits.Zip(pulls, (fit, pull) =>
            {
                var weight = total > 0 ? pull / total : 0;
                return new SubjectFit(fit, weight, 1 - fit > worstUsual, Dominates(weight, fits.Length));
            })];
    }
}
