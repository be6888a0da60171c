using System.Numerics.Tensors;
using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The shared components: what they are, and a card for each.</summary>
internal sealed class ComponentPages(CohortResult result, Sketch sketch)
{
    private const int MostCourses = 6;
    private const int MostSubjectsShown = 14;
    private const int MostKindsNamed = 4;

    private static readonly Axis RelativePower = new("Relative power", "a.u.");

    private readonly CohortModel model = result.Model;

    public void Write(ResultWriter results)
    {
        var fit =
            result.Names.Length == 1
                ? $"The fit is {Words.Fixed(result.Solution.Fit, 3)}."
                : $"The mean fit of the {Words.Count(result.Names.Length, "subject")} is {Words.Fixed(result.Solution.Fit, 3)} "
                    + $"({Words.Range(result.Solution.BlockFits, value => Words.Fixed(value))} by subject).";
        if (model.Shared.OnEither() == 0)
        {
            results.Finding($"{fit} No component is shared, so each subject was decomposed for itself.");
            WriteOwn(results);
            return;
        }

        Card[] cards =
        [
            .. Enumerable
                .Range(0, model.Shared.OnEither())
                .Select(number => new Card(
                    number,
                    model.Typical(number, own => own.Channel),
                    model.Typical(number, own => own.Frequency),
                    model.Portions(number)
                )),
        ];
        results.Finding($"{Kinds(cards)} {fit}");
        Qualify(cards, results);
        var section = results.Report.Section(
            "Shared components",
            "A component is a map times a spectrum times a time course, which is each subject's own. Its share is its squared norm "
                + "over the tensor's; components overlap, so shares need not add up to 100%. They are named by their peaks, and numbered "
                + "as the columns of the factor files, the largest mean share first."
        );
        foreach (var card in cards)
        {
            var map = new ChannelMap("Map", result.Data.Channels, card.Map);
            section.Panel(Heading(card), Description(card), map, Spectrum(card.Spectrum), Courses(card));
        }
    }

    /// <summary>Says which components should not be taken for rhythms of the group.</summary>
    private void Qualify(Card[] cards, ResultWriter results)
    {
        if (cards.Where(card => card.Leader() is not null).ToArray() is { Length: > 0 } lopsided)
        {
            var leaders = lopsided
                .GroupBy(card => card.Leader()!.Value)
                .Select(group => $"{Numbers(group)} from {result.Names[group.Key]}");
            results.Finding(
                $"Sharing is imposed by the model, and {Words.Count(lopsided.Length, "component comes", "components come")} "
                    + $"mostly from one subject: {string.Join("; ", leaders)}. That is weak evidence about the group."
            );
        }

        string[] suspects =
        [
            .. cards
                .GroupBy(card => sketch.Artefact(card.Map, card.Spectrum))
                .Where(kind => kind.Key is not null)
                .Select(kind => $"{Numbers(kind)} {(kind.Count() == 1 ? "looks" : "look")} like {kind.Key}"),
        ];
        if (suspects.Length > 0)
        {
            results.Finding($"Some components may be artefacts: {string.Join("; ", suspects)}.");
        }

        static string Numbers(IEnumerable<Card> group) =>
            Sketch.Numbered("component", [.. group.Select(card => card.Number)]);
    }

