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
        foreach (var decoded in result.Decoders)
        {
            WriteDecoder(result.Study, decoded, store, results);
        }

        foreach (var person in result.People)
        {
            person.Subject.Tensor.Write(results, store);
        }

        if (result.Pattern is { } pattern)
        {
            WritePattern(pattern, result.Decoders[0].Subject.Frequencies, results);
        }

        var first = result.Decoders[0].Subject;
        results.Axis("channel", [.. first.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", first.Frequencies);
        results.Axis("time", first.Times);
        WriteTables(result, results);
    }

    public static Table Subjects(SubjectScores[] people) =>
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
                "p_corrected",
                "supported",
            ],
            people.Select(one =>
                new object?[]
                {
                    one.Subject.Name,
                    one.Subject.Labels.Length,
                    one.Subject.Dropped,
                    one.Performance.Accuracy,
                    ResultWriter.Finite(one.AccuracySd),
                    one.Performance.BalancedAccuracy,
                    ResultWriter.Finite(one.Performance.Auc),
                    one.Chance,
                    ResultWriter.Finite(one.PValue),
                    one.Verdict?.PValue,
                    one.Verdict?.Supported,
                }
            )
        )
        {
            Name = "subjects",
        };

    private static void WritePattern(GroupPattern pattern, double[] frequencies, ResultWriter results)
    {
        if (pattern.Channels.Length > 0)
        {
            var rows = pattern.Channels.Zip(pattern.Map, (channel, weight) => new object?[] { channel.Name, weight });
            results.Table("group-map", ["channel", "weight"], rows);
        }

        if (pattern.Spectra.Length > 0)
        {
            var rows = frequencies.Zip(pattern.Spectrum, (frequency, weight) => new object?[] { frequency, weight });
            results.Table("group-spectrum", ["frequency", "weight"], rows);
        }
    }

    private static void WriteDecoder(DecodeStudy study, DecodedSubject decoded, IStore store, ResultWriter results)
    {
        var subject = decoded.Subject;
        foreach (var (axis, factor) in DecodedSubject.AxisNames.Zip(decoded.Factors()))
        {
            results.Factor(subject.Name, axis, factor);
        }

        results.Factor(subject.Name, "trial", decoded.Features.Scores);
        results.File(decoded.ModelPath, SavedModel.Of(study, subject, store.Get(decoded.Decoder)).Write);
    }

    private static void WriteTables(DecodeResult result, ResultWriter results)
    {
        SubjectValidation[] validations = [.. result.Decoders.Select(decoded => decoded.Validation)];
        results.Table(Subjects(result.People));
        results.Table(
            "folds",
            ["subject", "repeat", "fold", "trials", "accuracy", "balanced_accuracy", "auc"],
            validations.SelectMany(Folds)
        );
        results.Table(
            "predictions",
            ["subject", "repeat", "fold", "trial", "run", "label", "predicted", "confidence"],
            result.People.SelectMany(Predictions)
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

    private static IEnumerable<object?[]> Predictions(SubjectScores person) =>
        from tested in person.Splits
        from test in tested.Tests
        let predicted = LinearClassifier.Choose(test.Values)
        select new object?[]
        {
            person.Subject.Name,
            tested.Split.Repeat,
            tested.Split.Fold,
            test.Trial,
            person.Subject.Runs[test.Trial],
            person.Subject.Classes[test.Label],
            person.Subject.Classes[predicted],
            LinearClassifier.LogOdds(test.Values, predicted),
        };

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
