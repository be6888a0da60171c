using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Wording;

/// <summary>Puts maps, spectra and correlations into words.</summary>
internal sealed class Sketch(CohortResult result)
{
    private const int MostNumbers = 8;
    private const int MostFeatures = 3;

    /// <summary>"components 1 and 3".</summary>
    public static string Numbered(string noun, IReadOnlyCollection<int> numbers) =>
        $"{noun}{(numbers.Count == 1 ? "" : "s")} "
        + $"{Words.List(numbers.Select(number => Words.Number(number)), MostNumbers)}";

    /// <summary>"p = 0.0042".</summary>
    public static string P(double value) => value < 1e-4 ? "p < 0.0001" : $"p = {Words.Number(value, 2)}";

    /// <summary>"occipital alpha", "frontal background" or "possible artefact".</summary>
    public static string Kind(SharedComponent component) =>
        component switch
        {
            { Kind: ComponentKind.Rhythm } => $"{component.Region} {component.Band}".Trim(),
            { Kind: ComponentKind.Artefact } => "possible artefact",
            { Peak: null } => $"{component.Region} activity".Trim(),
            _ => $"{component.Region} background".Trim(),
        };

    /// <summary>"occipital alpha (component 1, 10 Hz at O1)".</summary>
    public string Name(int number)
    {
        var component = result.Components[number];
        var frequency = component.Kind == ComponentKind.Rhythm ? $"{Words.Number(component.PeakFrequency)} Hz " : "";
        var article = component.Kind == ComponentKind.Artefact ? "a " : "";
        return $"{article}{Kind(component)} (component {Words.Number(number)}, {frequency}at "
            + $"{ChannelName(component.Map)})";
    }

    /// <summary>The peak channel as a sentence names it.</summary>
    public string ChannelName(double[] map) => Words.ChannelInProse(result.Anatomy.PeakChannel(map));

    /// <summary>"O2 (occipital)".</summary>
    public string Place(double[] map) =>
        result.Anatomy.Region(map) is { Length: > 0 } region ? $"{ChannelName(map)} ({region})" : ChannelName(map);

    /// <summary>"loudness in 6 subjects, r = 0.61 to 0.80": the significant pairs of some components.</summary>
    public string Evidence(int[] components)
    {
        var stimulus = result.Stimulus!;
        var groups = stimulus
            .Pairs.Where(pair => pair.Significant && components.Contains(pair.Component))
            .GroupBy(pair => (pair.Feature, pair.R > 0))
            .OrderByDescending(group => group.Count());
        return string.Join(
            "; ",
            groups
                .Take(MostFeatures)
                .Select(group =>
                    $"{stimulus.Features[group.Key.Feature]} in "
                    + $"{Words.Count(group.DistinctBy(pair => pair.Subject).Count(), "subject")}, r = "
                    + $"{Words.Range(group.Select(pair => pair.R), value => Words.Fixed(value))}"
                )
        );
    }
}
