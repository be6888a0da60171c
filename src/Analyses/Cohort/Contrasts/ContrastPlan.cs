using MathNet.Numerics.Statistics;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;
using Polyad.Reports;
using Polyad.Studies;
using Correlation = Polyad.Numerics.Statistics.Correlation;

namespace Polyad.Analyses.Cohort.Contrasts;

/// <summary>A subject who is not in a contrast.</summary>
/// <param name="Lacks">Such as "no rest" or "no Age".</param>
internal sealed record LeftOut(string Subject, string Lacks);

/// <summary>A contrast, checked against the design: who is in it, and the linear model that tests it.</summary>
internal sealed class ContrastPlan
{
    private readonly CohortDesign design;
    private readonly string key;

    /// <param name="hasCondition">Whether a subject has data in a condition.</param>
    public ContrastPlan(string name, ContrastSettings settings, CohortDesign design, Func<int, int, bool> hasCondition)
    {
        this.design = design;
        key = $"contrasts.{StudyValue.KeyText(name)}";
        Name = name;
        Settings = settings;
        CheckForm();
        Conditions = settings.Conditions is { } named
            ? [.. named.Select(FindCondition)]
            : [.. Enumerable.Range(0, design.Conditions.Length)];
        var covariates = (settings.Covariates ?? [])
            .Select(column => new ContrastColumn(key + ".covariates", column, design))
            .ToArray();
        Covariates = [.. covariates.Select(column => column.Name)];
        var tested = settings.Column is null
            ? null
            : new ContrastColumn(key + ".column", settings.Column, design, settings.Groups, isTested: true);
        Column = tested?.Name;
        Groups = settings.Groups is null ? [] : tested!.Levels;

        ContrastColumn[] columns = [.. covariates.Prepend(tested).OfType<ContrastColumn>()];
        string?[] lacking = [.. design.Names.Select((_, subject) => Lacking(subject, columns, hasCondition))];
        Subjects = [.. Enumerable.Range(0, lacking.Length).Where(subject => lacking[subject] is null)];
        LeftOut =
        [
            .. design
                .Names.Zip(lacking)
                .Where(subject => subject.Second is not null)
                .Select(subject => new LeftOut(subject.First, subject.Second!)),
        ];
        Predictor = tested is null ? [] : [.. Subjects.Select(subject => tested.Values[subject])];
        GroupSizes = [.. Groups.Select((_, group) => Predictor.Count(value => value == group))];
        CheckSizes();
        Model = Fit([.. covariates.SelectMany(column => column.Regressors(Subjects))]);
    }

    public string Name { get; }

    public ContrastSettings Settings { get; }

    /// <summary>The two whose difference is taken, or those whose mean is.</summary>
    public int[] Conditions { get; }

    public bool IsPaired => Settings.Conditions is [_, _];

    public string[] ConditionNames => [.. Conditions.Select(condition => design.Conditions[condition])];

    public string? Column { get; }

    public string[] Groups { get; }

    public int[] GroupSizes { get; }

    public bool IsSlope => Column is not null && Groups.Length == 0;

    public string[] Covariates { get; }

    /// <summary>Those who are in it.</summary>
    public int[] Subjects { get; }

    public LeftOut[] LeftOut { get; }

    /// <summary>For each of those subjects, its group's index or its number.</summary>
    public double[] Predictor { get; }

    /// <summary>The standard deviation of the number, which a slope is given for.</summary>
    public double Spread => Predictor.StandardDeviation();

    public LinearDesign Model { get; }

    public double LeastPValue => PermutationTest.LeastPValue(Model, Settings.Permutations);

    public bool IsTooSmall => LeastPValue > Finding.Level + 1e-12;

    /// <summary>A subject's value: the difference of two conditions, or else the mean of them.</summary>
    public double Combine(double[] byCondition) => IsPaired ? byCondition[0] - byCondition[1] : byCondition.Average();

