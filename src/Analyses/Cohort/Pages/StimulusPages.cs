using MathNet.Numerics.Distributions;
using Polyad.Analyses.Results;
using Polyad.Numerics.Statistics;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The tests against the stimulus: what passed, what did not, and what chance alone would give.</summary>
internal sealed class StimulusPages(CohortResult result, Sketch sketch, IStore store)
{
    /// <summary>
    /// With fewer effective frequencies than this, a feature's surrogates are too like the feature for much to pass.
    /// </summary>
    private const double FewFrequencies = 5;
    private const int MostFeaturesDrawn = 6;
    private const int MostPairsOfBars = 30;

    private readonly StimulusSettings settings = result.Study.Stimulus ?? new();
    private readonly AlignedStimulus[] aligned = result.Stimulus!;
    private readonly SurrogateTest[] tests = result.Findings.Tests!;
    private readonly string[] features = result.Stimulus![0].Features;

    public void Write(ResultWriter results)
    {
        results.Finding(Verdict());
        var responders = result.Findings.Responders().Length;
        results.Report.Facts.Add(
            new("Follow the stimulus", $"{Words.Number(responders)} of {Words.Number(tests.Length)}")
        );
        Warn(results);
        results.Table(
            "correlations",
            ["subject", "component", "feature", "r", "threshold", "significant", "p_value"],
            AllPairs()
                .Select(
                    object?[] (pair) =>
                        [
                            result.Names[pair.Subject],
                            pair.Component,
                            features[pair.Feature],
                            pair.R,
                            pair.Threshold,
                            pair.Significant,
                            pair.P,
                        ]
                )
        );
        results.Table(
            "features",
            ["subject", "frame", "feature", "value"],
            aligned.SelectMany(
                (stimulus, subject) =>
                {
                    var (frames, values) = store.Get(stimulus.Values);
                    return frames.SelectMany(
                        (frame, row) =>
                            features.Select(
                                (feature, column) =>
                                    new object?[] { result.Names[subject], frame, feature, values[row, column] }
                            )
                    );
                }
            )
        );

        Pair[] strongest =
        [
            .. Enumerable.Range(0, tests.Length).Select(subject => Pairs(subject).MaxBy(pair => pair.Margin)!),
        ];
        results
            .Report.Section(
                "Stimulus",
                $"Each time course was correlated with each feature. A threshold is the |r| that {Words.Percent(settings.Alpha)} of "
                    + $"{Words.Count(settings.Surrogates, "phase-randomised copy", "phase-randomised copies")} of the features reach"
                    + (
                        settings.Correction == Correction.Max
                            ? " with any of the subject's components and features."
                            : " for that one pair."
                    )
                    + " A significant correlation does not show that the stimulus caused it. Every pair is in tables/correlations.csv."
            )
            .Figures(
                AgainstThresholds(strongest) with
                {
                    Width = FigureWidth.Half,
                },
                Overlay(strongest.MaxBy(pair => pair.Margin)!),
                Features()
            )
            .Table(
                new Table(
                    ["Subject", "Component", "Map", "Feature", "r", "Threshold", "p", "Significant"],
                    strongest.Select(Row)
                )
                {
                    Caption = "The pair of each subject that is highest relative to its threshold.",
                }
            );
    }

    /// <summary>"loudness, r = 0.61 to 0.80": the significant pairs of some components.</summary>
    public string Evidence(int[] components)
    {
        var groups = AllPairs()
            .Where(pair => pair.Significant && components.Contains(pair.Component))
            .GroupBy(pair => (pair.Feature, pair.R > 0))
            .OrderByDescending(group => group.Count());
        return string.Join(
            "; ",
            groups
                .Take(3)
                .Select(group =>
                    $"{features[group.Key.Feature]} in {Words.Count(group.DistinctBy(pair => pair.Subject).Count(), "subject")}, "
                    + $"r = {Words.Range(group.Select(pair => pair.R), value => Words.Fixed(value))}"
                )
        );
    }

    private object?[] Row(Pair pair) =>
        [
            result.Names[pair.Subject],
            pair.Component,
            pair.Component < result.Size.Shared.Channel ? "shared" : "own",
            features[pair.Feature],
            pair.R,
            pair.Threshold,
            pair.P,
            pair.Significant,
        ];

