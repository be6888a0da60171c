using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Cleaning;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Inputs.Cleaning;

/// <summary>
/// Cleans one subject: bad channels in each run, then ICA over all runs, then each run's loud windows. It knows no
/// events, labels, filters or seed, so every study of the same channels shares it.
/// </summary>
/// <param name="Channels">The brain channels that the study uses.</param>
[Recorded("clean-subject")]
internal sealed record CleanSubject(string Name, RunSource[] Runs, InputFile[] Files, Channel[] Channels)
    : WorkerTask<SubjectCleaning>
{
    /// <summary>The windows in memory for a whole subject, however long its recordings are.</summary>
    private const int SampleWindows = 600;
    private const int FewestForARun = 60;

    /// <summary>
    /// The report shows this many of the largest kept components, so that a user can overrule the rules.
    /// </summary>
    private const int KeptShown = 3;

    public BadChannelAction Action { get; init; }

    public Artefact[] Kinds { get; init; } = [];

    public bool FindsLoud { get; init; }

    public bool IsIntracranial { get; init; }

    /// <summary>The channels that <c>preprocess.reference</c> names besides those that are used.</summary>
    public string[] References { get; init; } = [];

    public Interval? Crop { get; init; }

    public string[] MarkedBad { get; init; } = [];

    public string[] MarkedGood { get; init; } = [];

    public int[] AlsoRemoved { get; init; } = [];

    public int[] AlwaysKept { get; init; } = [];

    public bool Interpolates => Action == BadChannelAction.Interpolate;

    public override string Stage() => "Cleaning recordings";

    public override long MemoryBytes()
    {
        const int SampleCopies = 6;
        const int ReadingSamples = 1 << 16;
        return sizeof(double)
            * Channels.Length
            * (long)(SampleCopies * SampleWindows * WorkingCopy.Rate + ReadingSamples);
    }

    public override SubjectCleaning Run(WorkContext context)
    {
        var files = context.Open(Files);
        List<CleaningRun> runs = [];
        try
        {
            foreach (var source in Runs)
            {
                runs.Add(new CleaningRun(source, files));
            }

            return Clean(runs, context);
        }
        finally
        {
            runs.ForEach(run => run.Dispose());
        }
    }

    private SubjectCleaning Clean(List<CleaningRun> runs, WorkContext context)
    {
        var rows = new CleaningRows(this, runs);
        var share = SampleWindows / runs.Count;
        foreach (var (index, run) in runs.Index())
        {
            run.Examine(rows, this, Math.Max(share, FewestForARun), share);
            context.Report(0.5 * (index + 1) / runs.Count);
        }

        if (runs.Any(run => run is { Unusable: null, IsNoise: false }))
        {
            runs.FindAll(run => run.IsNoise)
                .ForEach(run => run.Unusable ??= $"{run.Path} looks like noise, unlike the subject's other runs.");
        }

        var used = runs.FindAll(run => run.Unusable is null);
        if (used.Count == 0)
        {
            return new SubjectCleaning([.. runs.Select(run => run.Finish(rows, null, findsLoud: false))]);
        }

        List<string> notes = [];
        var separation = Separate([.. used.Select(run => run.Calm!)], rows, notes);
        var components = separation is null ? [] : Choose(separation);
        int[] removed =
        [
            .. components.Where(component => component.IsRemoved).Select(component => component.Number - 1),
        ];
        var removal = removed.Length == 0 ? null : separation!.Without(removed);
        var mendings = runs.ToDictionary(
            run => run,
            run =>
                run.Unusable is null
                    ? rows.Mending(removal, run.Faults, Interpolated(run, rows))
                    : rows.Mending(null, run.Faults, [])
        );
        ChannelMix[] mixes = [.. runs.Select(run => ChannelMix.Of(rows.All, mendings[run]))];
        int[] dropped =
            Action == BadChannelAction.Keep ? [] : [.. used.SelectMany(run => Unmended(run, rows)).Distinct().Order()];
        int[] all = [.. Enumerable.Range(0, Channels.Length)];
        return new SubjectCleaning([.. runs.Select(run => run.Finish(rows, removal, FindsLoud))])
        {
            Step = mixes.Any(mix => mix.Outputs.Length > 0) ? context.Store.Put(new FittedStep(mixes)) : null,
            Dropped = [.. dropped.Select(row => Channels[row].Name)],
            Components = components,
            IsNoise = used.All(run => run.IsNoise),
            SpectrumBefore = MeanSpectrum(used, _ => rows.AgainstAverage(all)),
            SpectrumAfter = MeanSpectrum(used, run =>
                rows.AgainstAverage([.. all.Except(dropped)]).Times(mendings[run])
            ),
            Notes = [.. notes],
        };
    }

    private static double[] MeanSpectrum(List<CleaningRun> runs, Func<CleaningRun, Matrix> weights)
    {
        double[][] spectra =
        [
            .. runs.Where(run => run.Calm!.Sample.Count > 0)
                .SelectMany(run => run.Calm!.Sample.Times(weights(run)).Spectra()),
        ];
        return spectra.Length == 0 ? [] : [.. Matrix.SumOfRows(spectra).Select(sum => sum / spectra.Length)];
    }

    private int[] Interpolated(CleaningRun run, CleaningRows rows) => Interpolates ? rows.Interpolable(run.Faults) : [];

    private IEnumerable<int> Unmended(CleaningRun run, CleaningRows rows) =>
        Enumerable.Range(0, Channels.Length).Where(row => run.Faults[row] is not null).Except(Interpolated(run, rows));

    /// <summary>Null if ICA is not asked for, or cannot be trusted.</summary>
    private Separation? Separate(RunSample[] samples, CleaningRows rows, List<string> notes)
    {
        if (Kinds.Length == 0)
        {
            return null;
        }

        if (Obstacle(samples, rows.Cap) is { } obstacle)
        {
            notes.Add($"ICA was not done: {obstacle}.");
            return null;
        }

        var separation = Separation.Of(samples, rows.Cap, [.. rows.All.Select(channel => channel.Kind)]);
        if (separation.Sources.Length < Separation.FewestChannels)
        {
            notes.Add(
                $"ICA was not done: the channels hold only {Words.Count(separation.Sources.Length, "separate signal")}."
            );
            return null;
        }

        return separation;
    }

    private static string? Obstacle(RunSample[] samples, Cap cap)
    {
        var channels = Separation.Usable(samples, cap).Length;
        var seconds = samples.Sum(run => run.Sample.Seconds);
        if (channels < Separation.FewestChannels)
        {
            return Invariant($"it needs {Separation.FewestChannels} good channels, and has {channels}");
        }

        if (seconds < Separation.FewestSeconds)
        {
            return Invariant($"it needs {Separation.FewestSeconds} s of calm signal, and has {seconds:0.#}");
        }

        return cap.Placed == 0
            ? "its rules need single electrodes on the scalp, by their names or input.positions"
            : null;
    }

    private CleanedComponent[] Choose(Separation separation)
    {
        var count = separation.Sources.Length;
        if (AlsoRemoved.Concat(AlwaysKept).FirstOrDefault(number => number > count) is > 0 and var absent)
        {
            var key = AlsoRemoved.Contains(absent) ? "clean.remove_components" : "clean.keep_components";
            throw Refusal.Of(
                $"{key} has {absent} for {Name}, who has {count} components",
                "Take the numbers from the report."
            );
        }

        List<CleanedComponent> components = [];
        foreach (var (index, source) in separation.Sources.Index())
        {
            var number = index + 1;
            var kind = source.Traits.Kind();
            var isNamed = kind is { } artefact && Kinds.Contains(artefact);
            var isRemoved = AlsoRemoved.Contains(number) || (isNamed && !AlwaysKept.Contains(number));
            var isShown = isRemoved || components.Count(earlier => !earlier.IsRemoved) < KeptShown;
            components.Add(new(number, kind, isRemoved, isShown ? source : source with { Map = [], Course = [] }));
        }

        return [.. components];
    }
}
