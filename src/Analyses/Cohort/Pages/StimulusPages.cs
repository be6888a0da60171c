using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Analyses.Cohort.Tables;
using Polyad.Numerics.Statistics;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The tests against the stimulus: what passed, and what did not.</summary>
internal sealed class StimulusPages(CohortResult result, StimulusEvidence stimulus)
{
    private const int MostFeaturesDrawn = 6;
    private const int MostPairsOfBars = 30;

    private readonly StimulusSettings settings = stimulus.Settings;
    private readonly string[] features = stimulus.Features;
    private readonly Plots plots = new(result.Data);

    public void Write(Report report)
    {
        report.Facts.Add(
            new(
                "Follow the stimulus",
                $"{Words.Number(stimulus.Responders.Length)} of {Words.Number(result.Names.Length)}"
            )
        );
        Warn(report);
        var strongest = stimulus.Strongest;
        report
            .Section(
                "Stimulus",
                "Each time course was correlated with each feature, after both had lost their slow drift, and then "
                    + "with copies of the features shifted in time. A threshold is the |r| that "
                    + $"{Words.Percent(settings.Alpha)} of the copies reach {Family()}, plus what drift adds to r. A "
                    + "significant correlation does not show that the stimulus caused it. Every pair is in "
                    + "tables/correlations.csv."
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
        if (stimulus.Group.Length > 0)
        {
            var caption =
                "The shared components over all subjects, whose features were all shifted by the same "
                + $"{Words.Count(stimulus.Copies, "lag")}.";
            report.Sections[^1].Table(StimulusTables.Group(stimulus) with { Caption = caption });
        }
    }

    private string Family() =>
        settings.Correction switch
        {
            Correction.Max => "with any of the subject's components and features",
            Correction.Feature => "with any of the subject's components, for that feature",
            _ => "for that one pair",
        };

    private object?[] Row(StimulusPair pair) =>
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

    private void Warn(Report report)
    {
        foreach (var (index, feature) in features.Index())
        {
            string Subjects(Func<int, int, bool> test) =>
                Words.List(result.Names.Where((_, subject) => test(index, subject)));
            if (Subjects(stimulus.IsConstant) is { Length: > 0 } constant)
            {
                report.Warnings.Add(
                    $"Feature {feature} does not vary over the frames of {constant}, so nothing can correlate with it "
                        + "there."
                );
            }

            if (Subjects(stimulus.IsDrift) is { Length: > 0 } drifting)
            {
                report.Warnings.Add(
                    $"Feature {feature} changes only between runs, or as a steady trend, for {drifting}. That cannot "
                        + "be told from drift. To compare runs, make them conditions in [design] and add a contrast."
                );
            }
            else if (Subjects(stimulus.IsNearlyPeriodic) is { Length: > 0 } periodic)
            {
                report.Warnings.Add(
                    $"Feature {feature} is nearly periodic, or very slow, for {periodic}. Its shifted copies are "
                        + "then much like the feature itself, so thresholds are high and a true response can be missed."
                );
            }
        }
    }

    private Figure AgainstThresholds(StimulusPair[] strongest)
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

    private LinePlot Overlay(StimulusPair pair)
    {
        var (frames, values) = stimulus.Values[pair.Subject];
        var course = result.Model.Subjects[pair.Subject].Time.Column(pair.Component);
        return new LinePlot(
            $"{result.Names[pair.Subject]}: component {Words.Number(pair.Component)} and {features[pair.Feature]}",
            plots.Time,
            new Axis("z-score"),
            Scored("Time course", pair.Subject, frames, [.. frames.Select(frame => course[frame])]),
            Scored(features[pair.Feature], pair.Subject, frames, values.Column(pair.Feature))
        )
        {
            Width = FigureWidth.Half,
            Caption =
                $"The strongest pair of all, so not a typical one: r = {Words.Fixed(pair.R)}, "
                + $"{(pair.Significant ? "above" : "below")} its threshold of {Words.Fixed(pair.Threshold)}.",
        };
    }

    private LinePlot Features()
    {
        var (frames, values) = stimulus.Values[0];
        return new LinePlot(
            $"The features at the frames of {result.Names[0]}",
            plots.Time,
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
        return new Series(label, [.. frames.Select(frame => times[frame])], Correlation.ZScores(values));
    }
}
