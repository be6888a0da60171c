using Polyad.Analyses.Results;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>The page of a decoding study: how well each subject was decoded, then what from.</summary>
internal static class DecodeReport
{
    private static readonly Axis Accuracy = new("Accuracy") { Min = 0, Max = 1 };

    public static void Write(DecodeResult result, Report report)
    {
        var (study, means, _, decoders) = result;
        report.Warnings.AddRange(DecodeWarnings.OfFits(result));
        report.Facts.AddRange([
            new(decoders.Length > 1 ? "Mean AUC" : "AUC", Words.Fixed(means.Auc)),
            new("Balanced accuracy", Words.Percent(means.BalancedAccuracy)),
            new("Accuracy", Words.Percent(means.Accuracy)),
            new("Largest class", Words.Percent(means.Chance)),
            new("Trials", Words.Number(decoders.Sum(one => one.Subject.Labels.Length))),
            new("Method", SettingType.Word(study.Model.Method)),
        ]);
        WriteOverview(result, report);
        if (result.Pattern is { } pattern)
        {
            WritePattern(result, pattern, report);
        }

        foreach (var decoded in decoders.Take(DecodeResult.MostSubjectsShown))
        {
            new SubjectSection(decoded).Write(report);
        }

        report
            .Section(
                "New recordings",
                "Each decoder is saved with its preprocessing and transform. From the results folder:"
            )
            .Code($"polyad predict {decoders[0].ModelPath} RECORDING... --out predictions.csv");
        report.Describe(DecodeMethods.Of(result), References.RhoPca);
    }

    private static void WriteOverview(DecodeResult result, Report report)
    {
        var folds = result.Study.FoldSettings().Describe();
        var opening = result.Group is null
            ? $"Each subject was decoded alone, and tested by {folds}."
            : $"One model was tested by {folds}. Each row counts that person's trials.";
        var shown = Words.Count(DecodeResult.MostSubjectsShown, "subject");
        var section = report.Section(
            "Accuracy",
            Words.Paragraph(
                opening,
                "Scaling, tuning and components were learnt from each split's training trials only.",
                "Chance is the accuracy of always answering the largest class. With equal priors, a good decoder "
                    + "of a rare class can fall below it.",
                result.Group is null ? "The findings rest on the AUC, and on its corrected p." : null,
                result.Decoders.Length > DecodeResult.MostSubjectsShown
                    ? $"The first {shown} are shown in detail below; all have their files."
                    : null
            )
        );
        section.Table(DecodeFiles.Subjects(result.People));
        if (result.Decoders.Length > 1)
        {
            double[][] splits =
            [
                .. result.Decoders.Select(one => one.Validation.Performances.Select(split => split.Accuracy).ToArray()),
            ];
            string[] names = [.. result.Decoders.Select(one => one.Subject.Name)];
            section.Figures(
                new SpreadPlot("Accuracy of each split", "Subject", names, Accuracy, new Samples("", splits))
                {
                    Levels = [new(result.Means.Chance, "largest class")],
                    Width = FigureWidth.Full,
                }
            );
        }
    }

    private static void WritePattern(DecodeResult result, GroupPattern pattern, Report report)
    {
        var first = result.Decoders[0].Subject;
        var size = new Axis("Size of weight", "a.u.") { Min = 0 };
        List<Figure> figures = [];
        if (pattern.Channels.Length > 0)
        {
            figures.Add(
                new ChannelMap("Group map", pattern.Channels, pattern.Map) { Value = size, Width = FigureWidth.Half }
            );
        }

        if (pattern.Spectra.Length > 0)
        {
            var each = result.Decoders.Zip(pattern.Spectra, (decoded, spectrum) =>
                new Series(decoded.Subject.Name, first.Frequencies, spectrum) { Style = SeriesStyle.Faint }
            );
            Series[] series = [new("mean", first.Frequencies, pattern.Spectrum), .. each];
            figures.Add(
                new LinePlot("Group spectrum", SubjectSection.FrequencyAxis(first), size, series)
                {
                    Width = FigureWidth.Half,
                }
            );
        }

        if (figures.Count > 0)
        {
            var caution =
                result.Evidence.Together.Supported == true
                    ? "No single electrode or frequency is tested."
                    : "Decoding is not supported, so this may be noise, drift or a difference between files.";
            report
                .Section("The group", $"The size of each subject's first component's weights, averaged. {caution}")
                .Figures(figures);
        }
    }
}
