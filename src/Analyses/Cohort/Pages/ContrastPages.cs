using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>A section for each contrast: its answer, every component's interval, and every subject.</summary>
internal sealed class ContrastPages(CohortResult result)
{
    /// <summary>Beyond this many, only the table of every contrast stands in for their sections.</summary>
    private const int MostContrastsDrawn = 20;

    private readonly Sketch sketch = new(result);
    private readonly Plots plots = new(result.Data);

    public void Write(Report report)
    {
        foreach (var contrast in result.Contrasts.Take(MostContrastsDrawn))
        {
            var plan = contrast.Plan;
            var section = report.Section($"Contrast: {plan.Name}", Introduction(plan));
            foreach (var effect in ContrastFindings.Leading(contrast, result))
            {
                var component = result.Components[effect.Component];

                section.Panel(
                    Words.Capitalized(sketch.Name(effect.Component)),
                    $"{Verdict(contrast, effect)}: {ContrastFindings.Numbers(effect)}.",
                    plots.Map(component.Map),
                    plots.Spectrum(component.Spectrum),
                    Subjects(contrast, effect)
                );
            }

            section.Figures(Intervals(contrast));
            section.Table(
                new Table(
                    [
                        "Component",
                        "Kind",
                        "Effect",
                        "95% from",
                        "95% to",
                        "Statistic",
                        "p",
                        "Corrected p",
                        "Significant",
                    ],
                    contrast.Effects.Select(Row)
                )
            );
        }

        if (result.Contrasts.Length > MostContrastsDrawn)
        {
            report.Section(
                "Further contrasts",
                $"The first {Words.Number(MostContrastsDrawn)} are drawn. All are in tables/contrasts.csv."
            );
        }
    }

    private static string Verdict(ContrastResult contrast, ComponentEffect effect) =>
        (effect.IsSignificant, contrast.IsSupported) switch
        {
            (true, true) => "Significant",
            (true, false) => "Significant in this contrast alone, but not once the others are allowed for",
            _ => "Not significant",
        };

    private static LinePlot? Intervals(ContrastResult contrast)
    {
        var effects = contrast.Effects;
        if (!effects.Any(effect => double.IsFinite(effect.Effect)))
        {
            return null;
        }

        var isRatio = effects[0].IsRatio;
        var points = Series.Indexed("", [.. effects.Select(effect => effect.Effect)]) with
        {
            Style = SeriesStyle.Points,
            Low = [.. effects.Select(effect => effect.Low)],
            High = [.. effects.Select(effect => effect.High)],
        };
        return new LinePlot(
            "Effect on every component",
            new Axis("Component"),
            isRatio ? new Axis("Ratio") { Log = true } : new Axis("Difference", "Hz"),
            points
        )
        {
            XNames = [.. effects.Select(effect => Words.Number(effect.Component))],
            Levels = [new Mark(isRatio ? 1 : 0, "no effect")],
            Width = FigureWidth.Half,
            Caption = "With 95% intervals, each for its component alone.",
        };
    }

    private string Introduction(ContrastPlan plan) =>
        Words.Paragraph(
            $"It tests {DesignWords.Question(plan)}, in {Words.Count(plan.Subjects.Length, "subject")}.",
            "The components were found without knowing the design.",
            plan.IsPaired && result.Study.Design?.Events is null
                ? "If everyone had the conditions in the same order, an effect of time would look the same."
                : null
        );

    private object?[] Row(ComponentEffect effect) =>
        [
            effect.Component,
            Sketch.Kind(result.Components[effect.Component]),
            effect.Effect,
            effect.Low,
            effect.High,
            effect.Test?.Statistic,
            effect.Test?.PValue,
            effect.Test?.PCorrected,
            effect.IsSignificant,
        ];

