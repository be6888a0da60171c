using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Results;
using Polyad.Formats.Tables;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Tables;

/// <summary>Each subject's amplitudes, and the contrasts on them.</summary>
internal static class ContrastTables
{
    private static readonly string[] AmplitudeColumns =
    [
        "subject",
        "condition",
        "component",
        "amplitude",
        "relative",
        "peak_frequency",
    ];

    private static readonly string[] ContrastColumns =
    [
        "name",
        "component",
        "kind",
        "measure",
        "effect",
        "ci_low",
        "ci_high",
        "standardized",
        "statistic",
        "df",
        "ordinary_t",
        "p_value",
        "p_corrected",
        "significant",
        "n",
        "n_first",
        "n_second",
        "left_out",
    ];

    public static IEnumerable<Table> All(CohortResult result)
    {
        if (result.Amplitudes is { } amplitudes)
        {
            yield return Amplitudes(amplitudes, result.Design);
        }

        if (result.Contrasts.Length > 0)
        {
            var rows = result.Contrasts.SelectMany(contrast =>
                contrast.Effects.Select(effect => Row(contrast.Plan, effect, result))
            );
            yield return new Table(ContrastColumns, rows) { Name = "contrasts" };
        }
    }

    private static double? Finite(double? value) => ResultWriter.Finite(value ?? double.NaN);

    private static Table Amplitudes(Amplitudes amplitudes, CohortDesign design)
    {
        object?[][] facts = [.. design.Columns.Select(column => Cells(column, design))];
        var rows =
            from subject in design.Names.Index()
            from condition in design.Conditions.Index()
            from measured in (amplitudes.Of(subject.Index, condition.Index) ?? []).Index()
            select (object?[])
                [
                    subject.Item,
                    condition.Item,
                    measured.Index,
                    measured.Item.Amplitude,
                    measured.Item.Relative,
                    Finite(measured.Item.PeakFrequency),
                    .. facts.Select(column => column[subject.Index]),
                ];
        var names = design.Columns.Select(column =>
            AmplitudeColumns.Contains(column, StringComparer.OrdinalIgnoreCase) ? "participant_" + column : column
        );
        return new([.. AmplitudeColumns, .. names], rows) { Name = "amplitudes" };
    }

    /// <summary>Numbers are written as numbers, whatever decimal mark the participants table has.</summary>
    private static object?[] Cells(string column, CohortDesign design)
    {
        var labels = design.Labels(column);
        var areNumbers = labels.All(label => label.Length == 0 || NumberText.IsNumeric(label));
        return [.. labels.Select(label => areNumbers ? Finite(NumberText.Parse(label)) : (object?)label)];
    }

    private static object?[] Row(ContrastPlan plan, ComponentEffect effect, CohortResult result) =>
        [
            plan.Name,
            effect.Component,
            SettingType.Word(result.Components[effect.Component].Kind),
            SettingType.Word(plan.Settings.Measure).Replace('-', '_'),
            Finite(effect.Effect),
            Finite(effect.Low),
            Finite(effect.High),
            Finite(effect.Test?.Standardized),
            Finite(effect.Test?.Statistic),
            Finite(effect.Test?.Degrees),
            Finite(effect.Test?.OrdinaryT),
            effect.Test?.PValue,
            effect.Test?.PCorrected,
            effect.IsSignificant,
            plan.Subjects.Length,
            plan.GroupSizes is [var first, _] ? first : null,
            plan.GroupSizes is [_, var second] ? second : null,
            plan.LeftOut.Length,
        ];
}
