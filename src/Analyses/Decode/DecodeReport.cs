using Polyad.Analyses.Results;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>The page of a decoding study: how well each subject was decoded, then what from.</summary>
internal static class DecodeReport
{
    private const int MostSubjectsShown = 8;

    public static Axis Accuracy { get; } = new("Accuracy") { Min = 0, Max = 1 };

    public static void Write(ResultWriter results, DecodeStudy study, DecodedSubject[] subjects)
    {
        SubjectValidation[] validations = [.. subjects.Select(decoded => decoded.Validation)];
        var accuracy = validations.Average(one => one.Accuracy);
        var chance = validations.Average(one => one.Chance);
        results.Report.Facts.AddRange([
            new(subjects.Length > 1 ? "Mean accuracy" : "Accuracy", Words.Percent(accuracy)),
            new("Chance", Words.Percent(chance)),
            new("AUC", Words.Number(validations.Average(one => one.Auc))),
            new("Trials", Words.Number(validations.Sum(one => one.Subject.Labels.Length))),
            new("Method", SettingType.Word(study.Model.Method)),
        ]);
        if (subjects.Length > 1)
        {
            results.Finding(
                $"Held-out trials of {Words.Count(subjects.Length, "subject")} were classified with a mean accuracy of "
                    + $"{Words.Percent(accuracy)} "
                    + $"(from {Words.Percent(validations.Min(one => one.Accuracy))} to {Words.Percent(validations.Max(one => one.Accuracy))}), "
                    + $"where chance is {Words.Percent(chance)}."
            );
        }

        WriteOverview(results.Report, study.Validation, validations);
        foreach (var decoded in subjects.Take(MostSubjectsShown))
        {
            results.Finding(Finding(decoded));
            new SubjectSection(decoded, zScored: study.Epochs.Standardize || study.Epochs.Baseline is not null).Write(
                results.Report
            );
        }

        var model = DecodeFiles.ModelPath(results, subjects[0].Subject);
        results
            .Report.Section(
                "New recordings",
                "Each subject's decoder is saved with its preprocessing and transform. From the results folder:"
            )
            .Code($"polyad predict {model} RECORDING... --out predictions.csv");
        results.Methods(
            $"{subjects[0].Subject.Tensor.Method} {Methods(study, validations[0].Options)}",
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
                    validations.Length > MostSubjectsShown
                        ? $" The first {Words.Count(MostSubjectsShown, "subject")} are shown in detail below; all have their files."
                        : ""
                )
        );
        section.Table(
            new Table(
                [
                    "subject",
                    "trials",
                    "dropped",
                    "accuracy",
                    "accuracy_sd",
                    "balanced_accuracy",
                    "auc",
                    "chance",
                    "p_value",
                ],
                validations.Select(one =>
                    new object?[]
                    {
                        one.Subject.Name,
                        one.Subject.Labels.Length,
                        one.Subject.Dropped,
                        one.Accuracy,
                        ResultWriter.Finite(one.AccuracySd),
                        one.BalancedAccuracy,
                        ResultWriter.Finite(one.Auc),
                        one.Chance,
                        ResultWriter.Finite(one.PValue),
                    }
                )
            )
            {
                Name = "subjects",
            }
        );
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

    private static string Finding(DecodedSubject decoded)
    {
        var validation = decoded.Validation;
        var subject = decoded.Subject;
        var test = double.IsNaN(validation.PValue) ? "" : $", p = {Words.Number(validation.PValue, 2)}";
        var sentence =
            $"{subject.Name}: {Words.List(subject.Classes)} were told apart in {Words.Percent(validation.Accuracy)} of "
            + $"held-out trials (chance {Words.Percent(validation.Chance)}{test}).";

        // Two standard errors of guessing: a rough guard against reading meaning into noise, not a test.
        var guessing =
            validation.Chance + 2 * Math.Sqrt(validation.Chance * (1 - validation.Chance) / subject.Labels.Length);

        // With fewer than 19 permutations p exceeds 0.05 however good the accuracy, so it speaks only if one of them
        // did as well.
        var matched = validation.PValue > Math.Max(0.05, 1.0 / (1 + validation.Shuffled.Length));
        return matched || validation.Accuracy < guessing
                ? $"{sentence} Guessing could do as well, so the components should not be interpreted."
            : decoded.IsEmpty(0) ? sentence
            : $"{sentence} The first component is strongest at {SubjectSection.Peaks(decoded, 0)}.";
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
