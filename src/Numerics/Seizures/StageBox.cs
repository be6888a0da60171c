namespace Polyad.Numerics.Seizures;

/// <summary>
/// A stage as a box fitted to a course's own change: one level during the span, and another outside it.
/// </summary>
/// <param name="Reference">The mean over the baseline, or without one the mean outside the span.</param>
internal sealed record StageBox(ActiveSpan Span, double Level, double Reference)
{
    /// <summary>A fall has no clear second end if a single step explains this share of what its box does.</summary>
    private const double NearlyAsMuch = 0.95;

    /// <summary>A change below this share of the course's largest value is rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Negative for a fall, and 0 for a course that never changes, whose span is all times.</summary>
    public double Change => Level - Reference;

    /// <summary>
    /// The rise or fall with the least squared error, of all spans. Either side of a single step could be the stage. It
    /// is the side without the baseline, or else the higher one, as the stages of Frusque et al. (2019) are times of
    /// locking.
    /// </summary>
    public static StageBox Of(double[] course, ActiveSpan? baseline)
    {
        if (course.Max() - course.Min() <= Rounding * course.Max(Math.Abs))
        {
            return new(new(0, course.Length - 1), course[0], course[0]);
        }

        var fit = new BoxFit(course);
        var best = fit.Best(AllSpans(course.Length).Where(span => baseline is not { } before || !span.Holds(before)));
        if (baseline is null && fit.Excess(best) < 0)
        {
            var step = fit.Best(Steps(course.Length).Where(side => fit.Excess(side) > 0).DefaultIfEmpty(best));
            best = fit.Explained(step) >= NearlyAsMuch * fit.Explained(best) ? step : best;
        }

        return In(course, best, baseline);
    }

    /// <summary>The levels of a course in a given span and outside it.</summary>
    public static StageBox In(double[] course, ActiveSpan span, ActiveSpan? baseline)
    {
        var level = course[span.Times].Average();
        if (baseline is { } before)
        {
            return new(span, level, course[before.Times].Average());
        }

        var outside = course.Length - span.Length;
        return new(span, level, outside > 0 ? (course.Sum() - level * span.Length) / outside : level);
    }

    private static IEnumerable<ActiveSpan> AllSpans(int times)
    {
        for (var length = 1; length < times; length++)
        {
            for (var first = 0; first + length <= times; first++)
            {
                yield return new(first, first + length - 1);
            }
        }
    }

    /// <summary>Both sides of every split.</summary>
    private static IEnumerable<ActiveSpan> Steps(int times)
    {
        for (var split = 1; split < times; split++)
        {
            yield return new(0, split - 1);
            yield return new(split, times - 1);
        }
    }

    /// <summary>Scores spans by the running sums of a course less its mean.</summary>
    private sealed class BoxFit
    {
        private readonly double[] sums;

        public BoxFit(double[] course)
        {
            var centre = course.Average();
            sums = new double[course.Length + 1];
            for (var time = 0; time < course.Length; time++)
            {
                sums[time + 1] = sums[time] + course[time] - centre;
            }
        }

        public double Excess(ActiveSpan span) => sums[span.Last + 1] - sums[span.First];

        /// <summary>
        /// The sum of squares that a box explains.
        /// </summary>
        public double Explained(ActiveSpan span)
        {
            var outsideShare = 1 - span.Length / (sums.Length - 1.0);
            return Excess(span) * Excess(span) / (span.Length * outsideShare);
        }

        public ActiveSpan Best(IEnumerable<ActiveSpan> spans) => spans.MaxBy(Explained);
    }
}
