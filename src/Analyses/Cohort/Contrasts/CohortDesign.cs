using Polyad.Analyses.Cohort.Fitting;
using Polyad.Inputs.Design;
using Polyad.Inputs.Recordings;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Contrasts;

/// <summary>
/// The design at the subjects' frames: which condition each frame has, and what is known of each subject.
/// </summary>
internal sealed class CohortDesign
{
    /// <summary>The one condition of a study that has none.</summary>
    public const string Whole = "all";

    /// <summary>Times in files are rounded.</summary>
    private const double Slack = 1e-3;

    private readonly int[] planned;

    public CohortDesign(CohortData data)
    {
        Study = data.Inputs?.Design;
        Names = data.Names;
        Conditions = Study?.Conditions is [_, ..] named ? named : [Whole];
        var places = (data.Inputs?.Tensors ?? data.Tensors)
            .Index()
            .ToDictionary(tensor => tensor.Item.Name, tensor => tensor.Index);
        planned = [.. Names.Select(name => places[name])];
        var events = Study?.Settings.Events is { } marks ? ReadEvents(marks, data) : null;
        Frames = [.. data.Subjects.Select(subject => events is null ? ByRun(subject) : ByEvent(subject, events))];
    }

    /// <summary>Null for a simulation.</summary>
    public StudyDesign? Study { get; }

    public string[] Names { get; }

    public string[] Conditions { get; }

    public bool HasConditions => Study?.Conditions.Length > 0;

    public IReadOnlyList<string> Columns => Study?.Columns ?? [];

    /// <summary>[subject][frame]: an index into the conditions, or -1.</summary>
    public int[][] Frames { get; }

    public bool Has(int subject, int condition) => Frames[subject].Contains(condition);

    /// <summary>For each subject; empty where it has no value.</summary>
    public string[] Labels(string column) => OfThese(Study!.Labels(column));

    /// <summary>For each subject; NaN where it has no value.</summary>
    public double[] Numbers(string column) => OfThese(Study!.Numbers(column));

    private static EventConditions ReadEvents(OrderedDictionary<string, string[]> marks, CohortData data)
    {
        if (data.Subjects.FirstOrDefault(subject => subject.Clock is null) is { } timeless)
        {
            throw Refusal.Of(
                $"design.events cannot be lined up with {timeless.Name}, whose frames have no times",
                "Set input.rate to the array's frames per second."
            );
        }

        return new(
            marks,
            [
                .. data.Inputs!.Tensors.SelectMany(tensor => tensor.Events)
                    .SelectMany(run => run)
                    .Select(item => item.Label),
            ]
        );
    }

    private T[] OfThese<T>(T[] ofPlanned) => [.. planned.Select(index => ofPlanned[index])];

    private int[] ByRun(CohortSubject subject) =>
        HasConditions
            ? [.. subject.Runs.Select(run => Array.IndexOf(Conditions, subject.Tensor.Facts.RunConditions[run]))]
            : new int[subject.Frames];

    /// <summary>
    /// A frame has a condition when it lies wholly within that condition's events, and within no other's.
    /// </summary>
    private int[] ByEvent(CohortSubject subject, EventConditions events)
    {
        var clock = subject.Clock!;
        List<ConditionSpan>[] spans = [.. subject.Tensor.Events.Select(events.Spans)];
        return
        [
            .. clock.Times.Select(
                (centre, frame) =>
                {
                    var from = centre - clock.Window / 2 + Slack;
                    var to = centre + clock.Window / 2 - Slack;
                    var touched = spans[clock.Runs[frame]].FindAll(span => span.From < to && span.To > from);
                    return touched is [var only] && only.From <= from && only.To >= to
                        ? Array.IndexOf(Conditions, only.Condition)
                        : -1;
                }
            ),
        ];
    }
}
