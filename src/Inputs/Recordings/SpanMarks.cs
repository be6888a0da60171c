using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>The spans of a run that its annotations, or NaN in its channels, mark as bad.</summary>
internal sealed class SpanMarks(InputRequest request, List<string> warnings)
{
    private InputSettings Input => request.Input;

    public Interval[] Of(RunHeader run, Channel[] chosen) => [.. BadSpans(run), .. MissingSpans(run, chosen)];

    /// <summary>
    /// A slip in a label, or times in another unit, would otherwise leave artefacts in without a word.
    /// </summary>
    public void CheckEvents(RunHeader[] runs)
    {
        warnings.AddRange(
            (Input.BadSpans ?? [])
                .Where(pattern => !runs.Any(run => run.Annotations.Any(item => Marks(pattern, item))))
                .Select(pattern => $"input.bad_spans has \"{pattern}\", which matches no annotation.")
        );
        foreach (
            var run in runs.Where(run =>
                run.Trials is null && (Input.Events is not null || run.Source.Array is not null)
            )
        )
        {
            var first = run.Outline.Segments[0];
            var last = run.Outline.Segments[^1];
            var end = last.Time + last.Length / run.Outline.Rate;
            if (
                run.Events.Count(item => item.Onset + item.Duration < first.Time || item.Onset > end)
                is > 0
                    and var outside
            )
            {
                warnings.Add(
                    FormattableString.Invariant(
                        $"{run.Source.Path} runs from {first.Time:0.###} to {end:0.###} s, which leaves {outside} of its {run.Events.Length} events outside."
                    ) + " Check that their times are seconds on its clock."
                );
            }
        }
    }

    private static bool Marks(string pattern, RecordedEvent item) =>
        ChannelChoice.Matches(pattern, item.Label)
        || ChannelChoice.Matches(pattern, TrialClasses.WithoutMarkerType(item.Label));

    private Interval[] BadSpans(RunHeader run)
    {
        // An event that starts trials is a condition, even if it is called "bad".
        string[] conditions =
        [
            .. request.Epochs?.Events ?? [],
            .. request.Epochs?.Classes?.Values.SelectMany(labels => labels) ?? [],
        ];

        // Files round their times, FIF to float32, and that must not decide about the frame beside a span.
        var sample = 1 / run.Outline.Rate;
        return
        [
            .. run
                .Annotations.Where(item =>
                    (Input.BadSpans ?? ["bad*"]).Any(pattern => Marks(pattern, item))
                    && !conditions.Any(condition => TrialClasses.Matching(condition, [item.Label]) is not [])
                )
                .Select(item => new Interval(
                    item.Onset + sample / 4,
                    item.Onset + Math.Max(item.Duration, sample) - sample / 4
                )),
        ];
    }

    /// <summary>Where a chosen channel holds NaN in place of rejected data.</summary>
    private Interval[] MissingSpans(RunHeader run, Channel[] chosen)
    {
        var keys = chosen.Select(channel => Channel.Key(channel.Name)).ToHashSet();
        var spans = run.Missing.Where(span => keys.Contains(Channel.Key(span.Channel))).ToArray();
        if (spans.Length > 0)
        {
            var channels = Words.List(spans.Select(span => span.Channel).Distinct());
            warnings.Add($"{run.Source.Path} has NaN in {channels}. Those times count as spans marked bad.");
        }

        var margin = 0.25 / run.Outline.Rate;
        return [.. spans.Select(span => new Interval(span.From + margin, span.To - margin)).Distinct()];
    }
}
