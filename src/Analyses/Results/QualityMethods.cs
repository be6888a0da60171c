using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Cleaning;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.Results;

/// <summary>What the methods paragraph says of cleaning.</summary>
internal static class QualityMethods
{
    private const string Prep =
        "Bigdely-Shamlo N, Mullen T, Kothe C, Su KM, Robbins KA (2015). The PREP pipeline: standardized preprocessing "
        + "for large-scale EEG analysis. Frontiers in Neuroinformatics 9, 16.";

    private const string Splines =
        "Perrin F, Pernier J, Bertrand O, Echallier JF (1989). Spherical splines for scalp potential and current "
        + "density mapping. Electroencephalography and Clinical Neurophysiology 72(2), 184–187.";

    private const string FastIca =
        "Hyvärinen A (1999). Fast and robust fixed-point algorithms for independent component analysis. "
        + "IEEE Transactions on Neural Networks 10(3), 626–634.";

    public static void Add(CohortQuality quality, Report report)
    {
        var settings = quality.Settings;
        SubjectQuality[] used = [.. quality.Subjects.Where(subject => subject.IsUsed)];
        SubjectQuality[] unmixed = [.. used.Where(subject => subject.Cleaning.Components.Length > 0)];
        var interpolates =
            settings.BadChannels == BadChannelAction.Interpolate
            && used.Any(subject => subject.BadChannels.Except(subject.Cleaning.Dropped).Any());
        var action = settings.BadChannels switch
        {
            BadChannelAction.Keep => "kept",
            _ when interpolates => "interpolated by spherical splines (Perrin et al. 1989) where they lay on the scalp",
            _ => "dropped",
        };
        var counts = Words.Range(used.Select(subject => subject.BadChannels.Length));
        var found = used.Any(subject => subject.BadChannels.Length > 0)
            ? $"they were {action} ({counts} for each subject)"
            : "none was found";
        var isOverruled = settings != settings.ForAnyone();
        report.Methods = Words.Paragraph(
            report.Methods,
            Invariant(
                $"Cleaning judged a copy of the signals filtered to {WorkingCopy.Lowest}–{WorkingCopy.Highest} Hz."
            ),
            "Bad channels were sought in each run against a robust reference, by criteria adapted from PREP "
                + $"(Bigdely-Shamlo et al. 2015); {found}.",
            unmixed.Length > 0 ? Components(settings, unmixed, used.Length) : null,
            settings.Frames is null ? null : Frames(used),
            isOverruled ? "Some of these choices were overruled by hand, as the settings list." : null,
            $"Subjects could lose up to {Words.Percent(settings.MaxLost)} of their channels or time, and "
                + Invariant($"{quality.Subjects.Length - used.Length} of {quality.Subjects.Length} were left out.")
        );
        string?[] cited = [Prep, interpolates ? Splines : null, unmixed.Length > 0 ? FastIca : null];
        report.Citations.AddRange(cited.OfType<string>());
    }

    private static string Components(CleanSettings settings, SubjectQuality[] unmixed, int used)
    {
        var whom = unmixed.Length == used ? "each subject" : Invariant($"{unmixed.Length} of {used} subjects");
        var found = Words.Range(unmixed.Select(subject => subject.Cleaning.Components.Length));
        var removed = Words.Range(unmixed.Select(subject => subject.Removed.Length));
        var kinds = Words.List(settings.Ica!.Distinct().Select(kind => SettingType.Word(kind)));
        return $"FastICA (Hyvärinen 1999) gave {found} components for {whom}, and fixed rules on their maps, "
            + $"spectra and time courses removed {removed} of them as {kinds} artefacts.";
    }

    private static string Frames(SubjectQuality[] used) =>
        Invariant($"Seconds in which one channel spanned {LoudWindows.OneChannelAbove} times its median in that run, ")
        + Invariant($"or most channels {LoudWindows.MostChannelsAbove} times, were left out; subjects lost ")
        + $"{Words.Range(used.Select(subject => subject.LostTime), Words.Percent)} of their frames or trials.";
}
