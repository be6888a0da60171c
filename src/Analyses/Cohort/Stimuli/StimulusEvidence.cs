using MathNet.Numerics.Distributions;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>One time course against one feature.</summary>
internal sealed record StimulusPair(int Subject, int Component, int Feature, double R, double Threshold, double P)
{
    public bool Significant => Math.Abs(R) > Threshold;

    public double Margin => Math.Abs(R) / Threshold;
}

/// <summary>The kept run's tests against the stimulus.</summary>
internal sealed class StimulusEvidence
{
    /// <summary>
    /// With fewer effective frequencies than this, a feature's copies are too like it for much to pass.
    /// </summary>
    private const double FewFrequencies = 5;

    private readonly AlignedStimulus[] aligned;

    public StimulusEvidence(StimulusSettings settings, AlignedStimulus[] aligned, SurrogateTest[] tests, IStore store)
    {
        this.aligned = aligned;
        Settings = settings;
        Values = [.. aligned.Select(subject => store.Get(subject.Values))];
        Pairs = [.. tests.SelectMany(PairsOf)];
        Strongest = [.. Pairs.GroupBy(pair => pair.Subject).Select(own => own.MaxBy(pair => pair.Margin)!)];
        Responders = [.. Pairs.Where(pair => pair.Significant).Select(pair => pair.Subject).Distinct()];
    }

    public StimulusSettings Settings { get; }

    public string[] Features => aligned[0].Features;

    /// <summary>The features at each subject's frames.</summary>
    public SubjectStimulus[] Values { get; }

    public StimulusPair[] Pairs { get; }

    /// <summary>For each subject, the pair that is highest relative to its threshold.</summary>
    public StimulusPair[] Strongest { get; }

    /// <summary>The subjects in whom any component, shared or their own, follows the stimulus.</summary>
    public int[] Responders { get; }

    /// <summary>How many pairs uncorrected thresholds would pass by chance.</summary>
    public double ExpectedByChance => Settings.Alpha * Pairs.Length;

    /// <summary>The chance of at least that many responders among independent subjects with no response.</summary>
    public double CountPValue =>
        Responders.Length == 0
            ? 1
            : Beta.CDF(Responders.Length, aligned.Length - Responders.Length + 1, Settings.Alpha);

    public bool CountIsSignificant => CountPValue <= Settings.Alpha + 1e-12;

    public int Followers(int component) =>
        Pairs.Where(pair => pair.Significant && pair.Component == component).DistinctBy(pair => pair.Subject).Count();

    public bool IsConstant(int feature, int subject) => aligned[subject].EffectiveFrequencies[feature] == 0;

    public bool IsNearlyPeriodic(int feature, int subject) =>
        aligned[subject].EffectiveFrequencies[feature] is > 0 and < FewFrequencies;

    private static IEnumerable<StimulusPair> PairsOf(SurrogateTest test, int subject) =>
        from component in Enumerable.Range(0, test.R.Rows)
        from feature in Enumerable.Range(0, test.R.Columns)
        select new StimulusPair(
            subject,
            component,
            feature,
            test.R[component, feature],
            test.Thresholds[component, feature],
            test.PValues[component, feature]
        );
}
