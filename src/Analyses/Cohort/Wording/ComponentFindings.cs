using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Wording;

/// <summary>What the shared components are, and which should not be taken for rhythms of the group.</summary>
internal sealed class ComponentFindings(CohortResult result)
{
    private const int MostKindsNamed = 4;

    private readonly SharedComponent[] components = result.Components;

    public IEnumerable<Finding> All()
    {
        if (components.Length == 0)
        {
            yield return Finding.Note($"{Fit()} No component is shared, so each subject was decomposed for itself.");
            yield break;
        }

        yield return new Finding(FindingKind.Rhythm, $"{Kinds()} {Fit()}");
        if (components.Where(component => component.IsLopsided).ToArray() is { Length: > 0 } lopsided)
        {
            var leaders = lopsided
                .GroupBy(component => component.Largest)
                .Select(group => $"{Numbers(group)} from {result.Names[group.Key]}");
            yield return Finding.Note(
                $"Sharing is imposed by the model, and {Words.Count(lopsided.Length, "component comes", "components come")} "
                    + $"mostly from one subject: {string.Join("; ", leaders)}. That is weak evidence about the group."
            );
        }

        string[] suspects =
        [
            .. components
                .Where(component => component.Artefact is not null)
                .GroupBy(component => component.Artefact)
                .Select(kind => $"{Numbers(kind)} {(kind.Count() == 1 ? "looks" : "look")} like {kind.Key}"),
        ];
        if (suspects.Length > 0)
        {
            yield return Finding.Note($"Some components may be artefacts: {string.Join("; ", suspects)}.");
        }
    }

    private static string Numbers(IEnumerable<SharedComponent> group) =>
        Sketch.Numbered("component", [.. group.Select(component => component.Number)]);

    private string Fit() =>
        result.Names.Length == 1
            ? $"The fit is {Words.Fixed(result.Solution.Fit, 3)}."
            : $"The mean fit of the {Words.Count(result.Names.Length, "subject")} is {Words.Fixed(result.Solution.Fit, 3)} "
                + $"({Words.Range(result.Solution.BlockFits, value => Words.Fixed(value))} by subject).";

    private string Kinds()
    {
        var kinds = components.GroupBy(Sketch.Kind).OrderByDescending(kind => kind.Count()).ToArray();
        if (kinds.Any(kind => kind.Key.Length == 0))
        {
            return $"The largest shared component peaks at {new Sketch(result).Place(components[0].Map)}.";
        }

        var all = Words.Count(components.Length, "shared component");
        if (kinds.Length == 1)
        {
            var subject = components.Length switch
            {
                1 => "The one shared component is",
                2 => "Both shared components are",
                _ => $"All {all} are",
            };
            return $"{subject} {Named(kinds[0])}.";
        }

        var listed = kinds.Length > MostKindsNamed + 1 ? MostKindsNamed : kinds.Length;
        var counted = kinds.Take(listed).Select(kind => $"{Words.Count(kind.Count(), "is", "are")} {Named(kind)}");
        string[] others =
            listed < kinds.Length
                ? [$"{Words.Number(kinds.Skip(listed).Sum(kind => kind.Count()))} are of other kinds"]
                : [];
        return $"Of {all}, {Words.List(counted.Concat(others))}.";
    }

    private string Named(IGrouping<string, SharedComponent> kind) =>
        result.Data.Frequencies is null
            ? kind.Key
            : $"{kind.Key} ({Words.Range(kind.Select(component => component.PeakFrequency), peak => Words.Number(peak))} Hz)";
}
