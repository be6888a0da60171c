using MathNet.Numerics.Statistics;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;
using Correlation = Polyad.Numerics.Statistics.Correlation;

namespace Polyad.Numerics.Ranks;

/// <summary>
/// How many components subjects share on one axis, from a separate fit of each (Wang et al. 2020, section 3.4.3): the
/// columns of two subjects are matched one to one by their correlations, and the high ones counted. Everything is a
/// mean over all pairs.
/// </summary>
/// <param name="Correlations">Of the best match, the second best, and so on.</param>
internal sealed record SharedCount(double Count, double[] Correlations)
{
    /// <param name="factors">For each of two or more subjects, length x its rank.</param>
    /// <param name="high">The least correlation that counts.</param>
    public static SharedCount Of(Matrix[] factors, double high)
    {
        Matrix[] standardized = [.. factors.Select(Correlation.StandardizedColumnsAsRows)];
        var depth = factors.Min(factor => factor.Columns);
        var withLater = Parallelism.Map(factors.Length - 1, first =>
            Mean([.. standardized.Skip(first + 1).Select(second => OfPair(standardized[first], second))])
        );
        return Mean([.. withLater.SelectMany((mean, first) => Enumerable.Repeat(mean, factors.Length - 1 - first))]);

        SharedCount OfPair(Matrix first, Matrix second)
        {
            var r = first.TimesTranspose(second);
            double[] matched = [.. Congruence.Matched(r.Rows <= r.Columns ? r : r.Transpose()).OrderDescending()];
            return new SharedCount(matched.Count(value => value >= high), matched[..depth]);
        }
    }

    public static SharedCount Mean(IReadOnlyList<SharedCount> parts) =>
        new(
            parts.Select(part => part.Count).Mean(),
            [.. parts[0].Correlations.Select((_, place) => parts.Select(part => part.Correlations[place]).Mean())]
        );
}
