using Polyad.Inputs.Design;
using Polyad.Inputs.Files;
using Polyad.Inputs.Tensors;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>Labels trials by <c>epochs.target</c>: by their run's condition, or by a value of their person's.</summary>
internal static class Targets
{
    private const string Key = "epochs.target";

    /// <summary>Refuses the settings that would have no effect, or that contradict the target.</summary>
    public static void Check(DecodeStudy study)
    {
        if (study.Design?.Events is not null)
        {
            study.RefuseIfSet("cannot be given with design.events", "epochs.events", "epochs.classes");
        }

        if (study.Epochs.Target is null)
        {
            study.RefuseIfSet($"has no effect without {Key}", "design.participants");
            return;
        }

        study.RefuseIfSet($"cannot be given with {Key}, which gives the labels", "input.labels");
        if (study.LabelsPeople() && study.FoldSettings().Kind() != FoldKind.Subjects)
        {
            throw Refusal.Of(
                $"{Key} = \"{study.Epochs.Target}\" labels people, so it can be tested only on other people",
                "Set validation.folds = \"subjects\"."
            );
        }
    }

    /// <summary>Those without a value in the target's column are left out.</summary>
    public static Subject[] Label(DecodeStudy study, StudyDesign design, SubjectTensor[] tensors)
    {
        if (ColumnOf(study, design) is { } column)
        {
            string[] values =
            [
                .. design.Labels(column).Where(value => value.Length > 0).Distinct().Order(NaturalOrder.Instance),
            ];
            if (values.Length < 2)
            {
                throw Refusal.Of(
                    $"{Key} = \"{column}\" has {Words.Count(values.Length, "value")} among the subjects",
                    "Decoding needs two or more."
                );
            }

            var known = tensors.Where(tensor => tensor.Facts.Values[column].Length > 0);
            return [.. known.Select(tensor => Relabelled(tensor, values, _ => tensor.Facts.Values[column]))];
        }

        if (study.Epochs.Target is null || study.Design?.Events is not null)
        {
            return [.. tensors.Select(tensor => new Subject(tensor))];
        }

        return [.. tensors.Select(tensor => Relabelled(tensor, design.Conditions, run => ConditionOf(tensor, run)))];
    }

    public static IEnumerable<string> Warnings(DecodeStudy study, InputPlan? input)
    {
        if (input is not null && ColumnOf(study, input.Design) is { } column)
        {
            var unknown = Words.List(
                input.Tensors.Where(tensor => tensor.Facts.Values[column].Length == 0).Select(tensor => tensor.Name),
                20
            );
            if (unknown.Length > 0)
            {
                yield return $"Left out for want of a value for {column}: {unknown}.";
            }
        }
    }

    /// <summary>Where runs have no conditions, "condition" may be a column like any other.</summary>
    private static string? ColumnOf(DecodeStudy study, StudyDesign design)
    {
        if (study.Epochs.Target is not { } target)
        {
            return null;
        }

        var isColumn = design.Conditions.Length == 0 && design.Columns.Any(column => Spelling.Same(column, target));
        return study.LabelsPeople() || isColumn ? design.Column(Key, target) : null;
    }

    private static string ConditionOf(SubjectTensor tensor, int run) =>
        tensor.Facts.RunConditions[run]
        ?? throw Refusal.Of(
            $"{Key} = \"condition\", but {tensor.Files[run]} has none",
            "Put {condition} into input.files, as in \"{subject}_{condition}.edf\", or use design.events."
        );

    private static Subject Relabelled(SubjectTensor tensor, string[] classes, Func<int, string> labelOfRun)
    {
        int[] labels = [.. tensor.Trials!.Runs.Select(run => Array.IndexOf(classes, labelOfRun(run)))];
        return new(tensor with { Trials = tensor.Trials with { Classes = classes, Labels = labels } });
    }
}
