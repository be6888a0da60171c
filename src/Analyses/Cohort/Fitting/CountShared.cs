using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>
/// How well two subjects' separate fits agree on one axis, averaged over all pairs of subjects and all starts.
/// </summary>
/// <param name="Count">Of matched components that correlate highly.</param>
/// <param name="Correlations">Of the best match, the second best, and so on.</param>
internal sealed record AxisAgreement(double Count, double[] Correlations);

internal sealed record SharedEvidence(AxisAgreement Channel, AxisAgreement Frequency);

/// <param name="Fits">[subject][start].</param>
[Recorded("cohort/count-shared")]
internal sealed record CountShared(Stored<CpSolution>[][] Fits, long ModelBytes) : WorkerTask<SharedEvidence>
{
    public const double HighCorrelation = 0.7;

    public override string Stage() => "Counting shared components";

    public override long MemoryBytes() => 2 * ModelBytes;

    public override SharedEvidence Run(WorkContext context)
    {
        List<SharedCount> channel = [];
        List<SharedCount> frequency = [];
        for (var start = 0; start < Fits[0].Length; start++)
        {
            Matrix[][] subjects = [.. Fits.Select(runs => context.Store.Get(runs[start]).Factors[0][1..])];
            channel.Add(SharedCount.Of([.. subjects.Select(axes => axes[0])], HighCorrelation));
            frequency.Add(SharedCount.Of([.. subjects.Select(axes => axes[1])], HighCorrelation));
        }

        return new SharedEvidence(OverStarts(channel), OverStarts(frequency));
    }

    private static AxisAgreement OverStarts(List<SharedCount> starts)
    {
        var mean = SharedCount.Mean(starts);
        return new AxisAgreement(mean.Count, mean.Correlations);
    }
}
