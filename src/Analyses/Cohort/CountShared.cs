using MathNet.Numerics.Statistics;
using Polyad.Analyses.Storage;
using Polyad.Analyses.Workflows;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;
using Correlation = Polyad.Numerics.Statistics.Correlation;

namespace Polyad.Analyses.Cohort;

/// <summary>How well two subjects' separate fits agree on one axis, averaged over all pairs of subjects and all starts.</summary>
/// <param name="Count">Of matched components that correlate highly.</param>
/// <param name="Correlations">Of the best match, the second best, and so on.</param>
internal sealed record AxisAgreement(double Count, double[] Correlations);

internal sealed record SharedEvidence(AxisAgreement Channel, AxisAgreement Frequency);

/// <summary>The shared count of Wang et al. (2020), section 3.4.3, with components matched one to one.</summary>
/// <param name="Fits">[subject][start].</param>
internal sealed record CountShared(Stored<CpSolution>[][] Fits, long ModelBytes) : WorkerTask<SharedEvidence>
{
    public const double HighCorrelation = 0.7;

    public override string Stage() => "Counting shared components";

    public override long MemoryBytes() => 2 * ModelBytes;

    public override SharedEvidence Run(WorkContext context)
    {
        var starts = Enumerable.Range(0, Fits[0].Length).Select(start =>
        {
            Matrix[][] subjects = [.. Fits.Select(runs => context.Store.Get(runs[start]).Factors[0][1..])];
            return new SharedEvidence(Agreement([.. subjects.Select(axes => axes[0])]), Agreement([.. subjects.Select(axes => axes[1])]));
        }).ToArray();
        return new SharedEvidence(Mean([.. starts.Select(start => start.Channel)]), Mean([.. starts.Select(start => start.Frequency)]));
    }

    private static AxisAgreement Agreement(Matrix[] factors)
    {
        Matrix[] standardized = [.. factors.Select(Correlation.StandardizedColumnsAsRows)];
        var depth = factors.Min(factor => factor.Columns);
        var withLater = Parallelism.Map(factors.Length - 1, first => Mean([.. standardized.Skip(first + 1).Select(second =>
        {
            var r = standardized[first].TimesTranspose(second);
            double[] matched = [.. Congruence.Matched(r.Rows <= r.Columns ? r : r.Transpose()).OrderDescending()];
            return new AxisAgreement(matched.Count(value => value >= HighCorrelation), matched[..depth]);
        })]));
        return Mean([.. withLater.SelectMany((mean, first) => Enumerable.Repeat(mean, factors.Length - 1 - first))]);
    }

    private static AxisAgreement Mean(AxisAgreement[] parts) => new(
        parts.Select(part => part.Count).Mean(),
        [.. parts[0].Correlations.Select((_, place) => parts.Select(part => part.Correlations[place]).Mean())]);
}
