using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.States;
using Polyad.Reports;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Analyses.States;

/// <summary>The stretches of a trial over which a group's network stays the same (Mahyari and Aviyente 2014).</summary>
[Recorded("states/scores", Revision = 2)]
internal sealed class StatesAnalysis : Analysis<StatesStudy, StateResult, StateSummary>
{
    /// <summary>
    /// On disk: Ψ and Δ in float64, in the arrays and in results.mat, in the store and in the folder.
    /// </summary>
    private const long BytesForPairOfTimes = 8 * sizeof(double);

    /// <summary>The room on disk, in copies of the networks.</summary>
    private const int StoredCopies = 3;

    /// <summary>
    /// What output.tensors adds: square networks hold each edge twice, in the store and in the folder.
    /// </summary>
    private const int WrittenCopies = 4;

    private const int ResamplesInTask = 100;

    public override string Name => "states";

    public override string Purpose => "When does the network change during a trial, and what is it like in between?";

    public override string Starter =>
        """
            [input]
            files = "recordings/{subject}.edf"

            [epochs]
            events = ["response"]
            window = [-1, 1]

            [transform]
            band = [4, 8]

            [model]
            states = 5
            channel_rank = 8
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => StateDemo.Write(write);

    public override StudyPlan Plan(StatesStudy study, IFileSource files)
    {
        var networks = study.PlanNetworks(files).Outline;
        var model = study.Model;
        StateChecks.Check(study, networks);
        var subjects = networks.Names.Length;
        var times = networks.Times.Length;
        var channels = networks.Channels.Length;
        var bytes = networks.Bytes(model.Precision);
        var cores = ProjectChannels.CoreBytes(subjects, times, model.ChannelRank);
        var subjectRank = model.SubjectRankFor(subjects);
        var copies = study.Output.Tensors ? StoredCopies + WrittenCopies : StoredCopies;
        string?[] tasks =
        [
            Invariant($"a Tucker projection at channel rank {model.ChannelRank} and subject rank {subjectRank}"),
            model.States.IsAuto()
                ? "the number of states, and their maps"
                : $"{Words.Count(model.States.Values[0], "state")} with their maps",
            model.ResamplesFor(subjects) > 0 ? $"{Words.Count(model.Resamples, "resample")} of the subjects" : null,
        ];
        return new StudyPlan(
            networks.Planned(["channel", "channel", "time"], [channels, channels, times]),
            [.. tasks.OfType<string>()],
            bytes + Math.Max(networks.TaskBytes, Likeness.WorkingBytes(cores, times)),
            bytes * copies + cores + BytesForPairOfTimes * times * times,
            networks.Warnings
        );
    }

    public override async Task<Outcome<StateResult>> RunAsync(StatesStudy study, Job job)
    {
        var networks = await study.PlanNetworks(job.Files).PrepareAsync(job);
        var model = study.Model;
        var projected = await job.RunAsync(new ProjectChannels(networks.Blocks, model.ChannelRank));
        var subjects = networks.Names.Length;
        var likeness = new Likeness(
            projected,
            model.SubjectRankFor(subjects),
            networks.Times,
            model.TimeWeight,
            model.TimeScaleFor(networks)
        );
        var counting = new CountStates(likeness, study.Seed);
        var states = model.States.IsAuto() ? (await job.RunAsync(counting)).States : model.States.Values[0];
        var cut = await job.RunAsync(new CutStates(likeness, states));
        var pValues = await job.RunAsync(new TestBoundaries(likeness, cut.Starts, study.Seed) { Ends = networks.Ends });
        var fit = cut.Fit(networks.Blocks);
        var recovery = study.Simulate?.ToModel().Starts() is { } planted
            ? StateRecovery.Of(planted, cut.Starts, networks.Times.Length)
            : null;
        return new(Scores(recovery, fit, StateBoundary.Of(networks, cut.Starts, pValues, [])), CompleteAsync);

        async Task<StateResult> CompleteAsync()
        {
            var maps = await MapAsync(networks, cut.Starts, model.Map, job);
            var resampled = await ResampleAsync(likeness, states, model.ResamplesFor(subjects), study.Seed, job);
            return new()
            {
                Study = study,
                Networks = networks,
                Likeness = likeness,
                Count = await job.RunAsync(counting),
                Cut = cut,
                Similarity = job.Store.Get(cut.Similarity),
                Boundaries = StateBoundary.Of(networks, cut.Starts, pValues, resampled),
                Maps = maps,
                Contrasts = model.MapsMeanNetworks() && states > 1 ? StateContrast.Of(maps) : [],
                Fit = fit,
                Recovery = recovery,
            };
        }
    }

    protected override StateSummary Summarize(StateResult result) => StateSummary.Of(result);

    protected override IEnumerable<Finding> Conclude(StateResult result) => StateFindings.Of(result);

    protected override void WriteFiles(StateResult result, IStore store, ResultWriter results) =>
        StateFiles.Write(result, store, results);

    protected override void WriteReport(StateResult result, Report report) => new StateReport(result, report).Write();

    private static OrderedDictionary<string, double> Scores(
        StateRecovery? recovery,
        double fit,
        StateBoundary[] boundaries
    )
    {
        OrderedDictionary<string, double> scores = [];
        if (recovery is not null)
        {
            scores["ari"] = recovery.Ari;
            scores["boundary_error"] = recovery.BoundaryError;
        }

        scores["fit"] = fit;
        scores["states"] = boundaries.Length + 1;
        scores["supported"] = boundaries.Count(boundary => boundary.IsSupported);
        return scores;
    }

    private static async Task<StateMap[]> MapAsync(NetworkSet networks, int[] starts, int[] map, Job job)
    {
        int[] ends = [.. starts, networks.Times.Length];
        var grams = await job.RunAllAsync(
            starts.Select((first, state) => new PairSubjects(networks.Blocks, first, ends[state + 1] - first))
        );
        return await job.RunAsync(new MapStates(networks.Blocks, ends, grams, map[0], map[1]));
    }

    /// <summary>[resample][state]: each state's first time.</summary>
    private static async Task<int[][]> ResampleAsync(Likeness likeness, int states, int resamples, long seed, Job job)
    {
        var parts = await job.RunAllAsync(
            Enumerable
                .Range(0, states > 1 ? resamples : 0)
                .Chunk(ResamplesInTask)
                .Select(numbers => new ResampleBoundaries(likeness, states, seed, numbers))
        );
        return [.. parts.SelectMany(part => part)];
    }
}
