using System.ComponentModel;
using Polyad.Inputs.Cleaning;
using Polyad.Signals.Cleaning;

namespace Polyad.Analyses.Results;

/// <summary>One subject's entry in the summary's <c>quality</c>.</summary>
internal sealed record QualitySummary
{
    public required string Subject { get; init; }

    [Description("The channels that are bad or missing in any run.")]
    public required string[] BadChannels { get; init; }

    [Description("The independent components that were removed.")]
    public required RemovedComponent[] Removed { get; init; }

    [Description("The larger of lost_channels and lost_time, which clean.max_lost limits.")]
    public required double Lost { get; init; }

    [Description("The fraction of channels that were interpolated or dropped, in the run where it is largest.")]
    public required double LostChannels { get; init; }

    [Description("The fraction of frames or trials that were left out for what their signals hold.")]
    public required double LostTime { get; init; }

    public required bool Used { get; init; }

    [Description("Why the subject is left out.")]
    public required string? Reason { get; init; }

    public static QualitySummary Of(SubjectQuality subject) =>
        new()
        {
            Subject = subject.Name,
            BadChannels = subject.BadChannels,
            Removed =
            [
                .. subject.Removed.Select(component => new RemovedComponent(
                    component.Number,
                    component.Kind,
                    subject.Channels[component.Source.Traits.Peak].Name
                )),
            ],
            Lost = subject.Lost,
            LostChannels = subject.LostChannels,
            LostTime = subject.LostTime,
            Used = subject.IsUsed,
            Reason = subject.Reason,
        };
}

internal sealed record RemovedComponent(
    [property: Description("Its number in the report, from 1.")] int Component,
    [property: Description("Null for one that only clean.remove_components names.")] Artefact? Kind,
    string PeakChannel
);
