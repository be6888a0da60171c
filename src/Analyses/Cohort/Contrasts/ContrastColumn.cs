using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Contrasts;

/// <summary>A column of the participants as a contrast uses it: numbers, or levels such as groups.</summary>
internal sealed class ContrastColumn
{
    private readonly string[] labels;

    /// <param name="key">The setting that names it, for messages.</param>
    /// <param name="groups">The levels to compare; subjects with any other are left out.</param>
    /// <param name="isTested">A covariate's text is taken as levels, but those that are tested must be named.</param>
    public ContrastColumn(string key, string name, CohortDesign design, string[]? groups = null, bool isTested = false)
    {
        var study = design.Study!;
        Name = study.Column(key, name);
        labels = design.Labels(Name);
        string[] found =
        [
            .. study.Labels(Name).Where(label => label.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        var listed = Words.List(found.Select(label => $"\"{label}\""), 12);
        if (groups is null && study.HoldsNumbers(Name))
        {
            Values = design.Numbers(Name);
            return;
        }

        if (groups is null && isTested)
        {
            throw Refusal.Of(
                $"{key}: \"{Name}\" holds no numbers, so it has no slope",
                $"Name the groups to compare. It has {(found.Length > 0 ? listed : "no values")}."
            );
        }

        Levels = groups is null ? found : [.. groups.Select(Find)];
        if (Levels.Distinct().Count() < Levels.Length)
        {
            throw Refusal.Of($"{key}: a group of \"{Name}\" is named twice", "Name each once.");
        }

        Values =
        [
            .. labels.Select(label =>
                Array.FindIndex(Levels, level => Same(level, label)) is >= 0 and var index ? index : double.NaN
            ),
        ];

        string Find(string group) =>
            Array.Find(found, label => Same(label, group))
            ?? throw Refusal.Of(
                $"{key}: \"{Name}\" has no group \"{group}\"",
                $"It has {listed}.{Spelling.Suggest(group, found)}"
            );
    }

    /// <summary>As the table spells it.</summary>
    public string Name { get; }

    /// <summary>None for numbers.</summary>
    public string[] Levels { get; } = [];

    /// <summary>For each subject, its number or its level's index; NaN where it has neither.</summary>
    public double[] Values { get; }

    /// <summary>Why the subject cannot be used; null if it can.</summary>
    public string? Lacking(int subject)
    {
        var reason = labels[subject].Length == 0 ? $"no {Name}" : $"{Name} {labels[subject]}";
        return double.IsNaN(Values[subject]) ? reason : null;
    }

    /// <summary>The number itself, or a column for each level but one, at these subjects.</summary>
    public IEnumerable<double[]> Regressors(int[] subjects)
    {
        double[] values = [.. subjects.Select(subject => Values[subject])];
        return Levels.Length == 0
            ? [values]
            : values.Distinct().Skip(1).Select(level => Array.ConvertAll(values, own => own == level ? 1.0 : 0));
    }

    private static bool Same(string first, string second) =>
        string.Equals(first, second, StringComparison.OrdinalIgnoreCase);
}
