using Polyad.Inputs.Cleaning;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Results;

/// <summary>The tables of what cleaning found.</summary>
internal static class QualityTables
{
    private static readonly string[] MapMeasures = ["size", "frontal", "mirrored", "focal", "rim"];
    private static readonly string[] CourseMeasures = ["slow", "slope", "pulse", "eog", "ecg"];

    public static Table Subjects(IEnumerable<SubjectQuality> subjects) =>
        new(
            ["subject", "used", "lost_channels", "lost_time", "bad_channels", "removed_components", "reason"],
            subjects.Select(subject =>
                new object?[]
                {
                    subject.Name,
                    subject.IsUsed,
                    subject.LostChannels,
                    subject.LostTime,
                    string.Join(' ', subject.BadChannels),
                    subject.Removed.Length,
                    subject.Reason,
                }
            )
        )
        {
            Name = "quality",
        };

    public static Table Channels(IEnumerable<SubjectQuality> subjects) =>
        new(
            ["subject", "file", "channel", "fault"],
            from subject in subjects
            from run in subject.Cleaning.Runs
            from bad in run.Bad
            select new object?[] { subject.Name, run.Path, bad.Name, SettingType.Word(bad.Fault) }
        )
        {
            Name = "quality-channels",
        };

    public static Table Stretches(IEnumerable<SubjectQuality> subjects) =>
        new(
            ["subject", "file", "from", "to"],
            from subject in subjects
            from run in subject.Cleaning.Runs
            from span in run.Loud
            select new object?[] { subject.Name, run.Path, Math.Round(span.From, 3), Math.Round(span.To, 3) }
        )
        {
            Name = "quality-stretches",
        };

    /// <summary>Every component, with the measures that the rules look at.</summary>
    public static Table Components(IEnumerable<SubjectQuality> subjects) =>
        new(
            ["subject", "component", "kind", "removed", "peak_channel", .. MapMeasures, .. CourseMeasures],
            from subject in subjects
            from component in subject.Cleaning.Components
            select Row(subject, component)
        )
        {
            Name = "quality-components",
        };

    private static object?[] Row(SubjectQuality subject, CleanedComponent component)
    {
        var traits = component.Source.Traits;
        var kind = component.Kind is { } artefact ? SettingType.Word(artefact) : null;
        double[] ofMap = [traits.Size, traits.Frontal, traits.Mirrored, traits.Focal, traits.Rim];
        double[] ofCourse = [traits.Slow, traits.Slope, traits.Pulse, traits.Eog, traits.Ecg];
        return
        [
            subject.Name,
            component.Number,
            kind,
            component.IsRemoved,
            subject.Channels[traits.Peak].Name,
            .. ofMap.Concat(ofCourse).Select(ResultWriter.Finite),
        ];
    }
}
