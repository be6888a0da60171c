using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Cp;
using Polyad.Reports;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Networks;

/// <summary>
/// Networks in long recordings (Li et al. 2019): each session is decomposed alone, and the sessions are then compared.
/// </summary>
[Recorded("networks/scores")]
internal sealed class NetworksAnalysis : Analysis<NetworksStudy, NetworksResult, NetworksSummary>
{
    public override string Name => "networks";

    public override string Purpose =>
        "Which networks are active in a long recording, and which return in another session?";

    public override string Starter =>
        """
            [input]
            files = "recordings/{session}.edf"

            [preprocess]
            reference = "average"

            [transform]
            method = "morlet"
            band = [2, 45]
            step = 0.05
            flatten = "auto"

            [model]
            rank = 10
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => NetworksDemo.Write(write);

    public override StudyPlan Plan(NetworksStudy study, IFileSource files)
    {
        study.Check();
        var inputs = study.PlanInputs(files);
        UnusedEvents.Refuse(study.Request(), files);
        var tensors = inputs?.Tensors
            ?? [.. SimulatedSession.Of(study, study.Simulate!).Select(session => session.Describe())];
        var highest = study.Ranks(inputs, tensors)?.Max() ?? study.Model.MaxRank;
        var stored = PlannedTensor.Bytes(tensors, study.Model.Precision);
        var working = tensors.Max(tensor => WorkingBytes(study, tensor, highest));
        var exported = study.Output.Tensors ? 2 * stored : 0;
        var componentBytes = tensors.Sum(tensor => (long)tensor.Shape.Sum()) * sizeof(double);
        var solutions = componentBytes * highest * highest * (study.Model.Starts + 1);
        return new StudyPlan(
            PlannedTensor.Of(tensors),
            [$"{DescribeFits(study, highest)}, for {Words.Count(tensors.Length, "session")}"],
            MemoryBytes: stored + working,
            DiskBytes: stored + exported + solutions,
            StudyPlan.WarningsOf(inputs, study.Preprocess)
        );
    }

    public override async Task<Outcome<NetworksResult>> RunAsync(NetworksStudy study, Job job)
    {
        var data = await SessionsAsync(study, job);
        var ranks = study.Ranks(study.PlanInputs(job.Files), data.Select(session => session.Tensor));
        var fits = await Task.WhenAll(
            data.Select((session, index) => SessionFit.OfAsync(study, session, ranks?[index], job))
        );
        return new(NetworksResult.Scores(study, fits), () =>
            NetworksResult.OfAsync((NetworksStudy)study.Resolved(job.Files), fits, job)
        );
    }

    protected override NetworksSummary Summarize(NetworksResult result) => NetworksSummary.Of(result);

    protected override IEnumerable<Finding> Conclude(NetworksResult result) => new NetworksFindings(result).All();

    protected override void WriteFiles(NetworksResult result, IStore store, ResultWriter results) =>
        NetworksFiles.Write(result, store, results);

    protected override void WriteReport(NetworksResult result, Report report) => NetworksReport.Write(result, report);

    private static async Task<SessionData[]> SessionsAsync(NetworksStudy study, Job job)
    {
        if (study.Simulate is { } simulate)
        {
            return await job.RunAllAsync(SimulatedSession.Of(study, simulate));
        }

        var tensors = await InputPlan.Make(study.Request(), job.Files).PrepareAsync(job);
        return [.. tensors.Select(tensor => new SessionData(tensor, Truth: null))];
    }

    private static long WorkingBytes(NetworksStudy study, SubjectTensor tensor, int rank)
    {
        var shapes = tensor.BlockShapes(TensorRequest.StretchEntries);
        var problem = study.Model.Problem(shapes.Length, rank, study.Input?.MasksEntries() ?? false);
        return CpSolver.WorkingBytes(shapes, problem, study.Model.Starts);
    }

    private static string DescribeFits(NetworksStudy study, int highest)
    {
        if (study.Model.Method == NetworksMethod.Srscpd)
        {
            return $"SRSCPD from rank 1 to {highest}";
        }

        var ranks = study.Rank().IsAuto() ? "each rank from 1 to" : "rank";
        return $"{Words.Count(study.Model.Starts, "start")} at {ranks} {highest}";
    }
}
