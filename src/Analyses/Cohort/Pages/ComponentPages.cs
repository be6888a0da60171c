using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>A card for each shared component.</summary>
internal sealed class ComponentPages(CohortResult result)
{
    private const int MostCourses = 6;
    private const int MostSubjectsShown = 14;

    private readonly Axis strength = new(result.Study.FindsRhythms ? "Relative amplitude" : "Relative power", "a.u.");

    private readonly CohortModel model = result.Model;
    private readonly Sketch sketch = new(result);
    private readonly Plots plots = new(result.Data);

    public void Write(Report report)
    {
        if (result.Components.Length == 0)
        {
            WriteOwn(report);
            return;
        }

        var section = report.Section(
            "Shared components",
            "A component is a map times a spectrum times a time course, which is each subject's own. Its share is "
                + "its squared norm over the tensor's; components overlap, so shares need not add up to 100%. They are "
                + "numbered as the columns of the factor files, those that count most in the fit first."
        );
        foreach (var component in result.Components)
        {
            section.Panel(
                Heading(component),
                Description(component),
                plots.Map(component.Map),
                plots.Spectrum(component.Spectrum),
                Courses(component)
            );
        }
    }

    private string Heading(SharedComponent component)
    {
        var kind = Sketch.Kind(component);
        var frequency = component.Kind != ComponentKind.Rhythm ? "" : $", {Words.Number(component.PeakFrequency)} Hz";
        return $"Component {Words.Number(component.Number)}: {kind} at {sketch.ChannelName(component.Map)}{frequency}";
    }

    private string Description(SharedComponent component)
    {
        var number = component.Number;
        var most =
            $"{result.Names[component.Largest]} has the most of it "
            + $"({Words.Percent(component.Portions[component.Largest])}).";
        var subjects = Words.Count(result.Names.Length, "subject");
        return Words.Paragraph(
            Evidence(component),
            $"Mean share {Words.Percent(component.MeanShare)}.",
            result.Names.Length > 1 ? most : null,
            component.Artefact is { } artefact ? $"It looks like {artefact}." : null,
            number >= model.Shared.Channel
                ? "Only its spectrum is shared; the map is the subjects' weighted mean."
                : null,
            number >= model.Shared.Frequency
                ? "Only its map is shared; the spectrum is the subjects' weighted mean."
                : null,
            result.Stimulus?.Followers(number) is { } followers
                ? $"It follows the stimulus in {Words.Number(followers)} of {subjects}."
                : null,
            component.Similarity is { } similarity ? $"Across runs its congruence is {Words.Fixed(similarity)}." : null,
            component.Replication is { } replication
                ? $"Between halves of the cohort its congruence is {Words.Fixed(replication)}."
                : null
        );
    }

    private static string? Evidence(SharedComponent component) =>
        component switch
        {
            { Peak: null } => null,
            { HasPeak: true, Peak: { } peak } => $"Under its map the data peak at {Words.Number(peak.Frequency)} Hz, "
                + $"with {Words.Number(peak.Height, 2)} times the power of the 1/f background (corrected "
                + $"{Sketch.P(peak.PValue)}).",
            _ => "The data themselves show no clear peak where its spectrum is highest, "
                + "so it is not counted as a rhythm. "
                + "A component's spectrum peaks even in noise.",
        };

    private StackedLines Courses(SharedComponent component)
    {
        int[] shown =
        [
            .. Enumerable
                .Range(0, result.Names.Length)
                .OrderByDescending(subject => component.Portions[subject])
                .Take(MostCourses)
                .Order(),
        ];
        return new StackedLines(
            "Time courses",
            plots.Time,
            strength,
            [.. shown.Select(subject => Course(subject, component.Number))]
        )
        {
            Caption =
                shown.Length < result.Names.Length
                    ? $"The {Words.Count(shown.Length, "subject")} who have the most of it."
                    : "",
        };
    }

    private Series Course(int subject, int component) =>
        new(result.Names[subject], result.Data.Subjects[subject].TimeAxis(), result.RelativeCourse(subject, component));

    private void WriteOwn(Report report)
    {
        var section = report.Section(
            "Components",
            "The largest component of each of the first subjects. The others are in the factor files."
        );
        foreach (var (index, subject) in model.Subjects.Take(MostSubjectsShown).Index())
        {
            section.Panel(
                $"{result.Names[index]}, component 0",
                $"Share {Words.Percent(subject.Shares[0])}.",
                plots.Map(subject.Channel.Column(0)),
                plots.Spectrum(subject.Frequency.Column(0)),
                new LinePlot("Time course", plots.Time, strength, Course(index, 0))
            );
        }
    }
}
