using Polyad.Analyses.Cohort.Fitting;
using Polyad.Formats.Recordings;
using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Signals.Audio;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;
using Polyad.Signals.TimeFrequency;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>One subject's features, ready for the tests.</summary>
/// <param name="EffectiveFrequencies">See <see cref="SpectralSpread.EffectiveFrequencies"/>.</param>
internal sealed record AlignedStimulus(
    string[] Features,
    Stored<SubjectStimulus> Values,
    double[] EffectiveFrequencies
);

/// <summary>Takes a stimulus to one subject's frames.</summary>
internal abstract record AlignStimulus(string[] Features) : WorkerTask<AlignedStimulus>
{
    public override string Stage() => "Aligning the stimulus";

    public sealed override AlignedStimulus Run(WorkContext context)
    {
        var stimulus = Align(context.Store);
        return new AlignedStimulus(
            Features,
            context.Store.Put(stimulus),
            SpectralSpread.EffectiveFrequencies(stimulus.Values)
        );
    }

    protected abstract SubjectStimulus Align(IStore store);
}

/// <param name="Events">For each run.</param>
[Recorded("cohort/align-events")]
internal sealed record AlignEvents(string[] Features, FrameClock Clock, RecordedEvent[][] Events)
    : AlignStimulus(Features)
{
    protected override SubjectStimulus Align(IStore store) =>
        new(
            [.. Enumerable.Range(0, Clock.Times.Length)],
            Matrix.Create(Clock.Times.Length, Features.Length, (frame, feature) =>
                Clock.EventsIn(frame, Events[Clock.Runs[frame]], Features[feature])
            )
        );
}

/// <param name="Tables">One for each run, or one for all.</param>
/// <param name="Width">The time around a frame's centre that is averaged.</param>
[Recorded("cohort/align-tables")]
internal sealed record AlignTables(
    string[] Features,
    FrameClock Clock,
    Stored<StimulusTable>[] Tables,
    double Onset,
    double Width
) : AlignStimulus(Features)
{
    protected override SubjectStimulus Align(IStore store)
    {
        StimulusTable[] tables =
        [
            .. Tables
                .Select(store.Get)
                .Select(table => new StimulusTable(
                    table.Times,
                    Features,
                    [.. Features.Select(name => table.Feature(name))]
                )),
        ];
        StimulusTable TableAt(int frame) => tables[tables.Length == 1 ? 0 : Clock.Runs[frame]];
        int[] frames =
        [
            .. Enumerable
                .Range(0, Clock.Times.Length)
                .Where(frame => Clock.IsCovered(frame, TableAt(frame).Times, Onset)),
        ];
        return new SubjectStimulus(
            frames,
            Matrix.FromRows([.. frames.Select(frame => Clock.Mean(frame, TableAt(frame), Onset, Width))])
        );
    }
}

[Recorded("cohort/align-planted")]
internal sealed record AlignPlanted(string[] Features, PlantedCohort Cohort, int Frames) : AlignStimulus(Features)
{
    protected override SubjectStimulus Align(IStore store) =>
        new([.. Enumerable.Range(0, Frames)], Cohort.Features(Frames, Features.Length));
}

[Recorded("cohort/read-stimulus")]
internal sealed record ReadStimulus(InputFile File, bool IsAudio) : WorkerTask<Stored<StimulusTable>>
{
    public override string Stage() => IsAudio ? "Extracting musical features" : "Reading the stimulus";

    public override long MemoryBytes() => 64 << 20;

    public override Stored<StimulusTable> Run(WorkContext context)
    {
        if (!IsAudio)
        {
            return context.Store.Put(StimulusTable.Read(context.Open([File]), File.Path));
        }

        using var sound = RecordingFile.Open(context.Open([File]), File.Path);
        var features = MusicalFeatures.Of(sound);
        return context.Store.Put(
            new StimulusTable(
                MusicalFeatures.Times(sound),
                [.. MusicalFeatures.Names],
                [.. Enumerable.Range(0, features.Columns).Select(features.Column)]
            )
        );
    }
}
