using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Results;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>One time course against one feature.</summary>
internal sealed record StimulusPair(int Subject, int Component, int Feature, double R, double Threshold, double P)
{
    public bool Significant => Math.Abs(R) > Threshold;

    public double Margin => Math.Abs(R) / Threshold;
}

/// <param name="Significant">It passed the group's test, and most subjects agree in its direction.</param>
internal sealed record GroupPair(int Component, int Feature, GroupCorrelation Test, bool Significant);

/// <summary>The kept run's tests against the stimulus.</summary>
internal sealed class StimulusEvidence
{
    /// <summary>
    /// With fewer effective frequencies than this, a feature's copies are too like it for much to pass.
    /// </summary>
    private const double FewFrequencies = 5;

    private readonly AlignedStimulus[] aligned;
    private readonly StimulusOutcome outcome;

    public StimulusEvidence(StimulusSettings settings, AlignedStimulus[] aligned, StimulusOutcome outcome, IStore store)
    {
        this.aligned = aligned;
        this.outcome = outcome;
        Settings = settings;
        Values = [.. aligned.Select(subject => store.Get(subject.Values))];
        Pairs = [.. outcome.Subjects.SelectMany(PairsOf)];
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

    /// <summary>The level of the group's tests: the study's, unless that is laxer than every finding's.</summary>
    public double Level => Math.Min(Settings.Alpha, Finding.Level);

    /// <summary>The shifted copies that all subjects met.</summary>
    public int Copies => outcome.Group.Copies;

    public bool HasEnoughCopies => ShiftTest.Exceedances(Level, Copies) >= 0;

    /// <summary>
    /// False when the recordings are too short for that level, or the features are nothing but drift.
    /// </summary>
    public bool IsTestable => HasEnoughCopies && outcome.Varies.Any(features => features.Contains(true));

    /// <summary>Each shared component against each feature, over all subjects.</summary>
    public GroupPair[] Group =>
        field ??= [
            .. outcome.Group.Pairs.Select(
                (pair, index) =>
                    new GroupPair(index / Features.Length, index % Features.Length, pair, IsConsistent(pair))
            ),
        ];

    /// <summary>
    /// Of so many responders. It is the larger of the binomial chance, which takes subjects to be independent, and the
    /// test that shifts them all together, which does not.
    /// </summary>
    public double CountPValue =>
        Math.Max(outcome.Group.PAny, Significance.OfCount(Responders.Length, aligned.Length, Settings.Alpha));

    public bool CountIsSignificant =>
        Settings.Correction == Correction.Max && CountPValue <= Level + ShiftTest.Rounding;

    /// <summary>The responders in whom no shared component follows the stimulus, but only one of their own.</summary>
    public int[] OwnResponders(int shared) =>
        [
            .. Responders.Except(
                Pairs.Where(pair => pair.Significant && pair.Component < shared).Select(pair => pair.Subject)
            ),
        ];

    public bool IsDrift(int feature, int subject) => !IsConstant(feature, subject) && !outcome.Varies[subject][feature];

    public int Followers(int component) =>
        Pairs.Where(pair => pair.Significant && pair.Component == component).DistinctBy(pair => pair.Subject).Count();

    public bool IsConstant(int feature, int subject) => aligned[subject].EffectiveFrequencies[feature] == 0;

    public bool IsNearlyPeriodic(int feature, int subject) =>
        aligned[subject].EffectiveFrequencies[feature] is > 0 and < FewFrequencies;

    private bool IsConsistent(GroupCorrelation pair) =>
        pair.PCorrected <= Level + ShiftTest.Rounding && 2 * pair.Agreeing > aligned.Length;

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
