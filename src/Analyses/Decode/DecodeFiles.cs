using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Rho;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>The files, tables and warnings of a decoding study.</summary>
internal static class DecodeFiles
{
    /// <summary>
    /// A subject's factors, saved model and warnings. What comes back no longer holds the filters, which may be large.
    /// </summary>
    public static DecodedSubject WriteSubject(ResultWriter results, DecodeStudy study, DecodedSubject decoded)
    {
        var subject = decoded.Subject;
        var features = decoded.Decoder.Features;
        foreach (var (axis, factor) in DecodedSubject.AxisNames.Zip(decoded.Factors()))
        {
            results.Factor(subject.Name, axis, factor);
        }

        results.Factor(subject.Name, "trial", features.Scores);
        results.File(ModelPath(results, subject), SavedModel.Of(study, subject, decoded.Decoder).Write);
        foreach (var warning in Warnings(decoded, study.Model.MaxIterations))
        {
            results.Warn($"{subject.Name}: {warning}");
        }

        return decoded with
        {
            Decoder = decoded.Decoder with { Features = features with { Filters = [] } },
        };
    }

    public static string ModelPath(ResultWriter results, Subject subject) =>
        $"models/{results.SafeName(subject.Name)}.json";

    public static void WriteTables(
        ResultWriter results,
        DecodeStudy study,
        OrderedDictionary<string, double> scores,
        DecodedSubject[] subjects
    )
    {
        results.Axis("channel", [.. subjects[0].Subject.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", subjects[0].Subject.Frequencies);
        results.Axis("time", subjects[0].Subject.Times);
        results.Summarize(new { study.Model.Method });
        results.Summarize(scores);
        results.Summarize(new { Subjects = subjects.Select(decoded => Summary(results, decoded)) });

        SubjectValidation[] validations = [.. subjects.Select(decoded => decoded.Validation)];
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

    private static object Summary(ResultWriter results, DecodedSubject decoded)
    {
        var validation = decoded.Validation;
        var subject = decoded.Subject;
        var features = decoded.Decoder.Features;
        var confusion = validation.Confusion();
        return new
        {
            subject.Name,
            Trials = subject.Labels.Length,
            subject.Dropped,
            Classes = subject.Classes.Zip(subject.Counts(), (name, trials) => new { Name = name, Trials = trials }),
            Channels = subject.Channels.Select(channel => channel.Name),
            validation.Accuracy,
            validation.AccuracySd,
            validation.BalancedAccuracy,
            validation.Auc,
            validation.Chance,
            validation.PValue,
            Confusion = confusion.Values.Chunk(confusion.Columns),
            Recovery = decoded.Recovery(),
            Model = ModelPath(results, subject),
            Components = decoded.Views.Select(
                (view, index) =>
                    new
                    {
                        Class = subject.Classes[view.Class],
                        Electrodes = decoded.Electrodes(index),
                        VarianceExplained = features.VarianceExplained.Cast<double?>().ElementAtOrDefault(index),
                        Fit = features.Components.ElementAtOrDefault(index) is { } found ? Describe(found) : null,
                    }
            ),
        };

        static object Describe(RhoComponent found) =>
            new
            {
                found.Weight,
                ElectrodeSparsity = found.Penalties[0].Sparsity,
                FrequencySparsity = found.Penalties[1].Sparsity,
                FrequencySmoothness = found.Penalties[1].Smoothness,
                TimeSmoothness = found.Penalties[2].Smoothness,
                Iterations = found.Sweeps,
                found.Stop,
                found.Objectives,
            };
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

    private static IEnumerable<string> Warnings(DecodedSubject decoded, int maxIterations)
    {
        var components = decoded.Decoder.Features.Components;
        var splits = decoded.Validation.Results;
        for (var index = 0; index < decoded.Views.Length; index++)
        {
            var found = components.ElementAtOrDefault(index);
            var name = $"component {Words.Number(index)}";
            int[] zeroed =
            [
                .. splits.Select(split => split.Components.ElementAtOrDefault(index)?.ZeroedAxis).OfType<int>(),
            ];
            if ((found?.ZeroedAxis ?? zeroed.Cast<int?>().FirstOrDefault()) is { } axis)
            {
                yield return $"the penalty model.{(axis == 0 ? "electrode" : "frequency")}_sparsity zeroed {name} in "
                    + $"{Words.Number(zeroed.Length)} of {Words.Count(splits.Length, "split")}"
                    + $"{(found?.ZeroedAxis is null ? "" : " and in the fit of all trials")}, where it adds nothing. Lower it: "
                    + "it is a fraction of the penalty that leaves no entry.";
            }
            else if (decoded.IsEmpty(index))
            {
                yield return $"{name} is zero, as the trials hold nothing more to fit. Lower model.rank, or check the data.";
            }
            else if (found?.Stop == StopReason.MaxIterations)
            {
                yield return $"{name} had not converged after {Words.Count(maxIterations, "sweep")}. Raise model.max_iterations.";
            }
        }
    }
}
