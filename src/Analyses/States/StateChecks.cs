using Polyad.Inputs.Connectivity;
using Polyad.Studies;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.States;

/// <summary>Refuses the settings of a study of states that cannot work, or would do nothing.</summary>
internal static class StateChecks
{
    /// <summary>Every time is compared with every other.</summary>
    private const int MostTimes = 4096;

    private const long MostCoreBytes = 1L << 30;

    public static void Check(StatesStudy study, NetworkSet networks)
    {
        CheckUnused(study, networks.Names.Length);
        CheckTimes(study.Model, networks.Times.Length);
        CheckRanks(study.Model, networks);
        CheckMaps(study.Model, networks);
    }

    private static void CheckUnused(StatesStudy study, int subjects)
    {
        var model = study.Model;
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
    }

    private static void CheckTimes(StateModelSettings model, int times)
    {
        if (model.States.Values.Length > 1)
        {
            throw Refusal.Of(
                $"model.states is a list",
                "Give one number, or \"auto\"; to compare numbers, sweep over them."
            );
        }

        if (model.States.Values is [var states] && states > times)
        {
            throw Refusal.Of(
                $"model.states = {states} is more than the {Count(times, "time")} that the networks have",
                "Each state needs at least one, so ask for fewer states."
            );
        }

        if (times < 2)
        {
            throw Refusal.Of(
                $"The networks have {Count(times, "time")}, and states need at least 2",
                "Check input.axes, epochs.window and transform.step."
            );
        }

        if (times > MostTimes)
        {
            throw Refusal.Of(
                $"The networks have {times} times, and at most {MostTimes} can be compared with each other",
                "Take fewer, with transform.step or a shorter epochs.window."
            );
        }
    }

    private static void CheckRanks(StateModelSettings model, NetworkSet networks)
    {
        var rank = model.ChannelRank;
        var subjects = networks.Names.Length;
        var times = networks.Times.Length;
        var inAll = Count(subjects, "subject");
        if (rank > networks.Channels.Length)
        {
            throw Refusal.Of(
                $"model.channel_rank = {rank} is more than the {networks.Channels.Length} channels",
                "Lower it."
            );
        }

        if (ProjectChannels.CoreBytes(subjects, times, rank) > MostCoreBytes)
        {
            throw Refusal.Of(
                $"model.channel_rank = {rank} leaves more than 1 GB of cores for {inAll} and {times} times",
                "Lower it."
            );
        }

        if (model.SubjectRank > subjects)
        {
            throw Refusal.Of($"model.subject_rank = {model.SubjectRank} is more than the {inAll}", "Lower it.");
        }
    }

    private static void CheckMaps(StateModelSettings model, NetworkSet networks)
    {
        if (model.Map is not [var timeVector, var subjectVector])
        {
            throw Refusal.Of(
                $"model.map needs two numbers",
                "Give the time vector and the subject vector, as in map = [1, 1]."
            );
        }

        if (timeVector > networks.Times.Length || subjectVector > networks.Names.Length)
        {
            var sizes = $"{Number(networks.Times.Length)} times and {Count(networks.Names.Length, "subject")}";
            throw Refusal.Of(
                $"model.map = [{timeVector}, {subjectVector}] asks for more vectors than {sizes} have",
                "Lower it."
            );
        }

        if (model.TopEdges > 1 && !double.IsInteger(model.TopEdges))
        {
            throw Refusal.Of(
                $"model.top_edges = {model.TopEdges} is neither a fraction nor a count",
                "Give 0.01 for the top 1%, or a whole number of edges."
            );
        }
    }
}
