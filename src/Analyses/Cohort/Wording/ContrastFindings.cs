using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Wording;

/// <summary>Each contrast's answer.</summary>
internal sealed class ContrastFindings(CohortResult result)
{
    private const int MostNamed = 4;

    private readonly Sketch sketch = new(result);

    /// <summary>
    /// Its significant components, rhythms first; or else the one that came nearest, a rhythm if there is one.
    /// </summary>
    public static ComponentEffect[] Leading(ContrastResult contrast, CohortResult result)
    {
        ComponentEffect[] ranked = [.. contrast.Ranked.OrderBy(effect => result.Components[effect.Component].Kind)];
        return ranked.Any(effect => effect.IsSignificant)
            ? [.. ranked.Where(effect => effect.IsSignificant).Take(MostNamed)]
            : [.. ranked.Take(1)];
    }

    /// <summary>"ratio 0.64, 95% interval 0.52 to 0.78, corrected p = 0.0003".</summary>
    public static string Numbers(ComponentEffect effect)
    {
        var p = $"corrected {Sketch.P(effect.Test!.PCorrected)}";
        var interval = $"95% interval {Words.Fixed(effect.Low)} to {Words.Fixed(effect.High)}";
        return effect switch
        {
            { Effect: double.NaN } => $"F = {Words.Number(effect.Test.Statistic)}, {p}",
            { IsRatio: true } => $"ratio {Words.Fixed(effect.Effect)}, {interval}, {p}",
            _ => $"{Words.Fixed(effect.Effect)} Hz, {interval}, {p}",
        };
    }

    public IEnumerable<Finding> All() => result.Contrasts.Select(Of);

    public Finding Of(ContrastResult contrast)
    {
        var plan = contrast.Plan;
        var subjects = $"{Words.Count(plan.Subjects.Length, "subject")}{DesignWords.Adjusted(plan)}";
        var leading = Leading(contrast, result);
        if (leading.Length == 0)
        {
            return new(
                FindingKind.Contrast,
                $"{plan.Name}: not tested, as no component has a peak whose frequency could be measured."
            );
        }

        var claims = string.Join("; ", leading.Select(effect => $"{Claim(plan, effect)} ({Numbers(effect)})"));
        var further = contrast.Effects.Count(effect => effect.IsSignificant) - leading.Length;
        var more = further > 0 ? $" {Words.Count(further, "more component differs", "more components differ")}." : "";
        var text = contrast switch
        {
            { IsSupported: true } => $"{claims}. That is from {subjects}.{more}",
            { Plan.IsTooSmall: true } => $"{subjects} cannot make any result significant, as the least possible is "
                + $"{Sketch.P(plan.LeastPValue)}. In these subjects alone, {claims}.",
            _ when leading[0].IsSignificant =>
                $"not supported once all {Words.Count(result.Contrasts.Length, "contrast")} are allowed for "
                    + $"({Sketch.P(contrast.PValue!.Value)}). Taken alone, {claims}.",
            _ => $"no component shows a significant effect on {DesignWords.Question(plan)}, in "
                + $"{Words.Count(plan.Subjects.Length, "subject")}. For {sketch.Name(leading[0].Component)}: "
                + $"{Numbers(leading[0])}.",
        };
        return new(FindingKind.Contrast, $"{plan.Name}: {text}", contrast.IsSupported, contrast.PValue);
    }

    private string Claim(ContrastPlan plan, ComponentEffect effect)
    {
        var name = sketch.Name(effect.Component);
        var subject =
            plan.Settings.Measure == ContrastMeasure.Amplitude ? name : $"the {DesignWords.Measure(plan)} of {name}";
        var direction = effect.Test!.Estimate > 0 ? "higher" : "lower";
        var size = effect.IsRatio
            ? Words.Percent(Math.Round(Math.Abs(effect.Effect - 1), 2))
            : $"{Words.Fixed(Math.Abs(effect.Effect))} Hz";
        var conditions = plan.ConditionNames;
        if (plan.Column is null)
        {
            var agreeing = $"{Words.Number(effect.Agreeing)} of {Words.Number(plan.Subjects.Length)}";
            return $"{subject} is {size} {direction} in {conditions[0]} than in {conditions[1]}, and {direction} in "
                + $"{agreeing} people";
        }

        var change = effect.IsRatio ? "ratio" : "difference";
        subject = plan.IsPaired
            ? $"for {subject}, the {change} of {conditions[0]} to {conditions[1]}"
            : subject + DesignWords.Within(plan);
        return plan.Groups switch
        {
            [] => $"{subject} is {size} {direction} for each standard deviation ({Words.Number(plan.Spread)}) of "
                + $"{plan.Column}",
            [var first, var second] => $"{subject} is {size} {direction} in {plan.Column} {first} than in {second}",
            var groups => $"{subject} differs between {plan.Column} {Words.List(groups)}",
        };
    }
}
