using Polyad.Analyses.Results;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>The page of a decoding study: how well each subject was decoded, then what from.</summary>
internal static class DecodeReport
{
    public static Axis Accuracy { get; } = new("Accuracy") { Min = 0, Max = 1 };

    public static void Write(DecodeResult result, Report report)
    {
        var (study, means, subjects) = result;
        report.Warnings.AddRange(DecodeWarnings.OfFits(result));
        report.Facts.AddRange([
            new(subjects.Length > 1 ? "Mean accuracy" : "Accuracy", Words.Percent(means.Accuracy)),
            new("Chance", Words.Percent(means.Chance)),
            new("AUC", Words.Number(means.Auc)),
            new("Trials", Words.Number(subjects.Sum(one => one.Subject.Labels.Length))),
            new("Method", SettingType.Word(study.Model.Method)),
        ]);
        WriteOverview(report, study.Validation, result.Validations);
        var zScored = study.Epochs.Standardize || study.Epochs.Baseline is not null;
        foreach (var decoded in subjects.Take(DecodeResult.MostSubjectsShown))
        {
            new SubjectSection(decoded, zScored).Write(report);
        }

        report
            .Section(
                "New recordings",
                "Each subject's decoder is saved with its preprocessing and transform. From the results folder:"
            )
            .Code($"polyad predict {subjects[0].ModelPath} RECORDING... --out predictions.csv");
        report.Describe(
            $"{subjects[0].Subject.Tensor.Method} {Methods(study, subjects[0].Validation.Options)}",
            References.RhoPca
        );
    }

    private static void WriteOverview(Report report, ValidationSettings settings, SubjectValidation[] validations)
    {
        var section = report.Section(
            "Accuracy",
            $"Each subject was decoded alone, and tested by {settings.Describe()}. Scaling, tuning and components were learnt "
                + "from each split's training trials only. Chance is the accuracy of always answering the largest class."
                + (settings.Permutations == 0 ? " Set validation.permutations for a p-value." : "")
                + (
                    validations.Length > DecodeResult.MostSubjectsShown
                        ? $" The first {Words.Count(DecodeResult.MostSubjectsShown, "subject")} are shown in detail below; all have their files."
                        : ""
                )
        );
        section.Table(DecodeFiles.Subjects(validations));
        if (validations.Length > 1)
        {
            var splits = new Samples(
                "",
                [.. validations.Select(one => one.Performances.Select(split => split.Accuracy).ToArray())]
            );
            section.Figures(
                new SpreadPlot(
                    "Accuracy of each split",
                    "Subject",
                    [.. validations.Select(one => one.Subject.Name)],
                    Accuracy,
                    splits
                )
                {
                    Levels = [new(validations.Average(one => one.Chance), "chance")],
                    Width = FigureWidth.Full,
                }
            );
        }
    }

    private static string Methods(DecodeStudy study, DecoderOptions options)
    {
        var scaling = options.Standardize ? "Each electrode and frequency was z-scored by the training trials. " : "";
        var model =
            options.Method == DecodeMethod.Svm
                ? $"The flattened trials were classified by a linear support vector machine with C = {Words.Number(options.Cost)}. "
                : $"Each trial was reduced to the scores of {Words.Count(options.Rank, "component")} by {SettingType.Word(options.Method)} "
                    + "(Geyer et al. 2020), and classified by linear discriminant analysis. ";
        var penalties = options.Method is DecodeMethod.RhoPls or DecodeMethod.RhoPca ? Penalties(options) : "";
        var test = study.Validation.Permutations is > 0 and var count
            ? $", and compared with that of {Words.Count(count, "permutation")} of the labels, for each of which everything was fitted again"
            : "";
        return $"{scaling}{model}{penalties}Accuracy was estimated by {study.Validation.Describe()}{test}.";
    }

    private static string Penalties(DecoderOptions options)
    {
        var grid = options.Grid;
        var criterion = options.IsTunedByFolds()
            ? $"cross-validation over up to {Words.Count(options.InnerFolds, "fold")}"
            : "the Bayesian information criterion";
        var choice =
            grid.Combinations().Length == 1
                ? "fixed"
                : $"chosen for each component within each training set, by {criterion}";
        return $"Electrode sparsity ({List(grid.ElectrodeSparsity)}), frequency sparsity ({List(grid.FrequencySparsity)}), "
            + $"frequency smoothness ({List(grid.FrequencySmoothness)}) and time smoothness ({List(grid.TimeSmoothness)}) were {choice}. ";

        static string List(double[] values) => string.Join(", ", values.Select(value => Words.Number(value)));
    }
}