    private string Verdict()
    {
        var responders = result.Findings.Responders();
        var count = responders.Length;
        var level = $"p ≤ {Words.Number(settings.Alpha)}";
        if (count == 0)
        {
            return $"No time course follows the stimulus significantly in any subject ({level}). That does not show that there is no response.";
        }

        var names = count < tests.Length ? $" ({Words.List(responders.Select(subject => result.Names[subject]))})" : "";
        var found = $"In {Words.Number(count)} of {Words.Count(tests.Length, "subject")}{names} a time course";
        if (settings.Correction == Correction.None)
        {
            var passed = AllPairs().Count(pair => pair.Significant);
            var pairs = AllPairs().Count();
            return $"{found} passes the uncorrected threshold ({level}): {Words.Number(passed)} of {Words.Count(pairs, "pair")} do, "
                + $"where chance alone would pass about {Words.Number(settings.Alpha * pairs, 2)}. "
                + "Set stimulus.correction = \"max\" before taking any of them as a response.";
        }

        // The chance of at least that many false findings among independent subjects.
        var chance = Beta.CDF(count, tests.Length - count + 1, settings.Alpha);
        return $"{found} follows the stimulus significantly ({level}, corrected within each subject). "
            + $"Chance alone would give that many subjects with probability {(chance < 0.001 ? "below 0.001" : Words.Number(chance, 2))}"
            + (chance <= settings.Alpha + 1e-12 ? "." : ", so this is no evidence of a response in the group.");
    }

    private void Warn(ResultWriter results)
    {
        foreach (var (index, feature) in features.Index())
        {
            string[] Subjects(Func<double, bool> test) =>
                [.. result.Names.Where((_, subject) => test(aligned[subject].EffectiveFrequencies[index]))];
            if (Subjects(count => count == 0) is { Length: > 0 } constant)
            {
                results.Warn(
                    $"Feature {feature} does not vary over the frames of {Words.List(constant)}, so nothing can correlate with it there."
                );
            }

            if (Subjects(count => count is > 0 and < FewFrequencies) is { Length: > 0 } periodic)
            {
                results.Warn(
                    $"Feature {feature} is nearly periodic, or very slow, for {Words.List(periodic)}. Its phase-randomised copies are "
                        + "then much like the feature shifted in time, so thresholds are high and a true response can be missed."
                );
            }
        }
    }

    private Figure AgainstThresholds(Pair[] strongest)
    {
        const string Title = "Each subject's strongest correlation";
        double[] observed = [.. strongest.Select(pair => Math.Abs(pair.R))];
        double[] thresholds = [.. strongest.Select(pair => pair.Threshold)];
        if (strongest.Length <= MostPairsOfBars)
        {
            return new BarPlot(
                Title,
                "Subject",
                result.Names,
                new Axis("|r|"),
                new Bars("Observed", observed),
                new Bars("Threshold", thresholds)
            );
        }

        double[] ends = [thresholds.Min(), thresholds.Max()];
        return new LinePlot(
            Title,
            new Axis("Threshold"),
            new Axis("|r|"),
            new Series("Subjects", thresholds, observed) { Style = SeriesStyle.Points },
            new Series("Significant above", ends, ends) { Style = SeriesStyle.Dashed }
        );
    }

    private LinePlot Overlay(Pair pair)
    {
        var (frames, values) = store.Get(aligned[pair.Subject].Values);
        var course = result.Model.Subjects[pair.Subject].Time.Column(pair.Component);
        return new LinePlot(
            $"{result.Names[pair.Subject]}: component {Words.Number(pair.Component)} and {features[pair.Feature]}",
            sketch.Time,
            new Axis("z-score"),
            Scored("Time course", pair.Subject, frames, [.. frames.Select(frame => course[frame])]),
            Scored(features[pair.Feature], pair.Subject, frames, values.Column(pair.Feature))
        )
        {
            Width = FigureWidth.Half,
            Caption =
                "The strongest pair of all, so not a typical one: "
                + $"r = {Words.Fixed(pair.R)}, {(pair.Significant ? "above" : "below")} its threshold of {Words.Fixed(pair.Threshold)}.",
        };
    }

    private LinePlot Features()
    {
        var (frames, values) = store.Get(aligned[0].Values);
        return new LinePlot(
            $"The features at the frames of {result.Names[0]}",
            sketch.Time,
            new Axis("z-score"),
            [
                .. features
                    .Take(MostFeaturesDrawn)
                    .Select((feature, column) => Scored(feature, 0, frames, values.Column(column))),
            ]
        )
        {
            Width = FigureWidth.Full,
        };
    }

    private Series Scored(string label, int subject, int[] frames, double[] values)
    {
        var times = result.Data.Subjects[subject].TimeAxis();
        return new Series(
            label,
            [.. frames.Select(frame => times[frame])],
            [.. Correlation.Standardized(values).Select(value => value * Math.Sqrt(values.Length))]
        );
    }

    private IEnumerable<Pair> Pairs(int subject) =>
        from component in Enumerable.Range(0, tests[subject].R.Rows)
        from feature in Enumerable.Range(0, features.Length)
        let test = tests[subject]
        select new Pair(
            subject,
            component,
            feature,
            test.R[component, feature],
            test.Thresholds[component, feature],
            test.PValues[component, feature],
            test.IsSignificant(component, feature)
        );

    private IEnumerable<Pair> AllPairs() => Enumerable.Range(0, tests.Length).SelectMany(Pairs);

    private sealed record Pair(
        int Subject,
        int Component,
        int Feature,
        double R,
        double Threshold,
        double P,
        bool Significant
    )
    {
        public double Margin => Math.Abs(R) / Threshold;
    }
}
