using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Tucker;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

/// <summary>CP, SRSCPD, Tucker, the HOSVD or ρ-PCA of tensors of any order, each alone.</summary>
[Recorded("decompose/scores", Revision = 2)]
internal sealed class DecomposeAnalysis : Analysis<DecomposeStudy, DecomposeResult, DecomposeSummary>
{
    public override string Name => "decompose";

    public override string Purpose => "What are the components of this tensor, whatever its axes?";

    public override string Starter =>
        """
            [input]
            files = "tensor.npy"

            [model]
            method = "cp"
            rank = 3
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => DecomposeDemo.Write(write);

    public override StudyPlan Plan(DecomposeStudy study, IFileSource files)
    {
        study.CheckModel();
        var (inputs, blockEntries) = study.PlanInputs(files);
        var copies = study.Model.HidesEntries() ? 1 + HeldOutBoxes.Folds : 1;
        var stored = copies * inputs.Bytes;
        var working = inputs.Tensors.Max(tensor => WorkingBytes(study, tensor, blockEntries));
        var exported = study.Output.Tensors ? 2 * inputs.Bytes : 0;
        return new StudyPlan(
            PlannedTensor.Of(inputs.Tensors),
            [DescribeWork(study.Model, inputs.Tensors.Length)],
            MemoryBytes: stored + working,
            DiskBytes: stored + exported,
            StudyPlan.WarningsOf(inputs, study.Preprocess)
        );
    }

    public override async Task<Outcome<DecomposeResult>> RunAsync(DecomposeStudy study, Job job)
    {
        var tensors = await study.PlanInputs(job.Files).Inputs.PrepareAsync(job);
        var fits = await Task.WhenAll(
            tensors.Select(tensor => new Decomposer(study, tensor, job).FitAsync(tensors.Length))
        );
        var result = new DecomposeResult(study.Model, fits);
        return new(result.Scores(), result);
    }

    protected override DecomposeSummary Summarize(DecomposeResult result) => DecomposeSummary.Of(result);

    protected override IEnumerable<Finding> Conclude(DecomposeResult result) => DecomposeFindings.Of(result);

    protected override void WriteFiles(DecomposeResult result, IStore store, ResultWriter results) =>
        DecomposeFiles.Write(result, store, results);

    protected override void WriteReport(DecomposeResult result, Report report) => DecomposeReport.Write(result, report);

    private static long WorkingBytes(DecomposeStudy study, SubjectTensor tensor, int blockEntries)
    {
        var model = study.Model;
        var shapes = tensor.BlockShapes(blockEntries);
        var masked = model.HidesEntries() || study.Input.MasksEntries();
        if (model.HasCore())
        {
            var tucker = model.TuckerProblem(tensor, model.Rank.IsAuto() ? model.MaxRank : null);
            return TuckerSolver.WorkingBytes(shapes, tucker with { HasMissing = masked });
        }

        var cp = model.CpProblem(tensor, shapes.Length, model.HighestRank());
        return CpSolver.WorkingBytes(shapes, cp with { HasMissing = masked }, model.Starts);
    }

    private static string DescribeWork(DecomposeModelSettings model, int tensors)
    {
        var starts = model.Starts > 1 ? $" from {Words.Count(model.Starts, "start")}" : "";
        var ranks = model.HidesEntries()
            ? $", trying ranks up to {model.HighestRank()} in {HeldOutBoxes.Folds} folds"
            : $" at rank {string.Join(" x ", model.Rank.Values)}";
        return $"{SettingType.Word(model.Method)} of {Words.Count(tensors, "tensor")}{starts}{ranks}";
    }
}