    public static ContrastPlan[] All(CohortStudy study, CohortDesign design, Func<int, int, bool> hasCondition) =>
        [
            .. (study.Contrasts ?? []).Select(contrast => new ContrastPlan(
                contrast.Key,
                contrast.Value,
                design,
                hasCondition
            )),
        ];

    private void CheckForm()
    {
        var problem = Settings switch
        {
            { Column: null, Groups: not null } => "has groups, but no column that holds them. Add it",
            { Column: null, Conditions: not [_, _] } => "needs two conditions, a column, or both. Give them",
            { Conditions: not (null or [_] or [_, _]) } =>
                "has neither one condition nor two. Write a contrast for each pair",
            { Conditions: [var first, var second] } when Spelling.Same(first, second) =>
                "compares a condition with itself. Name two",
            { Groups.Length: < 2 } => "needs at least two groups. Name them, or remove groups for a slope",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException($"{key} {problem}.");
        }
    }

    private int FindCondition(string name)
    {
        var known = design.HasConditions ? design.Conditions : [];
        var index = Array.IndexOf(known, name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(known, other => Spelling.Same(other, name));
        var remedy =
            known.Length == 0
                ? "The study has none: put {condition} into input.files, or set design.events."
                : "The conditions are "
                    + $"{Words.List(known.Select(other => $"\"{other}\""), 20)}.{Spelling.Suggest(name, known)}";
        return index >= 0 ? index : throw Refusal.Of($"{key}.conditions has \"{name}\", which is no condition", remedy);
    }

    private string? Lacking(int subject, ContrastColumn[] columns, Func<int, int, bool> hasCondition)
    {
        var conditions = Conditions
            .Where(condition => !hasCondition(subject, condition))
            .Select(condition => design.HasConditions ? $"no {design.Conditions[condition]}" : "no data");
        return conditions.Concat(columns.Select(column => column.Lacking(subject))).OfType<string>().FirstOrDefault();
    }

    private void CheckSizes()
    {
        var others =
            LeftOut.Length == 0
                ? ""
                : $" Left out: {Words.List(LeftOut.Select(one => $"{one.Subject} ({one.Lacks})"))}.";
        if (Subjects.Length < 2)
        {
            throw Refusal.Of(
                $"{key} has {Words.Count(Subjects.Length, "subject")} with all that it needs",
                $"It takes at least two.{others}"
            );
        }

        if (Array.FindIndex(GroupSizes, size => size < 2) is >= 0 and var small)
        {
            throw Refusal.Of(
                $"{key}.groups: \"{Groups[small]}\" has {Words.Count(GroupSizes[small], "subject")}",
                $"A group needs at least two.{others}"
            );
        }

        if (IsSlope && Predictor.Distinct().Count() == 1)
        {
            throw Refusal.Of(
                $"{key}.column: \"{Column}\" is the same in every subject",
                "A slope needs a number that varies."
            );
        }
    }

    private LinearDesign Fit(double[][] covariates)
    {
        var model = (Column, Groups) switch
        {
            (null, _) => LinearDesign.OfMean(Subjects.Length, covariates),
            (_, []) => LinearDesign.OfSlope(
                Correlation.Standardized(Predictor).Select(value => value * Math.Sqrt(Subjects.Length - 1)).ToArray(),
                covariates
            ),
            _ => LinearDesign.OfGroups([.. Predictor.Select(group => (int)group)], covariates),
        };
        if (model is null)
        {
            throw Refusal.Of(
                $"{key}.covariates: \"{Column}\" is determined by {Words.List(Covariates)}, so their effects cannot be told apart",
                "Remove that covariate."
            );
        }

        return model.ResidualDegrees > 0
            ? model
            : throw Refusal.Of(
                $"{key} has {Words.Count(Subjects.Length, "subject")}, and as many things to estimate",
                "It needs more subjects, or fewer covariates."
            );
    }
}
