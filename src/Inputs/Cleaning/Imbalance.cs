using MathNet.Numerics.Statistics;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Inference;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Cleaning;

/// <summary>
/// Warns where cleaning takes more from one side of a comparison than from another, since the cleaning, or what it
/// left of the artefacts, could then make the difference. The subjects are the units of its t tests.
/// </summary>
internal sealed class Imbalance(SubjectInputs inputs, SubjectQuality[] subjects)
{
    private const double Level = 0.05;

    /// <summary>
    /// Differences of fractions: one too small to matter, and one that matters in however few subjects.
    /// </summary>
    private const double Negligible = 0.02;
    private const double Large = 0.1;

    private static readonly Amount[] Amounts = [Amount.Channels, Amount.Power, Amount.Time];

    public IEnumerable<string> Warnings()
    {
        List<(string Name, Func<Amount, string?> Difference)> checks = [];
        foreach (var comparison in inputs.Request.Comparisons)
        {
            if (ConditionsOf(comparison) is [_, _, ..] conditions)
            {
                var spans = SpansOfConditions();
                checks.Add((comparison.Name, amount => Within(amount, conditions, spans)));
            }

            if (comparison.Column is not null)
            {
                checks.Add((comparison.Name, amount => Between(amount, comparison)));
            }
        }

        if (subjects[0].Recordings!.Epochs?.Classes is [_, _, ..] classes)
        {
            checks.Add(("The classes of trials", amount => Within(amount, classes, TrialsOf)));
        }

        return from check in checks
            let found = Amounts.Select(check.Difference).OfType<string>().ToArray()
            where found.Length > 0
            select $"{check.Name}: cleaning is unequal. {string.Join("; ", found)}. Artefacts or their removal "
                + "could cause a difference, so compare the result without [clean].";
    }

    private static IEnumerable<(int Run, Interval Span)> TrialsOf(SubjectQuality subject, string name)
    {
        var recordings = subject.Recordings!;
        var epochs = recordings.Epochs!;
        return from trial in epochs.Trials
            where epochs.Classes[trial.Class] == name
            let start = recordings.Runs[trial.Run].Segments[trial.Segment].Time + trial.Offset / recordings.Rate
            select (trial.Run, new Interval(start, start + epochs.Length / recordings.Rate));
    }

    private static bool Matters(StudentTest test) =>
        test.Difference >= Large || (test.Difference >= Negligible && test.TwoSidedP < Level);

    private static string Sides(Amount amount, Side most, Side least) =>
        $"{Words.Percent(most.Mean)} {amount.Noun} in {most.Name}, and {Words.Percent(least.Mean)} in {least.Name}";

    /// <summary>As the design spells them, which a contrast need not.</summary>
    private string[] ConditionsOf(Comparison comparison)
    {
        var known = inputs.Design.Conditions;
        string Spelled(string name) =>
            known.Contains(name) ? name : known.FirstOrDefault(other => Spelling.Same(other, name), name);

        return comparison.Conditions is [] ? known : [.. (comparison.Conditions ?? []).Select(Spelled)];
    }

    private Func<SubjectQuality, string, IEnumerable<(int Run, Interval Span)>> SpansOfConditions()
    {
        if (inputs.Design.Settings.Events is not { } events)
        {
            return (subject, name) =>
                subject.Stretches().Where(stretch => subject.Recordings!.Facts.RunConditions[stretch.Run] == name);
        }

        var marks = new EventConditions(
            events,
            [
                .. inputs
                    .Recordings.SelectMany(subject => subject.Runs)
                    .SelectMany(run => run.Events)
                    .Select(item => item.Label),
            ]
        );
        return (subject, name) =>
            from stretch in subject.Stretches()
            from span in marks.Spans(subject.Recordings!.Runs[stretch.Run].Events)
            where span.Condition == name
            select (
                stretch.Run,
                new Interval(Math.Max(span.From, stretch.Span.From), Math.Min(span.To, stretch.Span.To))
            );
    }

    /// <summary>The conditions that lose most and least, paired by subject.</summary>
    private string? Within(
        Amount amount,
        string[] names,
        Func<SubjectQuality, string, IEnumerable<(int, Interval)>> spans
    )
    {
        double[][] complete =
        [
            .. subjects
                .Select(subject => Array.ConvertAll(names, name => amount.Over(subject, spans(subject, name))))
                .Where(values => values.All(double.IsFinite)),
        ];
        if (complete.Length == 0)
        {
            return null;
        }

        Side[] sides =
        [
            .. names
                .Select((name, index) => new Side(name, [.. complete.Select(values => values[index])]))
                .OrderBy(side => side.Mean),
        ];
        double[] differences = [.. sides[^1].Values.Zip(sides[0].Values, (most, least) => most - least)];
        return Matters(StudentTest.OfMean(new RunningStatistics(differences)))
            ? Sides(amount, sides[^1], sides[0])
            : null;
    }

    /// <summary>The groups that lose most and least; for a number, the subjects above and below its median.</summary>
    private string? Between(Amount amount, Comparison comparison)
    {
        var column = inputs.Design.Column("the column", comparison.Column!);
        var groups = GroupsOf(column, comparison.Groups);
        Side[] sides =
        [
            .. subjects
                .GroupBy(subject => groups[Array.FindIndex(inputs.Recordings, planned => planned.Name == subject.Name)])
                .Where(group => group.Key.Length > 0)
                .Select(group => new Side(group.Key, [.. group.Select(amount.Over).Where(double.IsFinite)]))
                .Where(side => side.Values.Length > 0)
                .OrderBy(side => side.Mean),
        ];
        if (sides is not [var least, .., var most])
        {
            return null;
        }

        return Matters(StudentTest.OfGroups(most.Values, least.Values)) ? Sides(amount, most, least) : null;
    }

    /// <summary>For each planned subject; empty if they are in none.</summary>
    private string[] GroupsOf(string column, string[]? named)
    {
        var labels = inputs.Design.Labels(column);
        if (named is not null)
        {
            return [.. labels.Select(label => named.FirstOrDefault(group => Spelling.Same(group, label), ""))];
        }

        if (!inputs.Design.HoldsNumbers(column) || labels.Distinct().Count() <= 2)
        {
            return labels;
        }

        var numbers = inputs.Design.Numbers(column);
        var median = numbers.Where(double.IsFinite).Median();
        return [.. numbers.Select(number => double.IsFinite(number) ? Half(number) : "")];

        string Half(double number) => $"those with a {(number > median ? "higher" : "lower")} {column}";
    }

    private sealed record Side(string Name, double[] Values)
    {
        public double Mean { get; } = Values.Average();
    }
}
