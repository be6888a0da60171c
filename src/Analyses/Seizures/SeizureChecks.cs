using Polyad.Analyses.Framework;
using Polyad.Inputs.Connectivity;
using Polyad.Numerics.Seizures;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>Refuses the settings of a seizure study that cannot work, or would do nothing.</summary>
internal static class SeizureChecks
{
    public static void Check(SeizuresStudy study, NetworkSet networks)
    {
        if (study.Simulate is { } simulation)
        {
            CheckSimulation(study, simulation);
        }

        MethodKeys.Refuse(study, study.Model.Method, study.Model.UnusedKeys());
        if (study.Simulate?.Oracle is not null)
        {
            study.RefuseIfSet("does not apply with simulate.oracle, which tries each rank", "model.rank");
        }

        CheckForms(study.Model);
        CheckSizes(study, networks);
        _ = Baseline(study.Model, networks);
    }

    /// <summary>The times of model.baseline, which must be some and not all; null without it.</summary>
    public static ActiveSpan? Baseline(SeizureModelSettings model, NetworkSet networks)
    {
        if (model.Baseline is not var (from, to))
        {
            return null;
        }

        var times = networks.Times;
        var span = new ActiveSpan(times.Count(time => time < from), times.Count(time => time <= to) - 1);
        if (span.Length < 1 || span.Length == times.Length)
        {
            var held = span.Length < 1 ? "none" : "all";
            var extent = $"{networks.At(0)} to {networks.At(times.Length - 1)}";
            throw Refusal.Of(
                $"model.baseline = [{from}, {to}] holds {held} of the networks' times, which run from {extent}",
                "Give a stretch before the onset. For finished arrays, input.rate and input.start set the clock."
            );
        }

        return span;
    }

    private static void CheckSimulation(SeizuresStudy study, SeizureSimulationSettings simulation)
    {
        study.RefuseIfSet(
            "does not apply to [simulate], which makes finished networks",
            "input",
            "clean",
            "preprocess",
            "epochs",
            "transform"
        );
        if (simulation is { RandomDuration: not null, ActivationError: not null, Noise: not null, Jitter: not null })
        {
            study.RefuseIfSet(
                "has no effect when random_duration, activation_error, noise and jitter are all set",
                "simulate.configuration"
            );
        }
    }

    private static void CheckForms(SeizureModelSettings model)
    {
        if (model.Rank?.Values.Length > 1)
        {
            throw Refusal.Of(
                $"model.rank is a list",
                "Give one number, or \"auto\"; to compare ranks, sweep over them."
            );
        }

        if (model.Sparsity?.Values.Length is 1 or > 2)
        {
            throw Refusal.Of(
                $"model.sparsity needs two numbers",
                "Give [γ1, γ2], as in sparsity = [1, 1], or \"auto\"."
            );
        }

        if (model.Sparsity?.Values is [0, > 0])
        {
            throw Refusal.Of(
                $"model.sparsity has γ1 = 0, and γ2 acts only through γ1",
                "Give γ1 above 0, or [0, 0] for no sparsity."
            );
        }
    }

    private static void CheckSizes(SeizuresStudy study, NetworkSet networks)
    {
        var choosesRank = study.Model.Rank?.IsAuto() == true;
        var rank = study.Problem().Rank;
        var edges = networks.EdgeCount;
        var times = networks.Times.Length;
        var most = Math.Min(edges, times);
        if (!choosesRank && rank > most)
        {
            throw Refusal.Of(
                $"model.rank = {rank} is more than {edges} edges over {times} times can have",
                Invariant($"Use at most {most}.")
            );
        }

        if (study.Clusters() > edges)
        {
            throw Refusal.Of($"model.clusters = {study.Clusters()} is more than the {edges} edges", "Lower it.");
        }

        if (study.Model.Chooses() && networks.Names.Length < 2)
        {
            var key = choosesRank ? "rank" : "sparsity";
            throw Refusal.Of(
                $"model.{key} = \"auto\" leaves one seizure out, and there is only one",
                "Give the value, or more seizures."
            );
        }
    }
}
