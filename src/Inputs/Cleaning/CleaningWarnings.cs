using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Reports;

namespace Polyad.Inputs.Cleaning;

/// <summary>
/// What a reader must know of the cleaning: who and what was left out, and what stayed in though bad.
/// </summary>
internal static class CleaningWarnings
{
    public static IEnumerable<string> Of(SubjectQuality[] all, InputRequest request)
    {
        SubjectQuality[] used = [.. all.Where(subject => subject.IsUsed)];
        var leftOut = all.Except(used).Select(subject => new UnusableSubject(subject.Name, subject.Reason!).Warning());
        var runs =
            from subject in used
            from run in subject.Cleaning.Runs
            where run.Unusable is not null
            select $"{subject.Name}: a run is left out. {run.Unusable}";
        var notes =
            from subject in used
            from note in subject.Cleaning.Notes
            group subject.Name by note into same
            select $"{Words.List(same)}: {same.Key}";
        return [.. leftOut, .. runs, .. notes, .. NoiseWarning(used), .. ChannelWarning(used, request)];
    }

    private static string[] NoiseWarning(SubjectQuality[] used) =>
        Words.List(used.Where(subject => subject.Cleaning.IsNoise).Select(subject => subject.Name)) is [_, ..] names
            ?
            [
                $"{names}: the signals look like noise, with a white spectrum or channels unrelated to their "
                    + "neighbours, so bad channels may have been missed. Check the recordings and their labels.",
            ]
            : [];

    private static string[] ChannelWarning(SubjectQuality[] used, InputRequest request)
    {
        const int MostNamed = 12;
        if (request.Clean!.BadChannels == BadChannelAction.Keep)
        {
            var kept = used.Where(subject => subject.BadChannels.Length > 0).Select(subject => subject.Name);
            return Words.List(kept) is [_, ..] owners
                ? [$"Bad channels were found and kept in {owners}. Set clean.bad_channels to mend them."]
                : [];
        }

        var dropped = used.SelectMany(subject => subject.Cleaning.Dropped).Distinct();
        if (Words.List(dropped.Select(Words.Channel), MostNamed) is not [_, ..] names)
        {
            return [];
        }

        if (request.ChannelsAreFixed)
        {
            return [$"Bad, but used as they are, since they cannot be interpolated: {names}."];
        }

        var whose =
            request.SameChannels && used.Length > 1 ? "for every subject, as bad in one or more" : "where they are bad";
        var why =
            request.Clean.BadChannels == BadChannelAction.Interpolate
                ? " Only electrodes placed on the scalp can be interpolated."
                : "";
        return [$"Channels dropped {whose}: {names}.{why}"];
    }
}