    private string Kinds(Card[] cards)
    {
        var kinds = cards
            .GroupBy(card => Kind(card.Map, card.Spectrum))
            .OrderByDescending(kind => kind.Count())
            .ToArray();
        if (kinds.Any(kind => kind.Key.Length == 0))
        {
            return $"The largest shared component peaks at {sketch.Place(cards[0].Map)}.";
        }

        var all = Words.Count(cards.Length, "shared component");
        if (kinds.Length == 1)
        {
            var subject = cards.Length switch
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

        string Named(IGrouping<string, Card> kind) =>
            result.Data.Frequencies is null
                ? kind.Key
                : $"{kind.Key} ({Words.Range(kind.Select(card => sketch.Peak(card.Spectrum)), peak => Words.Number(peak))} Hz)";
    }

    private string Kind(double[] map, double[] spectrum) => $"{sketch.Region(map)} {sketch.Band(spectrum)}".Trim();

    private string Heading(Card card) =>
        $"Component {Words.Number(card.Number)}: {(Kind(card.Map, card.Spectrum) is { Length: > 0 } kind ? kind : "peak")} "
        + $"at {sketch.ChannelName(card.Map)}"
        + (result.Data.Frequencies is null ? "" : $", {Words.Number(sketch.Peak(card.Spectrum))} Hz");

    private string Description(Card card)
    {
        var number = card.Number;
        var largest = TensorPrimitives.IndexOfMax<double>(card.Portions);
        var followers = Enumerable
            .Range(0, result.Names.Length)
            .Count(subject => result.Findings.Follows(subject, number));
        return Words.Paragraph(
            $"Mean share {Words.Percent(model.Subjects.Average(subject => subject.Shares[number]))}.",
            result.Names.Length > 1
                ? $"{result.Names[largest]} has the most of it ({Words.Percent(card.Portions[largest])})."
                : null,
            sketch.Artefact(card.Map, card.Spectrum) is { } artefact ? $"It looks like {artefact}." : null,
            number >= model.Shared.Channel
                ? "Only its spectrum is shared; the map is the subjects' weighted mean."
                : null,
            number >= model.Shared.Frequency
                ? "Only its map is shared; the spectrum is the subjects' weighted mean."
                : null,
            result.Stimulus is null
                ? null
                : $"It follows the stimulus in {Words.Number(followers)} of {Words.Count(result.Names.Length, "subject")}.",
            result.Stability is { } runs
                ? $"Across runs its congruence is {Words.Fixed(runs.SharedSimilarity(model, number))}."
                : null,
            number < result.SplitHalf?.Length
                ? $"Between halves of the cohort it is {Words.Fixed(result.SplitHalf[number])}."
                : null
        );
    }

    private LinePlot Spectrum(double[] spectrum) =>
        new(
            "Spectrum",
            sketch.Frequency,
            Axis.Loading with
            {
                Min = 0,
            },
            new Series("", result.Data.FrequencyAxis, spectrum)
        );

    private StackedLines Courses(Card card)
    {
        int[] shown =
        [
            .. Enumerable
                .Range(0, result.Names.Length)
                .OrderByDescending(subject => card.Portions[subject])
                .Take(MostCourses)
                .Order(),
        ];
        return new StackedLines(
            "Time courses",
            sketch.Time,
            RelativePower,
            [.. shown.Select(subject => Course(subject, card.Number))]
        )
        {
            Caption =
                shown.Length < result.Names.Length
                    ? $"The {Words.Count(shown.Length, "subject")} who have the most of it."
                    : "",
        };
    }

    /// <summary>Relative to the subject's root mean square frame, so that subjects can be compared.</summary>
    private Series Course(int subject, int component)
    {
        var course = model.Subjects[subject].Time.Column(component);
        var scale = result.Norms[subject] > 0 ? Math.Sqrt(course.Length) / result.Norms[subject] : 0;
        return new Series(
            result.Names[subject],
            result.Data.Subjects[subject].TimeAxis(),
            [.. course.Select(value => value * scale)]
        );
    }

    private void WriteOwn(ResultWriter results)
    {
        var section = results.Report.Section(
            "Components",
            "The largest component of each of the first subjects. The others are in the factor files."
        );
        foreach (var (index, subject) in model.Subjects.Take(MostSubjectsShown).Index())
        {
            section.Panel(
                $"{result.Names[index]}, component 0",
                $"Share {Words.Percent(subject.Shares[0])}.",
                new ChannelMap("Map", result.Data.Channels, subject.Channel.Column(0)),
                Spectrum(subject.Frequency.Column(0)),
                new LinePlot("Time course", sketch.Time, RelativePower, Course(index, 0))
            );
        }
    }

    private sealed record Card(int Number, double[] Map, double[] Spectrum, double[] Portions)
    {
        /// <summary>The subject who has most of it and far more than the others, if there is one.</summary>
        public int? Leader() =>
            Portions.Max() > 0.5 && CohortResult.Dominates(Portions.Max(), Portions.Length)
                ? TensorPrimitives.IndexOfMax<double>(Portions)
                : null;
    }
}
