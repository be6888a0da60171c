using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Wording;

/// <summary>The design as it was understood, for <c>check</c> and the report.</summary>
internal static class DesignWords
{
    private const int MostNames = 20;

    public static IEnumerable<string> Lines(CohortDesign design, ContrastPlan[] contrasts)
    {
        foreach (var (condition, name) in design.HasConditions ? design.Conditions.Index() : [])
        {
            string[] missing = [.. design.Names.Where((_, subject) => !design.Has(subject, condition))];
            var without = missing.Length > 0 ? $"; missing in {Words.List(missing, MostNames)}" : "";
            yield return $"condition {name}: {Words.Count(design.Names.Length - missing.Length, "subject")}{without}";
        }

        if (design.Columns.Count > 0)
        {
            yield return $"columns: {string.Join(", ", design.Columns)}";
        }

        foreach (var contrast in contrasts)
        {
            var without = contrast.LeftOut.Length > 0 ? $"; without {LeftOut(contrast)}" : "";
            yield return $"contrast {contrast.Name}: {Question(contrast)}, in "
                + $"{Words.Count(contrast.Subjects.Length, "subject")}{without}";
        }
    }

    public static IEnumerable<string> Warnings(ContrastPlan contrast)
    {
        if (contrast.LeftOut.Length > 0)
        {
            yield return $"The contrast {contrast.Name} leaves out {LeftOut(contrast)}.";
        }

        if (contrast.IsTooSmall)
        {
            yield return $"The contrast {contrast.Name} has too few subjects for any result to be significant: "
                + $"the least possible is {Sketch.P(contrast.LeastPValue)}.";
        }
    }

    public static string Measure(ContrastPlan contrast) =>
        contrast.Settings.Measure switch
        {
            ContrastMeasure.Amplitude => "amplitude",
            ContrastMeasure.Relative => "relative amplitude",
            _ => "peak frequency",
        };

    /// <summary>
    /// "amplitude in task against rest", "its difference between Gender F (12) and M (9), adjusted for Age".
    /// </summary>
    public static string Question(ContrastPlan contrast)
    {
        var groups = Words.List(
            contrast.Groups.Zip(contrast.GroupSizes, (group, size) => $"{group} ({Words.Number(size)})"),
            MostNames
        );
        var across = contrast.IsSlope ? $", as a slope on {contrast.Column}" : $", between {contrast.Column} {groups}";
        return $"{Measure(contrast)}{Within(contrast)}{(contrast.Column is null ? "" : across)}{Adjusted(contrast)}";
    }

    /// <summary>" in task against rest", " in rest", or nothing where there are no conditions.</summary>
    public static string Within(ContrastPlan contrast) =>
        contrast.ConditionNames switch
        {
            [var first, var second] when contrast.IsPaired => $" in {first} against {second}",
            [CohortDesign.Whole] => "",
            [var only] => $" in {only}",
            var several => $" averaged over {Words.List(several)}",
        };

    public static string Adjusted(ContrastPlan contrast) =>
        contrast.Covariates.Length > 0 ? $", adjusted for {Words.List(contrast.Covariates)}" : "";

    private static string LeftOut(ContrastPlan contrast) =>
        string.Join(
            "; ",
            contrast
                .LeftOut.GroupBy(one => one.Lacks, one => one.Subject)
                .Select(same => $"{Words.List(same, MostNames)} ({same.Key})")
        );
}
