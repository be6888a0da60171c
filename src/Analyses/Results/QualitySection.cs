using Polyad.Inputs.Cleaning;
using Polyad.Reports;
using Polyad.Signals.Cleaning;
using Polyad.Studies;

namespace Polyad.Analyses.Results;

/// <summary>
/// What cleaning did, as every analysis shows it: the cohort at a glance, then each subject, worst first.
/// </summary>
internal static class QualitySection
{
    private const int MostNamed = 10;
    private const int LanePixels = 33;
    private const int FewestLanes = 7;
    private const int LanesInAFigure = 12;

    public static void Write(CohortQuality quality, ResultWriter results)
    {
        results.Quality = [.. quality.Subjects.Select(QualitySummary.Of)];
        results.Report.Warnings.AddRange(quality.Warnings);
        results.Table(QualityTables.Subjects(quality.Subjects));
        results.Table(QualityTables.Channels(quality.Subjects));
        results.Table(QualityTables.Components(quality.Subjects));
        results.Table(QualityTables.Stretches(quality.Subjects));
        QualityMethods.Add(quality, results.Report);

        SubjectQuality[] worstFirst =
        [
            .. quality
                .Subjects.OrderBy(subject => subject.IsUsed)
                .ThenByDescending(subject => subject.Lost)
                .ThenByDescending(subject => subject.BadChannels.Length)
                .ThenByDescending(subject => subject.Removed.Length),
        ];
        var section = results
            .Report.Section("Quality of the recordings", Introduction(quality))
            .Table(Overview(worstFirst));
        foreach (var subject in worstFirst)
        {
            section.Panel(
                subject.Name,
                Describe(subject),
                [Spectra(subject.Cleaning), .. Courses(subject), .. Maps(subject)]
            );
        }
    }

    private static string Introduction(CohortQuality quality) =>
        Words.Paragraph(
            $"The study uses {Words.Number(quality.Subjects.Count(subject => subject.IsUsed))} of "
                + $"{Words.Count(quality.Subjects.Length, "subject")}. Those who lost most come first.",
            "Fixed rules made these choices. To overrule one, use clean.mark_bad or clean.mark_good for a channel, "
                + "and clean.remove_components or clean.keep_components with the numbers below."
        );

    private static Table Overview(SubjectQuality[] subjects) =>
        new(
            ["Subject", "Used", "Channels lost", "Time lost", "Bad channels", "Removed components"],
            subjects.Select(subject =>
                new object?[]
                {
                    subject.Name,
                    subject.IsUsed,
                    Words.Percent(subject.LostChannels),
                    Words.Percent(subject.LostTime),
                    Words.List(subject.BadChannels.Select(Words.Channel)),
                    Words.List(
                        subject.Removed.CountBy(KindOf).Select(kind => $"{Words.Number(kind.Value)} {kind.Key}")
                    ),
                }
            )
        );

    private static string Describe(SubjectQuality subject)
    {
        var runs =
            from run in subject.Cleaning.UsedRuns()
            where run.Bad.Length > 0
            let channels = run.Bad.Select(bad => $"{Words.Channel(bad.Name)} ({SettingType.Word(bad.Fault)})")
            select $"Bad in {run.Path}: {Words.List(channels, MostNamed)}.";
        var lostRuns = subject.Cleaning.Runs.Select(run => run.Unusable).Where(reason => reason != subject.Reason);
        var components = subject.Cleaning.Components.Length;
        return Words.Paragraph([
            subject.IsUsed ? null : $"Left out. {subject.Reason}",
            .. lostRuns,
            subject is { IsUsed: true, BadChannels: [] } ? "No channel is bad." : null,
            .. runs,
            components > 0
                ? $"{Words.Number(subject.Removed.Length)} of {Words.Count(components, "component")} removed."
                : null,
            .. subject.Cleaning.Notes,
        ]);
    }

    private static string KindOf(CleanedComponent component) =>
        component.Kind is { } kind ? SettingType.Word(kind) : "other";

    private static string Label(CleanedComponent component) => $"{Words.Number(component.Number)}, {KindOf(component)}";

    private static LinePlot? Spectra(SubjectCleaning cleaning) =>
        cleaning.SpectrumBefore.Length == 0
            ? null
            : new LinePlot(
                "Mean spectrum of the channels",
                Axis.Frequency,
                new Axis("Power density", "µV²/Hz") { Log = true },
                new Series("Before", Windows.Frequencies, cleaning.SpectrumBefore),
                new Series("After", Windows.Frequencies, cleaning.SpectrumAfter)
            )
            {
                Caption = "Against the average, in calm stretches.",
            };

    private static IEnumerable<Figure> Courses(SubjectQuality subject) =>
        subject
            .Removed.Chunk(LanesInAFigure)
            .Select(some => new StackedLines(
                "Removed components",
                Axis.Time,
                new Axis("Component signal", "SD"),
                [.. some.Select(Course)]
            )
            {
                Caption = "Each around its largest value.",
                Width = FigureWidth.TwoThirds,
                Height = LanePixels * Math.Max(FewestLanes, some.Length),
            });

    private static Series Course(CleanedComponent component)
    {
        var values = component.Source.Course;
        return new Series(Label(component), [.. values.Select((_, sample) => sample / WorkingCopy.Rate)], values);
    }

    private static IEnumerable<Figure> Maps(SubjectQuality subject) =>
        from component in subject.Cleaning.Components
        where component.Source.Map.Length > 0 && (subject.IsUsed || component.IsRemoved)
        orderby component.IsRemoved descending
        select new ChannelMap(
            $"{(component.IsRemoved ? "Removed" : "Kept")}: {Label(component)}",
            subject.Channels,
            component.Source.Map
        )
        {
            Value = new Axis("Component amplitude", "µV"),
        };
}
