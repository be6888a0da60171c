using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>Which labels make trials, and of which class.</summary>
internal sealed class TrialClasses
{
    private readonly Dictionary<string, int> byLabel = new(StringComparer.Ordinal);
    private readonly string key;
    private readonly bool mayBeAbsent;

    /// <param name="labels">Of every event or trial of every subject.</param>
    /// <param name="mayBeAbsent">Whether a class need not occur, as in new data for a saved model.</param>
    public TrialClasses(EpochSettings settings, string[] labels, bool mayBeAbsent)
    {
        if (settings.Classes is not null)
        {
            Refusal.IfSet("epochs", settings, "cannot be given with epochs.classes", "events");
        }

        Refusal.IfSet("epochs", settings, "applies only to decoding", "target");

        // Trials that are cut regardless of events have no label.
        string[] found = settings is { Every: not null, Classes: null, Events: null }
            ? [""]
            : [.. labels.Distinct().Order(NaturalOrder.Instance)];
        key = settings.Classes is null ? "epochs.events" : "epochs.classes";
        this.mayBeAbsent = mayBeAbsent || settings is { Classes: null, Events: null };
        var classes = settings.Classes?.Select(pair => (Name: pair.Key, Labels: pair.Value)).ToArray()
            ?? [.. (settings.Events ?? found).Distinct().Select(label => (label, new[] { label }))];
        Names = [.. classes.Select(item => item.Name)];
        foreach (var (index, label) in classes.SelectMany((item, index) => item.Labels.Select(label => (index, label))))
        {
            var matches = Matching(label, found);
            if (matches.Length == 0 && !this.mayBeAbsent)
            {
                throw Refusal.Of(
                    $"{key} has \"{label}\", which does not occur",
                    Found(labels) + Spelling.Suggest(label, found)
                );
            }

            if (matches.FirstOrDefault(match => !byLabel.TryAdd(match, index) && byLabel[match] != index) is { } shared)
            {
                throw Refusal.Of(
                    $"{key} puts \"{shared}\" into both \"{Names[byLabel[shared]]}\" and \"{Names[index]}\"",
                    "A trial has one class."
                );
            }
        }
    }

    public string[] Names { get; }

    /// <summary>
    /// The labels that a user's word stands for: itself if it occurs, and otherwise those that differ in case, spaces
    /// and BrainVision's marker type alone.
    /// </summary>
    public static string[] Matching(string wanted, IReadOnlyCollection<string> labels) =>
        labels.Contains(wanted)
            ? [wanted]
            :
            [
                .. labels.Where(label =>
                    Plain(label) == Plain(wanted) || Plain(WithoutMarkerType(label)) == Plain(wanted)
                ),
            ];

    /// <summary>
    /// BrainVision puts a type before each label, so that an export turns "BAD_blink" into "Comment/BAD_blink".
    /// </summary>
    public static string WithoutMarkerType(string label) =>
        label.Split('/', 2) is ["Comment" or "Stimulus" or "Response", var description] ? description : label;

    public static string Found(IEnumerable<string> labels) =>
        labels
            .Where(label => label.Length > 0)
            .CountBy(label => label)
            .OrderBy(pair => pair.Key, NaturalOrder.Instance)
            .ToArray()
            is { Length: > 0 } counts
            ? $"Found: {Words.List(counts.Select(pair => $"\"{pair.Key}\" ({Words.Number(pair.Value)})"), 20)}."
            : "No labels were found: give them with input.events, or with input.labels for trials that are "
                + "already cut.";

    /// <summary>-1 for a label that makes no trial.</summary>
    public int Of(string label) => byLabel.GetValueOrDefault(label, -1);

    /// <summary>Refuses a subject that lacks a class, or that has no trial at all.</summary>
    public void CheckOccur(string subject, string[] labels)
    {
        int[] absent = [.. Enumerable.Range(0, Names.Length).Except(labels.Select(Of))];
        if (absent.Length == Names.Length || (absent.Length > 0 && !mayBeAbsent))
        {
            throw Refusal.Of(
                $"{key}: {subject} has no trial{(absent.Length > 0 ? $" of \"{Names[absent[0]]}\"" : "")}",
                Found(labels)
            );
        }
    }

    /// <summary>A slip in typing one label would otherwise lose its trial without a word.</summary>
    public IEnumerable<string> Warnings(string subject, IEnumerable<string> labels) =>
        from found in labels.Where(label => Of(label) < 0).CountBy(label => label)
        let meant = byLabel.Keys.FirstOrDefault(label => Plain(label) == Plain(found.Key))
        where meant is not null
        select $"{subject}: \"{found.Key}\" ({Words.Number(found.Value)}) makes no trial, as it differs "
            + $"from \"{meant}\" in case or spaces. "
            + "If they are one class, correct it or list both in epochs.classes.";

    private static string Plain(string label) =>
        string.Concat(label.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
}