    private LinePlot Subjects(ContrastResult contrast, ComponentEffect effect)
    {
        var plan = contrast.Plan;
        var plot = (plan.Column, plan.IsSlope) switch
        {
            (null, _) => Pairs(plan, effect),
            (_, true) => Slope(contrast, effect),
            _ => Groups(plan, effect),
        };
        var caption = plan.Covariates.Length > 0 ? $"{plot.Caption} The points are not adjusted." : plot.Caption;
        return plot with { Caption = caption, Y = plot.Y with { Log = effect.IsRatio } };
    }

    private LinePlot Pairs(ContrastPlan plan, ComponentEffect effect)
    {
        // The second condition is the one that the first is compared with, so it stands on the left.
        var lines = effect.ByCondition.Select(
            (values, index) =>
                new Series(
                    result.Names[plan.Subjects[index]],
                    [0, 1],
                    [effect.Natural(values[1]), effect.Natural(values[0])]
                )
                {
                    Style = SeriesStyle.Faint,
                }
        );
        double Centre(int condition) => effect.Centre(effect.ByCondition.Select(values => values[condition]));
        var mean = new Series("Mean", [0, 1], [Centre(1), Centre(0)])
        {
            Style = SeriesStyle.LineAndPoints,
            Colour = 0,
            Low = [double.NaN, effect.Moved(Centre(1), effect.Low)],
            High = [double.NaN, effect.Moved(Centre(1), effect.High)],
        };
        return new LinePlot("Every subject", new Axis("Condition"), MeasureAxis(plan), [.. lines, mean])
        {
            XNames = [plan.ConditionNames[1], plan.ConditionNames[0]],
            Caption = "A line for each subject. The whisker is the 95% interval of the change.",
        };
    }

    private LinePlot Groups(ContrastPlan plan, ComponentEffect effect)
    {
        double[] places = [.. plan.Predictor.Select((group, index) => group + 0.5 * (EvenSpread.At(index) - 0.5))];
        double[] centres =
        [
            .. plan.Groups.Select(
                (_, group) => effect.Centre(effect.Values.Where((_, index) => plan.Predictor[index] == group))
            ),
        ];
        double[] Whisker(double end) => [effect.Moved(centres[^1], end), .. centres.Skip(1).Select(_ => double.NaN)];
        var means = Series.Indexed("Mean", centres) with
        {
            Style = SeriesStyle.Points,
            Colour = 0,
            Low = Whisker(effect.Low),
            High = Whisker(effect.High),
        };
        return new LinePlot(
            "Every subject",
            new Axis(plan.Column!),
            ValueAxis(plan, effect),
            Points(places, effect),
            means
        )
        {
            XNames = plan.Groups,
            Caption = plan.Groups.Length == 2 ? "The whisker is the 95% interval of the difference." : "",
        };
    }

    private LinePlot Slope(ContrastResult contrast, ComponentEffect effect)
    {
        var (x, y) = contrast.Line(effect);
        return new LinePlot(
            "Every subject",
            new Axis(contrast.Plan.Column!),
            ValueAxis(contrast.Plan, effect),
            Points(contrast.Plan.Predictor, effect),
            new Series("Slope", x, y) { Colour = 0 }
        );
    }

    private static Series Points(double[] places, ComponentEffect effect) =>
        new("Subjects", places, [.. effect.Values.Select(value => effect.Natural(value))])
        {
            Style = SeriesStyle.Points,
            Colour = -1,
        };

    private Axis ValueAxis(ContrastPlan plan, ComponentEffect effect)
    {
        if (!plan.IsPaired)
        {
            return MeasureAxis(plan);
        }

        var conditions = plan.ConditionNames;
        return effect.IsRatio
            ? new Axis($"{conditions[0]} / {conditions[1]}")
            : new Axis($"{conditions[0]} − {conditions[1]}", "Hz");
    }

    private Axis MeasureAxis(ContrastPlan plan) =>
        plan.Settings.Measure switch
        {
            ContrastMeasure.Amplitude => new("Amplitude", result.Study.HasFinishedTensors ? "a.u." : "µV"),
            ContrastMeasure.Relative => new("Relative amplitude"),
            _ => new("Peak frequency", "Hz"),
        };
}
