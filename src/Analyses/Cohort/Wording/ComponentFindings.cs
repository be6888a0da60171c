using Polyad.Analyses.Cohort.Clusters;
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

        yield return Rhythms();
        if (result.Search is not null)
        {
            yield return Finding.Note(Replication());
        }

        var neighbours = result.Study.FindsRhythms ? result.Neighbours() : [];
        foreach (var (first, second, r) in neighbours)
        {
            yield return Finding.Note(
                $"Components {Words.Number(first.Number)} and {Words.Number(second.Number)} lie close in frequency, "
                    + $"and their maps are similar but not the same (r = {Words.Fixed(r)}). A peak that moves between "
                    + "them would look like a fall of one: a contrast of \"peak_frequency\" tests that."
            );
        }

        if (components.Where(component => component.IsLopsided).ToArray() is { Length: > 0 } lopsided)
        {
            var leaders = lopsided
                .GroupBy(component => component.Largest)
                .Select(group => $"{Numbers(group)} from {result.Names[group.Key]}");
            yield return Finding.Note(
                "Sharing is imposed by the model, and "
                    + $"{Words.Count(lopsided.Length, "component comes", "components come")} mostly from one subject: "
                    + $"{string.Join("; ", leaders)}. That is weak evidence about the group."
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
            : $"The mean fit of the {Words.Count(result.Names.Length, "subject")} is "
                + $"{Words.Fixed(result.Solution.Fit, 3)} "
                + $"({Words.Range(result.Solution.BlockFits, value => Words.Fixed(value))} by subject).";

    private Finding Rhythms()
    {
        if (components.All(component => component.Peak is null))
        {
            var cause = result.Data.Frequencies is null
                ? "the frequencies are unknown"
                : "that takes more frames or frequencies, and no missing entries";
            return new(
                FindingKind.Rhythm,
                $"The largest shared component peaks at {new Sketch(result).Place(components[0].Map)}. "
                    + $"No component was tested for a spectral peak, as {cause}. {Fit()}"
            );
        }

        SharedComponent[] rhythms = [.. components.Where(component => component.Kind == ComponentKind.Rhythm)];
        if (rhythms.Length == 0)
        {
            return new(
                FindingKind.Rhythm,
                $"No rhythm was found: of {Words.Count(components.Length, "shared component")}, none has a peak above "
                    + $"the 1/f background that is not an artefact's. {Fit()}",
                Supported: false,
                components.Min(component => component.Peak?.PValue)
            );
        }

        return new(
            FindingKind.Rhythm,
            $"{Kinds(rhythms)} {Fit()}",
            Supported: true,
            rhythms.Min(component => component.Peak!.PValue)
        );
    }

    private string Kinds(SharedComponent[] rhythms)
    {
        var kinds = rhythms.GroupBy(Sketch.Kind).OrderByDescending(kind => kind.Count()).ToArray();
        var all = Words.Count(components.Length, "shared component");
        if (kinds is [var only] && rhythms.Length == components.Length)
        {
            var subject = components.Length switch
            {
                1 => "The one shared component is",
                2 => "Both shared components are",
                _ => $"All {all} are",
            };
            return $"{subject} {Named(only)}.";
        }

        var listed = kinds.Length > MostKindsNamed + 1 ? MostKindsNamed : kinds.Length;
        (int Count, string What)[] parts =
        [
            .. kinds.Take(listed).Select(kind => (kind.Count(), Named(kind))),
            (kinds.Skip(listed).Sum(kind => kind.Count()), "other rhythms"),
            (components.Length - rhythms.Length, "no rhythm"),
        ];
        var counted = parts
            .Where(part => part.Count > 0)
            .Select(part => $"{Words.Count(part.Count, "is", "are")} {part.What}");
        return $"Of {all}, {Words.List(counted, parts.Length)}.";

        static string Named(IGrouping<string, SharedComponent> kind) =>
            $"{kind.Key} ({Words.Range(kind.Select(component => component.PeakFrequency), peak => Words.Number(peak))} "
            + "Hz)";
    }

    private string Replication()
    {
        if (result.SplitHalf is not { } agreement)
        {
            return $"With {Words.Count(result.Names.Length, "subject")} the cohort cannot be halved, so it is not "
                + "known whether these components replicate.";
        }

        return $"Of {Words.Count(agreement.Length, "component")}, {Words.Number(Stability.CountReproduced(agreement))} "
            + "came back in separate halves of the cohort (congruence "
            + $"{Words.Range(agreement, value => Words.Fixed(value))}, where {Words.Number(Stability.Reproduced)} "
            + "counts).";
    }
}
