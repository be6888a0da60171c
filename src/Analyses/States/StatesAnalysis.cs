using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.States;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Analyses.States;

/// <summary>The stretches of a trial over which a group's network stays the same (Mahyari and Aviyente 2014).</summary>
[Recorded("states/scores")]
internal sealed class StatesAnalysis : Analysis<StatesStudy>
{
    /// <summary>Every time is compared with every other.</summary>
    private const int MostTimes = 4096;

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
        CheckModel(study, networks);
        var subjects = networks.Names.Length;
        var times = networks.Times.Length;
        var channels = networks.Channels.Length;
        var bytes = networks.Bytes(model.Precision);
        var cores = ProjectChannels.CoreBytes(subjects, times, model.ChannelRank);
        string?[] tasks =
        [
            Invariant(
                $"a Tucker projection at channel rank {model.ChannelRank} and subject rank {model.SubjectRankFor(subjects)}"
            ),
            model.States.IsAuto()
                ? "the number of states, and their maps"
                : $"{Words.Count(model.States.Values[0], "state")} with their maps",
            model.ResamplesFor(subjects) > 0 ? $"{Words.Count(model.Resamples, "resample")} of the subjects" : null,
        ];
        return new StudyPlan(
            networks.Planned(["channel", "channel", "time"], [channels, channels, times]),
            [.. tasks.OfType<string>()],
            bytes + Math.Max(networks.TaskBytes, Likeness.WorkingBytes(cores, times)),
            bytes * (study.Output.Tensors ? 7 : 3) + cores + 64L * times * times,
            networks.Warnings
        );
    }

    public override async Task<Outcome> RunAsync(StatesStudy study, Job job)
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
        var pValues = await job.RunAsync(new TestBoundaries(likeness, cut.Starts, study.Seed));
        var scores = Scores(study, networks, cut, pValues);
        return new Outcome(scores, async results =>
        {
            var maps = await MapAsync(networks, cut.Starts, model.Map, job);
            var resampled = await ResampleAsync(
                likeness,
                cut.Starts.Length,
                model.ResamplesFor(subjects),
                study.Seed,
                job
            );
            var boundaries = StateBoundary.Of(cut.Starts, pValues, resampled);
            var result = new StateResult(
                study,
                networks,
                likeness,
                await job.RunAsync(counting),
                cut,
                job.Store.Get(cut.Similarity),
                boundaries,
                maps,
                scores
            );
            StateFiles.Write(result, job.Store, results);
            StateReport.Write(result, results);
        });
    }

    private static OrderedDictionary<string, double> Scores(
        StatesStudy study,
        NetworkSet networks,
        StateCut cut,
        double[] pValues
    )
    {
        OrderedDictionary<string, double> scores = [];
        if (study.Simulate?.ToModel().Starts() is { } planted)
        {
            var times = networks.Times.Length;
            scores["ari"] = AdjustedRand.Index(
                Segmentation.Labels(cut.Starts, times),
                Segmentation.Labels(planted, times)
            );
            scores["boundary_error"] = planted.Max(start => cut.Starts.Min(found => Math.Abs(found - start)));
        }

        scores["fit"] = cut.Fit(networks.Blocks);
        scores["states"] = cut.Starts.Length;
        scores["supported"] = pValues.Count(p => p <= BoundaryEvidence.Alpha);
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

    private static void CheckModel(StatesStudy study, NetworkSet networks)
    {
        var model = study.Model;
        var subjects = networks.Names.Length;
        var times = networks.Times.Length;
        if (subjects == 1 && model.Resamples > 0)
        {
            study.RefuseIfSet("draws from the subjects, and there is only one", "model.resamples");
        }

        if (model.HasOneState() && model.Resamples > 0)
        {
            study.RefuseIfSet("is for the boundaries between states, and model.states = 1 has none", "model.resamples");
        }

        if (model.TimeWeight == 0)
        {
            study.RefuseIfSet("has no effect when model.time_weight = 0", "model.time_scale");
        }

        var inAll = Words.Count(subjects, "subject");
        var refusal = model switch
        {
            { States.Values.Length: > 1 } => Refusal.Of(
                $"model.states is a list",
                "Give one number, or \"auto\"; to compare numbers, sweep over them."
            ),
            { States.Values: [var states] } when states > times => Refusal.Of(
                $"model.states = {states} is more than the {Words.Count(times, "time")} that the networks have",
                "Each state needs at least one, so ask for fewer states."
            ),
            _ when times < 2 => Refusal.Of(
                $"The networks have {Words.Count(times, "time")}, and states need at least 2",
                "Check input.axes, epochs.window and transform.step."
            ),
            _ when times > MostTimes => Refusal.Of(
                $"The networks have {times} times, and at most {MostTimes} can be compared with each other",
                "Take fewer, with transform.step or a shorter epochs.window."
            ),
            _ when model.ChannelRank > networks.Channels.Length => Refusal.Of(
                $"model.channel_rank = {model.ChannelRank} is more than the {networks.Channels.Length} channels",
                "Lower it."
            ),
            _ when ProjectChannels.CoreBytes(subjects, times, model.ChannelRank) > 1L << 30 => Refusal.Of(
                $"model.channel_rank = {model.ChannelRank} leaves more than 1 GB of cores for {inAll} and {times} times",
                "Lower it."
            ),
            _ when model.SubjectRank > subjects => Refusal.Of(
                $"model.subject_rank = {model.SubjectRank} is more than the {inAll}",
                "Lower it."
            ),
            { Map.Length: not 2 } => Refusal.Of(
                $"model.map needs two numbers",
                "Give the time vector and the subject vector, as in map = [1, 1]."
            ),
            _ when model.Map[0] > times || model.Map[1] > subjects => Refusal.Of(
                $"model.map = [{model.Map[0]}, {model.Map[1]}] asks for more vectors than {times} times and {inAll} have",
                "Lower it."
            ),
            _ when model.TopEdges > 1 && !double.IsInteger(model.TopEdges) => Refusal.Of(
                $"model.top_edges = {model.TopEdges} is neither a fraction nor a count",
                "Give 0.01 for the top 1%, or a whole number of edges."
            ),
            _ => null,
        };
        if (refusal is not null)
        {
            throw refusal;
        }
    }
}
