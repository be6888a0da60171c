using Polyad.Analyses.Results;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Decode;

/// <summary>The factors, saved models and tables of a decoding study.</summary>
internal static class DecodeFiles
{
    public static void Write(DecodeResult result, IStore store, ResultWriter results)
    {
        foreach (var decoded in result.Subjects)
        {
            WriteSubject(result.Study, decoded, store, results);
        }

        var first = result.Subjects[0].Subject;
        results.Axis("channel", [.. first.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", first.Frequencies);
        results.Axis("time", first.Times);
        WriteTables(result.Validations, results);
    }

    public static Table Subjects(SubjectValidation[] validations) =>
        new(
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
        };

    private static void WriteSubject(DecodeStudy study, DecodedSubject decoded, IStore store, ResultWriter results)
    {
        var subject = decoded.Subject;
        subject.Tensor.Write(results, store);
        foreach (var (axis, factor) in DecodedSubject.AxisNames.Zip(decoded.Factors()))
        {
            results.Factor(subject.Name, axis, factor);
        }

        results.Factor(subject.Name, "trial", decoded.Features.Scores);
        results.File(decoded.ModelPath, SavedModel.Of(study, subject, store.Get(decoded.Decoder)).Write);
    }

    private static void WriteTables(SubjectValidation[] validations, ResultWriter results)
    {
        results.Table(Subjects(validations));
        results.Table(
            "folds",
            ["subject", "repeat", "fold", "trials", "accuracy", "balanced_accuracy", "auc"],
            validations.SelectMany(Folds)
        );
        results.Table(
            "predictions",
            ["subject", "repeat", "fold", "trial", "run", "label", "predicted", "confidence"],
            validations.SelectMany(Predictions)
        );
        if (validations.Any(validation => validation.Results[0].Components.Length > 0))
        {
            results.Table(
                "tuning",
                [
                    "subject",
                    "repeat",
                    "fold",
                    "component",
                    "electrode_sparsity",
                    "frequency_sparsity",
                    "frequency_smoothness",
                    "time_smoothness",
                    "electrodes",
                ],
                validations.SelectMany(Tuning)
            );
        }
    }

    private static IEnumerable<object?[]> Folds(SubjectValidation validation) =>
        validation.Splits.Zip(validation.Performances, (split, score) =>
            new object?[]
            {
                validation.Subject.Name,
                split.Repeat,
                split.Fold,
                split.Test.Length,
                score.Accuracy,
                score.BalancedAccuracy,
                ResultWriter.Finite(score.Auc),
            }
        );

    private static IEnumerable<object?[]> Predictions(SubjectValidation validation) =>
        validation.Tests.Select(test =>
        {
            var subject = validation.Subject;
            var predicted = LinearClassifier.Choose(test.Values);
            return new object?[]
            {
                subject.Name,
                test.Split.Repeat,
                test.Split.Fold,
                test.Trial,
                subject.Runs[test.Trial],
                subject.Classes[subject.Labels[test.Trial]],
                subject.Classes[predicted],
                LinearClassifier.LogOdds(test.Values, predicted),
            };
        });

    private static IEnumerable<object?[]> Tuning(SubjectValidation validation) =>
        validation
            .Splits.Zip(validation.Results)
            .SelectMany(pair =>
                pair.Second.Components.Select(
                    (component, index) =>
                        new object?[]
                        {
                            validation.Subject.Name,
                            pair.First.Repeat,
                            pair.First.Fold,
                            index,
                            component.Penalties[0].Sparsity,
                            component.Penalties[1].Sparsity,
                            component.Penalties[1].Smoothness,
                            component.Penalties[2].Smoothness,
                            component.Electrodes.Count(weight => weight != 0),
                        }
                )
            );
}
