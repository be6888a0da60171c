using System.ComponentModel;
using System.Text.Json.Serialization;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Rho;

namespace Polyad.Analyses.Decode;

/// <summary>A decoding study's fields of summary.json.</summary>
internal sealed record DecodeSummary
{
    public required DecodeMethod Method { get; init; }

    [Description("Of held-out trials: the mean over splits, then over subjects.")]
    public required double Accuracy { get; init; }

    [Description("The accuracy's standard deviation between splits, averaged over subjects.")]
    public required double SplitSd { get; init; }

    public required double BalancedAccuracy { get; init; }

    public required double Auc { get; init; }

    [Description("Of the mean accuracy, against shuffled labels. Absent without permutations.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PValue { get; init; }

    [Description("With folds = \"subjects\": the one model of all people.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DecodedGroupSummary? Group { get; init; }

    public required DecodedSubjectSummary[] Subjects { get; init; }

    public static DecodeSummary Of(DecodeResult result) =>
        new()
        {
            Method = result.Study.Model.Method,
            Accuracy = result.Means.Accuracy,
            SplitSd = result.Means.SplitSd,
            BalancedAccuracy = result.Means.BalancedAccuracy,
            Auc = result.Means.Auc,
            PValue = result.Means.PValue,
            Group = result.Group is { } group ? DecodedGroupSummary.Of(group) : null,
            Subjects = [.. result.People.Select(DecodedSubjectSummary.Of)],
        };
}

internal sealed record DecodedGroupSummary
{
    public required int People { get; init; }

    [Description("Whether the label belongs to a person, who is then scored once. If not, the scores count trials.")]
    public required bool ScoresPeople { get; init; }

    public required ClassCount[] Classes { get; init; }

    public required double Accuracy { get; init; }

    public required double BalancedAccuracy { get; init; }

    public required double Auc { get; init; }

    [Description("Where people have several classes, the mean AUC among one person's trials.")]
    public required double? AucWithinPeople { get; init; }

    public required double Chance { get; init; }

    [Description("The finding's: of the AUC, within people where they have several classes. Null if not tested.")]
    public required double? PValue { get; init; }

    public required double[][] Confusion { get; init; }

    public required string Model { get; init; }

    public required DecoderComponentSummary[] Components { get; init; }

    public static DecodedGroupSummary Of(DecodedSubject group)
    {
        var validation = group.Validation;
        var (performance, statistic) = validation.Scores;
        var scoresPeople = validation.Folds.Scorer.Scoring == Scoring.EachPersonOnce;
        return new()
        {
            People = group.Subject.Members.Length,
            ScoresPeople = scoresPeople,
            Classes = ClassCount.Of(group.Subject),
            Accuracy = performance.Accuracy,
            BalancedAccuracy = performance.BalancedAccuracy,
            Auc = performance.Auc,
            AucWithinPeople = scoresPeople ? null : statistic,
            Chance = validation.Chance,
            PValue = group.Verdict.PValue,
            Confusion = [.. validation.Confusion().Values.Chunk(group.Subject.Classes.Length)],
            Model = group.ModelPath,
            Components = DecoderComponentSummary.Of(group),
        };
    }
}

internal sealed record DecodedSubjectSummary
{
    public required string Name { get; init; }

    public required int Trials { get; init; }

    [Description("The trials that were left out, for any cause.")]
    public required int Dropped { get; init; }

    public required ClassCount[] Classes { get; init; }

    public required string[] Channels { get; init; }

    public required double Accuracy { get; init; }

    [Description("Between splits. They share training trials, so this is no standard error.")]
    public required double AccuracySd { get; init; }

    public required double BalancedAccuracy { get; init; }

    public required double Auc { get; init; }

    [Description("The share of the largest class.")]
    public required double Chance { get; init; }

    [Description("Of the accuracy, against shuffled labels. Null without permutations.")]
    public required double PValue { get; init; }

    [Description("The finding's p: of the AUC, corrected for the study's other subjects. Null if not tested.")]
    public required double? PCorrected { get; init; }

    [Description("As in the subject's finding. Null also where only the group is tested.")]
    public required bool? Supported { get; init; }

    [Description("Counts of tested trials: a row for each true class, and a column for each predicted one.")]
    public required double[][] Confusion { get; init; }

    [Description("For a simulation, the mean congruence with the planted components.")]
    public required double? Recovery { get; init; }

    [Description("The saved decoder's file.")]
    public required string Model { get; init; }

    public required DecoderComponentSummary[] Components { get; init; }

    public static DecodedSubjectSummary Of(SubjectScores person)
    {
        var decoded = person.Decoded;
        var subject = person.Subject;
        return new()
        {
            Name = subject.Name,
            Trials = subject.Labels.Length,
            Dropped = subject.Dropped,
            Classes = ClassCount.Of(subject),
            Channels = [.. subject.Channels.Select(channel => channel.Name)],
            Accuracy = person.Performance.Accuracy,
            AccuracySd = person.AccuracySd,
            BalancedAccuracy = person.Performance.BalancedAccuracy,
            Auc = person.Performance.Auc,
            Chance = person.Chance,
            PValue = person.PValue,
            PCorrected = person.Verdict?.PValue,
            Supported = person.Verdict?.Supported,
            Confusion = [.. person.Confusion().Values.Chunk(subject.Classes.Length)],
            Recovery = decoded.Recovery(),
            Model = decoded.ModelPath,
            Components = decoded.Subject.Members.Length > 0 ? [] : DecoderComponentSummary.Of(decoded),
        };
    }
}

internal sealed record ClassCount(string Name, int Trials)
{
    public static ClassCount[] Of(Subject subject) =>
        [.. subject.Classes.Zip(subject.Counts(), (name, trials) => new ClassCount(name, trials))];
}

internal sealed record DecoderComponentSummary
{
    [Description("The class that it was fitted to, or that it tells from the rest best.")]
    public required string Class { get; init; }

    [Description("Those with a weight, strongest first.")]
    public required string[] Electrodes { get; init; }

    [Description("For rho-pls and rho-pca: by this component and the earlier ones.")]
    public required double? VarianceExplained { get; init; }

    [Description("For rho-pls and rho-pca.")]
    public required RhoFitSummary? Fit { get; init; }

    public static DecoderComponentSummary[] Of(DecodedSubject decoded) =>
        [.. decoded.Views.Select((_, index) => Of(decoded, index))];

    private static DecoderComponentSummary Of(DecodedSubject decoded, int index) =>
        new()
        {
            Class = decoded.Subject.Classes[decoded.Views[index].Class],
            Electrodes = decoded.Electrodes(index),
            VarianceExplained = decoded.Features.VarianceExplained.Cast<double?>().ElementAtOrDefault(index),
            Fit = decoded.Features.Components.ElementAtOrDefault(index) is { } found ? RhoFitSummary.Of(found) : null,
        };
}

internal sealed record RhoFitSummary
{
    public required double Weight { get; init; }

    public required double ElectrodeSparsity { get; init; }

    public required double FrequencySparsity { get; init; }

    public required double FrequencySmoothness { get; init; }

    public required double TimeSmoothness { get; init; }

    public required int Iterations { get; init; }

    public required StopReason Stop { get; init; }

    [Description("After each sweep.")]
    public required double[] Objectives { get; init; }

    public static RhoFitSummary Of(RhoComponent found) =>
        new()
        {
            Weight = found.Weight,
            ElectrodeSparsity = found.Penalties[0].Sparsity,
            FrequencySparsity = found.Penalties[1].Sparsity,
            FrequencySmoothness = found.Penalties[1].Smoothness,
            TimeSmoothness = found.Penalties[2].Smoothness,
            Iterations = found.Sweeps,
            Stop = found.Stop,
            Objectives = found.Objectives,
        };
}
