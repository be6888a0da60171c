using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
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
internal sealed class SeizuresAnalysis : Analysis<SeizuresStudy, SeizureResult, SeizureSummary>
{
    /// <summary>
    /// The room on disk, in copies of the networks: the blocks, their stack, and what is made of them.
    /// </summary>
    private const int StoredCopies = 4;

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
            # baseline = [0, 20]  # Seconds before the onset, on the clock of the recordings.
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => SeizureDemo.Write(write);

    public override StudyPlan Plan(SeizuresStudy study, IFileSource files)
    {
        var networks = PlanNetworks(study, files)?.Outline ?? study.Simulate!.Outline();
        var model = study.Model;
        SeizureChecks.Check(study, networks);
        var bytes = networks.Bytes(model.Precision);
        var entries = (long)networks.Names.Length * networks.Times.Length * networks.EdgeCount;

        string?[] tasks =
        [
            model.Chooses()
                ? $"fits without each of {Words.Count(networks.Names.Length, "seizure")}, to choose what is \"auto\""
                : null,
            model.HasRank()
                ? $"{Words.Count(model.StartCount(), "start")} of {model.MethodName()} at {RankInWords(study)}"
                : null,
            Invariant($"k-means into {study.Clusters()} clusters"),
            SeizureStaging.Obstacle(networks) is null
                ? $"a test of the stages against {Words.Count(StageEvidence.Copies, "null copy", "null copies")}"
                : null,
        ];
        var fitBytes = (model.Chooses() ? LeaveOneOut.FitsAtOnce : 1) * FitSeizures.WorkingBytes(entries);
        var storedCopies = study.Output.Tensors ? StoredCopies + 1 : StoredCopies;
        return new StudyPlan(
            networks.Planned(["edge", "time"], [networks.EdgeCount, networks.Times.Length]),
            [.. tasks.OfType<string>()],
            bytes + Math.Max(networks.TaskBytes, fitBytes),
            bytes * storedCopies,
            networks.Warnings
        );
    }

    public override async Task<Outcome<SeizureResult>> RunAsync(SeizuresStudy study, Job job)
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
        var fits = await SeizureFitting.CandidatesAsync(study, stack, choice?.Problem ?? study.Problem(), job);
        var fit = fits[0];
        double[] agreement = [];
        OrderedDictionary<string, double> scores = [];
        if (study.Simulate is not null)
        {
            var truth = SeizureModel.Classes();
            agreement = [.. fits.Select(candidate => AdjustedRand.Index(candidate.Labels, truth))];
            scores["ari"] = agreement.Max();
            fit = fits[Array.IndexOf(agreement, scores["ari"])];
        }

        scores["fit"] = fit.Kept.Fit;
        return new(scores, CompleteAsync);

        async Task<SeizureResult> CompleteAsync()
        {
            var stages = await SeizureStaging.RunAsync(study, networks, stack, fit.Labels, job);
            var reduction = job.Store.Get(fit.Kept.Reduction);
            return new()
            {
                Study = study,
                Networks = networks,
                Stack = stack,
                Fit = fit,
                Reduction = reduction,
                Stages = stages,
                Obstacle = SeizureStaging.Obstacle(networks),
                Ranking = RankedChannel.Of(stages, networks.Channels.Length),
                Components = SeizureComponent.Of(reduction, stages),
                Choice = choice,
                Agreement = agreement,
            };
        }
    }

    protected override SeizureSummary Summarize(SeizureResult result) => SeizureSummary.Of(result);

    protected override IEnumerable<Finding> Conclude(SeizureResult result) => SeizureFindings.Of(result);

    protected override void WriteFiles(SeizureResult result, IStore store, ResultWriter results) =>
        SeizureFiles.Write(result, store, results);

    protected override void WriteReport(SeizureResult result, Report report) =>
        new SeizureReport(result, report).Write();

    private static string RankInWords(SeizuresStudy study)
    {
        if (study.Simulate?.Oracle is { } highest)
        {
            return Invariant($"ranks 1 to {highest}");
        }

        return study.Model.Rank?.IsAuto() == true ? "the chosen rank" : Invariant($"rank {study.Problem().Rank}");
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
}
