using Polyad.Formats;
using Polyad.Formats.Channels;
using Polyad.Formats.Events;
using Polyad.Formats.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// The keys by which a study overrules the readers: <c>kinds</c>, <c>trigger_mask</c> and <c>label_column</c>.
/// </summary>
internal static class MeaningSettings
{
    private static readonly string[] KindWords =
    [
        .. Enum.GetValues<ChannelKind>().Select(kind => SettingType.Word(kind)),
    ];

    /// <summary>Null where the study leaves everything to the readers.</summary>
    public static ReadOptions? Of(InputRequest request)
    {
        IEnumerable<string[]> lists =
        [
            request.Epochs?.Events ?? [],
            .. request.Epochs?.Classes?.Values.AsEnumerable() ?? [],
            .. request.Design?.Events?.Values.AsEnumerable() ?? [],
        ];
        string[] conditions = [.. lists.SelectMany(labels => labels).Where(BreakMarks.IsMark)];
        var options = new ReadOptions
        {
            Kinds = Rules(request.Input),
            TriggerMask = request.Input.TriggerMask,
            LabelColumn = request.Input is { Events: null, Labels: null } ? request.Input.LabelColumn : null,
            NoBreaks = conditions.Length > 0 ? conditions : null,
        };
        return options == new ReadOptions() ? null : options;
    }

    /// <summary>A key that nothing reads would otherwise be ignored without a word.</summary>
    public static void Check(InputRequest request, RunHeader[] runs, List<string> warnings)
    {
        // A saved model brings the keys of its own study, which new data need not call for.
        if (request.ClassesMayBeAbsent)
        {
            return;
        }

        var input = request.Input;
        if (input.Events is not null || !runs.Any(run => run.HasTriggers))
        {
            var reason = input.Events is null
                ? "needs a trigger channel that gives events, and there is none"
                : "does not apply where input.events gives the events";
            Refusal.IfSet("input", input, reason, "trigger_mask");
        }

        if (!runs.Any(run => run.Source.Array is null && FileFormats.IsNwb(run.Source.Path)))
        {
            CheckLabelColumn(input);
        }

        string[] names =
        [
            .. runs.SelectMany(run => run.Outline.Channels.Select(channel => channel.Name).Concat(run.AtOtherRates))
                .Distinct(),
        ];
        warnings.AddRange(
            from rule in Rules(input) ?? []
            where !names.Any(name => KindRule.Matches(rule.Pattern, name))
            select $"input.kinds has \"{rule.Pattern}\", which matches no channel."
                + Spelling.Suggest(rule.Pattern, names)
        );
    }

    public static void CheckLabelColumn(InputSettings input)
    {
        if (input is { Bids: null, Events: null, Labels: null })
        {
            Refusal.IfSet(
                "input",
                input,
                "needs a table, from input.bids, input.events or input.labels, or in an NWB file",
                "label_column"
            );
        }
    }

    /// <summary>Whether the study asks for this very channel, or calls it a brain channel.</summary>
    public static bool IsMeant(InputSettings input, string name) =>
        input.Channels?.Any(listed => Channel.Key(listed) == Channel.Key(name)) == true
        || KindRule.KindOf(name, Rules(input)) is not null;

    private static KindRule[]? Rules(InputSettings input)
    {
        if (input.Kinds is not { Count: > 0 } kinds)
        {
            return null;
        }

        KindRule[] rules =
        [
            .. kinds.SelectMany(pair => pair.Value.Select(pattern => new KindRule(pattern, KindOf(pair.Key)))),
        ];
        var twice = rules
            .GroupBy(rule => Channel.Key(rule.Pattern))
            .FirstOrDefault(same => same.DistinctBy(rule => rule.Kind).Count() > 1);
        return twice is null
            ? rules
            : throw Refusal.Of($"input.kinds gives \"{twice.First().Pattern}\" two kinds", "Remove one.");
    }

    private static ChannelKind KindOf(string word) =>
        Array.FindIndex(KindWords, known => Spelling.Same(known, word)) is >= 0 and var index
            ? Enum.GetValues<ChannelKind>()[index]
            : throw Refusal.Of(
                $"input.kinds has \"{word}\", which is no kind of channel",
                $"The kinds are {string.Join(", ", KindWords)}.{Spelling.Suggest(word, KindWords)}"
            );
}
