using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>A stretch of a run that belongs to a condition, in seconds on the run's clock.</summary>
internal readonly record struct ConditionSpan(double From, double To, string Condition);

/// <summary>The conditions that <c>design.events</c> marks within recordings.</summary>
internal sealed class EventConditions
{
    private readonly Dictionary<string, string> byLabel = [];

    /// <param name="labels">Of every event of every subject.</param>
    public EventConditions(OrderedDictionary<string, string[]> conditions, string[] labels)
    {
        string[] found = [.. labels.Distinct()];
        foreach (var (name, label) in conditions.SelectMany(pair => pair.Value.Select(label => (pair.Key, label))))
        {
            var matches = TrialClasses.Matching(label, found);
            if (matches.Length == 0)
            {
                throw Refusal.Of(
                    $"design.events has \"{label}\", which does not occur",
                    TrialClasses.Found(labels) + Spelling.Suggest(label, found)
                );
            }

            if (matches.FirstOrDefault(match => !byLabel.TryAdd(match, name) && byLabel[match] != name) is { } shared)
            {
                throw Refusal.Of(
                    $"design.events puts \"{shared}\" into both {byLabel[shared]} and {name}",
                    "An event has one condition."
                );
            }
        }
    }

    /// <summary>
    /// In order. An event with no duration lasts until the next, and spans of one condition that touch are joined.
    /// </summary>
    public List<ConditionSpan> Spans(IEnumerable<RecordedEvent> run)
    {
        const double Touching = 1e-3;
        RecordedEvent[] events = [.. run.Where(item => byLabel.ContainsKey(item.Label)).OrderBy(item => item.Onset)];
        List<ConditionSpan> spans = [];
        foreach (var (index, item) in events.Index())
        {
            var next = index + 1 < events.Length ? events[index + 1].Onset : double.PositiveInfinity;
            var span = new ConditionSpan(
                item.Onset,
                IsInstant(item) ? next : item.Onset + item.Duration,
                byLabel[item.Label]
            );
            if (spans is [.., var last] && last.Condition == span.Condition && span.From <= last.To + Touching)
            {
                spans[^1] = last with { To = Math.Max(last.To, span.To) };
            }
            else
            {
                spans.Add(span);
            }
        }

        return spans;
    }

    /// <summary>Formats that count in samples give a marker the length of one.</summary>
    private static bool IsInstant(RecordedEvent item) => item.Duration <= 0.02;
}
