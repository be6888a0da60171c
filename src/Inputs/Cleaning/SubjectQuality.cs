using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Cleaning;

/// <summary>What cleaning did to one subject, and whether the study uses them.</summary>
internal sealed record SubjectQuality(string Name)
{
    /// <summary>As planned; null if the files could not be read.</summary>
    public SubjectRecordings? Recordings { get; init; }

    public SubjectCleaning Cleaning { get; init; } = new([]);

    /// <summary>The fraction that is interpolated or dropped, in the run where it is largest.</summary>
    public double LostChannels { get; init; }

    /// <summary>The fraction of frames or trials left out as loud, or above <c>preprocess.reject</c>.</summary>
    public double LostTime { get; init; }

    /// <summary>Why the subject is left out, in whole sentences; null if they are not.</summary>
    public string? Reason { get; init; }

    public bool IsUsed => Reason is null;

    public double Lost => Math.Max(LostChannels, LostTime);

    /// <summary>Those that were judged, which the components' maps follow.</summary>
    public Channel[] Channels =>
        [.. (Recordings?.Source.Preprocessing.Chosen ?? []).Where(channel => channel.Kind == ChannelKind.Brain)];

    /// <summary>In any run, in the order of the channels.</summary>
    public string[] BadChannels
    {
        get
        {
            var runs = Cleaning.UsedRuns().Any() ? Cleaning.UsedRuns() : Cleaning.Runs;
            return
            [
                .. Channels
                    .Select(channel => channel.Name)
                    .Intersect(runs.SelectMany(run => run.Bad).Select(bad => bad.Name)),
            ];
        }
    }

    public CleanedComponent[] Removed => [.. Cleaning.Components.Where(component => component.IsRemoved)];

    /// <summary>Every segment of every run, on the run's clock.</summary>
    public IEnumerable<(int Run, Interval Span)> Stretches() =>
        from run in (Recordings?.Runs ?? []).Index()
        from segment in run.Item.Segments
        select (run.Index, new Interval(segment.Time, segment.Time + segment.Length / Recordings!.Rate));
}

/// <summary>What cleaning did to a study. The workflow notes it on its job, where the results find it.</summary>
/// <param name="Subjects">All, with those who are left out.</param>
internal sealed record CohortQuality(CleanSettings Settings, SubjectQuality[] Subjects, string[] Warnings);
