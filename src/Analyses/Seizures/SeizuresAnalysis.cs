using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Seizures;
using Polyad.Reports;
using Polyad.Signals.Simulators;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>The stages of a patient's seizures as groups of edges that lock together (Frusque et al. 2019).</summary>
[Recorded("seizures/scores")]
internal sealed class SeizuresAnalysis : Analysis<SeizuresStudy>
{
    public override string Name => "seizures";

    public override string Purpose => "Which groups of electrodes lock together at each stage of a patient's seizures?";

    public override string Starter =>
        """
            [input]
            files = "recordings/{seizure}.edf"

            [transform]
            band = [4, 30]
            window = 4.0
            step = 1.0

            [model]
            method = "hossvd"
            rank = 4
            sparsity = [1, 1]
            clusters = 5
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => SeizureDemo.Write(write);

    public override StudyPlan Plan(SeizuresStudy study, IFileSource files)
    {
        var networks = PlanNetworks(study, files)?.Outline ?? study.Simulate!.Outline();
        var model = study.Model;
        CheckModel(study, networks);
        var bytes = networks.Bytes(model.Precision);
        var entries = (long)networks.Names.Length * networks.Times.Length * networks.EdgeCount;
        var rank =
            study.Simulate?.Oracle is { } most ? Invariant($"ranks 1 to {most}")
            : model.Rank?.IsAuto() == true ? "the chosen rank"
            : Invariant($"rank {study.Problem().Rank}");
        string?[] tasks =
        [
            model.Chooses()
                ? $"fits without each of {Words.Count(networks.Names.Length, "seizure")}, to choose what is \"auto\""
                : null,
            model.HasRank() ? $"{Words.Count(model.StartCount(), "start")} of {model.MethodName()} at {rank}" : null,
            Invariant($"k-means into {study.Clusters()} clusters"),
        ];
        return new StudyPlan(
            networks.Planned(["edge", "time"], [networks.EdgeCount, networks.Times.Length]),
            [.. tasks.OfType<string>()],
            bytes + Math.Max(networks.TaskBytes, (model.Chooses() ? 3 : 1) * FitSeizures.WorkingBytes(entries)),
            bytes * (study.Output.Tensors ? 5 : 4),
            networks.Warnings
        );
    }

    public override async Task<Outcome> RunAsync(SeizuresStudy study, Job job)
    {
        var networks = PlanNetworks(study, job.Files) is { } plan
            ? await plan.PrepareAsync(job)
            : study.Simulate!.Outline();
        var stack = await job.RunAsync<TensorRef>(
            study.Simulate is { } simulation
                ? new SimulateSeizures(simulation.ToModel(), simulation.Seizures, study.Seed, study.Model.Precision)
                : new StackSeizures(networks.Blocks)
        );
        var choice = study.Model.Chooses() ? await SeizureChoice.RunAsync(study, stack, job) : null;
        var problem = choice?.Candidates[choice.Chosen] ?? study.Problem();
        List<SeizureFit> fits = [];
        if (study.Simulate?.Oracle is { } highest && study.Model.HasRank())
        {
            for (var rank = 1; rank <= highest; rank++)
            {
                fits.AddRange(await FitAsync(study, stack, problem with { Rank = rank }, clusterings: 1, job));
            }
        }
        else
        {
            fits.AddRange(await FitAsync(study, stack, problem, clusterings: study.Simulate?.Oracle ?? 1, job));
        }

        var truth = study.Simulate is null ? null : SeizureModel.Classes();
        double[] agreement = truth is null
            ? []
            : [.. fits.Select(candidate => AdjustedRand.Index(candidate.Labels, truth))];
        var fit = fits[truth is null ? 0 : Array.IndexOf(agreement, agreement.Max())];
        OrderedDictionary<string, double> scores = truth is null ? [] : new() { ["ari"] = agreement.Max() };
        scores["fit"] = fit.Kept.Fit;
        return new Outcome(scores, async results =>
        {
            var courses = await job.RunAsync(new ClusterCourses(stack, fit.Labels));
            var result = new SeizureResult(
                study,
                networks,
                fit,
                job.Store.Get(fit.Kept.Reduction),
                SeizureStage.Of(fit.Labels, courses),
                choice,
                agreement
            );
            SeizureFiles.Write(result, job.Store.GetTensor(stack), results);
            SeizureReport.Write(result, results);
        });
    }

    private static async Task<IEnumerable<SeizureFit>> FitAsync(
        SeizuresStudy study,
        TensorRef stack,
        ReductionProblem problem,
        int clusterings,
        Job job
    )
    {
        var starts = await job.RunAllAsync(
            Enumerable
                .Range(0, study.Model.StartCount())
                .Select(start => new FitSeizures(stack, problem, study.Seed, start))
        );
        var kept = starts.MinBy(start => start.Objective)!;
        if (study.Model.IsSparse() && kept.Unused == problem.Rank)
        {
            throw Refusal.Of(
                $"model.sparsity = [{problem.EdgeSparsity:G4}, {problem.TimeSparsity:G4}] leaves no edge in any component",
                "Lower its first number, or set sparsity = \"auto\"."
            );
        }

        var runs = await job.RunAsync(
            new ClusterEdges(
                kept.Reduction,
                study.Clusters(),
                study.Seed,
                clusterings,
                stack.Shape.Aggregate(1L, (product, size) => product * size)
            )
        );
        return runs.Select(labels => new SeizureFit(problem, starts, kept, labels));
    }

    /// <summary>Null for a simulation, which makes all seizures at once.</summary>
    private static NetworkPlan? PlanNetworks(SeizuresStudy study, IFileSource files)
    {
        if (study.Simulate is not null)
        {
            return null;
        }

        var request = study.Request();
        var found = SubjectInputs.Find(request, files);
        return found.AreFinishedTensors
            ? FinishedNetworks.Plan(found, request, study.Transform, study.Model.Precision, "seizure", files)
            : SeizureRecordings.Plan(study, found);
    }

    private static void CheckModel(SeizuresStudy study, NetworkSet networks)
    {
        var model = study.Model;
        if (study.Simulate is not null)
        {
            study.RefuseIfSet(
                "does not apply to [simulate], which makes finished networks",
                "input",
                "preprocess",
                "epochs",
                "transform"
            );
        }

        if (
            study.Simulate is { RandomDuration: not null, ActivationError: not null, Noise: not null, Jitter: not null }
        )
        {
            study.RefuseIfSet(
                "has no effect when random_duration, activation_error, noise and jitter are all set",
                "simulate.configuration"
            );
        }

        MethodKeys.Refuse(study, model.Method, model.UnusedKeys());
        if (study.Simulate?.Oracle is not null)
        {
            study.RefuseIfSet("does not apply with simulate.oracle, which tries each rank", "model.rank");
        }

        var most = Math.Min(networks.EdgeCount, networks.Times.Length);
        var refusal = model switch
        {
            { Rank.Values.Length: > 1 } => Refusal.Of(
                $"model.rank is a list",
                "Give one number, or \"auto\"; to compare ranks, sweep over them."
            ),
            { Sparsity.Values.Length: 1 or > 2 } => Refusal.Of(
                $"model.sparsity needs two numbers",
                "Give [γ1, γ2], as in sparsity = [1, 1], or \"auto\"."
            ),
            { Sparsity.Values: [0, > 0] } => Refusal.Of(
                $"model.sparsity has γ1 = 0, and γ2 acts only through γ1",
                "Give γ1 above 0, or [0, 0] for no sparsity."
            ),
            _ when model.Rank?.IsAuto() != true && study.Problem().Rank > most => Refusal.Of(
                $"model.rank = {study.Problem().Rank} is more than {networks.EdgeCount} edges over {networks.Times.Length} times can have",
                Invariant($"Use at most {most}.")
            ),
            _ when study.Clusters() > networks.EdgeCount => Refusal.Of(
                $"model.clusters = {study.Clusters()} is more than the {networks.EdgeCount} edges",
                "Lower it."
            ),
            _ when model.Chooses() && networks.Names.Length < 2 => Refusal.Of(
                $"model.{(model.Rank?.IsAuto() == true ? "rank" : "sparsity")} = \"auto\" leaves one seizure out, and there is only one",
                "Give the value, or more seizures."
            ),
            _ => null,
        };
        if (refusal is not null)
        {
            throw refusal;
        }
    }
}
