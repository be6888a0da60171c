using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Cleaning;

/// <summary>From <c>[clean]</c> to each subject's task.</summary>
internal static class CleaningRequest
{
    /// <summary>
    /// Refuses choices for subjects or channels that the study does not have, which would do nothing.
    /// </summary>
    public static void Check(SubjectInputs inputs)
    {
        if (inputs.Request.Clean is not { } clean)
        {
            return;
        }

        if (clean.Ica is null or [])
        {
            Refusal.IfSet("clean", clean, "applies only with clean.ica", "remove_components", "keep_components");
        }

        CheckSubjects("clean.remove_components", clean.RemoveComponents?.Keys, inputs);
        CheckSubjects("clean.keep_components", clean.KeepComponents?.Keys, inputs);
        foreach (var (key, marks) in new[] { ("clean.mark_bad", clean.MarkBad), ("clean.mark_good", clean.MarkGood) })
        {
            CheckSubjects(key, marks?.Keys, inputs);
            foreach (var subject in inputs.Recordings)
            {
                foreach (var name in marks?.GetValueOrDefault(subject.Name) ?? [])
                {
                    ChannelChoice.IndexOf(subject.Source.Preprocessing.Chosen, name, key, subject.Name);
                }
            }
        }

        if (inputs.Recordings.FirstOrDefault(subject => BrainChannels(subject) is []) is { } without)
        {
            throw Refusal.Of(
                $"[clean] needs brain channels, and input.channels gives {without.Name} none",
                "Remove it."
            );
        }
    }

    public static CleanSubject TaskOf(SubjectRecordings subject, InputRequest request, StoredInputs files)
    {
        var clean = request.Clean!;
        var source = subject.Source;
        var channels = BrainChannels(subject);
        var references = (source.Preprocessing.Settings.Reference ?? [])
            .Where(name => !Preprocessing.IsMontageWord(name))
            .ExceptBy(channels.Select(channel => Channel.Key(channel.Name)), Channel.Key);

        // The names in a recording's source only bring in channels at other rates, and cleaning sees all of those.
        RunSource[] runs =
        [
            .. source.Runs.Select(run => run.Array is null ? run with { Named = null, Excluded = [] } : run),
        ];
        var mustMend = request.ChannelsAreFixed && clean.BadChannels == BadChannelAction.Drop;
        return new CleanSubject(subject.Name, runs, files.Pin(source.Paths), channels)
        {
            Action = mustMend ? BadChannelAction.Interpolate : clean.BadChannels,
            Kinds = [.. (clean.Ica ?? []).Distinct().Order()],
            FindsLoud = clean.Frames is not null,
            IsIntracranial = source.Runs.Any(run => run.Path.Contains("_ieeg.", StringComparison.OrdinalIgnoreCase)),
            References = [.. references],
            Crop = source.Preprocessing.Settings.Crop,
            MarkedBad = clean.MarkBad?.GetValueOrDefault(subject.Name) ?? [],
            MarkedGood = clean.MarkGood?.GetValueOrDefault(subject.Name) ?? [],
            AlsoRemoved = clean.RemoveComponents?.GetValueOrDefault(subject.Name) ?? [],
            AlwaysKept = clean.KeepComponents?.GetValueOrDefault(subject.Name) ?? [],
        };
    }

    private static Channel[] BrainChannels(SubjectRecordings subject) =>
        [.. subject.Source.Preprocessing.Chosen.Where(channel => channel.Kind == ChannelKind.Brain)];

    private static void CheckSubjects(string key, IEnumerable<string>? named, SubjectInputs inputs)
    {
        string[] names =
        [
            .. inputs.Recordings.Select(subject => subject.Name),
            .. inputs.Unusable.Select(subject => subject.Name),
        ];
        if (named?.Except(names).FirstOrDefault() is { } unknown)
        {
            throw Refusal.Of(
                $"{key} has \"{unknown}\", who is no subject of the study",
                $"They are {Words.List(names)}.{Spelling.Suggest(unknown, names)}"
            );
        }
    }
}
