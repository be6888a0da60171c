using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>Refuses what cannot be validated.</summary>
internal static class FoldCheck
{
    private const int FewestToTrainOn = 2;

    public static void Settings(ValidationSettings settings)
    {
        if (settings is { Folds: not null, Holdout: not null })
        {
            throw new InputException(
                "validation.holdout and validation.folds are two ways to hold trials out. Remove one."
            );
        }

        if (settings.Kind() is FoldKind.Runs or FoldKind.Blocks && settings.Repeats > 1)
        {
            throw new InputException(
                $"validation.repeats does not apply to folds = \"{SettingType.Word(settings.Kind())}\", "
                    + "which are always the same. Remove it."
            );
        }
    }

    /// <returns>The fewest trials that any split trains on.</returns>
    public static int Trials(TrialFolds folds)
    {
        var subject = folds.Subject;
        CheckClasses(subject, folds.Settings);
        int[][] counts = [.. folds.SplitsOf(subject.Labels).Select(split => folds.TrainingOf(split).Counts())];
        foreach (var (target, name) in subject.Classes.Index())
        {
            var left = counts.Min(split => split[target]);
            if (left < FewestToTrainOn)
            {
                var key = folds.Settings.Holdout is null ? "validation.folds" : "validation.holdout";
                var overlap = folds.Overlap ? " Trials that share samples with a tested one do not train." : "";
                throw new InputException(
                    $"{key} leaves {Words.Count(left, "trial")} of class \"{name}\" of {subject.Name} to train on, "
                        + $"and at least {Words.Number(FewestToTrainOn)} are needed (found: "
                        + $"{subject.DescribeClasses()}).{overlap} "
                        + "Hold out fewer trials at a time, or leave that class out."
                );
            }
        }

        return counts.Min(split => split.Sum());
    }

    private static void CheckClasses(Subject subject, ValidationSettings settings)
    {
        var counts = subject.Counts();
        var found = subject.DescribeClasses();
        if (counts.Count(count => count > 0) < 2)
        {
            throw new InputException(
                $"{subject.Name} has trials of one class only: {found}. Decoding needs at least two; "
                    + "check epochs.classes, epochs.events, epochs.target or input.labels."
            );
        }

        if (settings.Kind() == FoldKind.Runs && subject.Runs.Distinct().Count() < 2)
        {
            throw new InputException(
                "validation.folds = \"runs\" needs trials from two or more files for each subject, "
                    + $"and {subject.Name} has 1. "
                    + "Give its files one name through {subject} in input.files, or use a number of folds."
            );
        }

        var smallest = Array.IndexOf(counts, counts.Min());
        if (settings.Kind() == FoldKind.Trials && settings.Holdout is null && counts[smallest] < settings.FoldNumber())
        {
            throw new InputException(
                $"validation.folds = {Words.Number(settings.FoldNumber())} needs at least that many trials "
                    + "of each class, "
                    + $"but class \"{subject.Classes[smallest]}\" of {subject.Name} has "
                    + $"{Words.Count(counts[smallest], "trial")} (found: {found}). "
                    + "Use fewer folds, or leave that class out."
            );
        }

        var alone = Enumerable
            .Range(0, counts.Length)
            .FirstOrDefault(target => subject.Members.Count(member => member.Labels.Contains(target)) == 1, -1);
        if (alone >= 0)
        {
            throw new InputException(
                $"Only one person has the class \"{subject.Classes[alone]}\", so it cannot be both learnt and tested. "
                    + "Each value of epochs.target is a class: choose a column of groups, "
                    + "or leave that person out with input.exclude_subjects."
            );
        }
    }
}
