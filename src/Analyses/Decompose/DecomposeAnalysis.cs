using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Tucker;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

/// <summary>CP, SRSCPD, Tucker, the HOSVD or ρ-PCA of tensors of any order, each alone.</summary>
[Recorded("decompose/scores")]
internal sealed class DecomposeAnalysis : Analysis<DecomposeStudy>
{
    private const int MostComponents = 1000;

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
        var model = study.Model;
        var method = SettingType.Word(study.Model.Method);
        Check(study, method);
        var (inputs, entries) = study.PlanInputs(files);
        var automatic = model.Rank.IsAuto();
        var highest = model.Rank.IsAuto() ? model.MaxRank : model.Rank.Values.Max();
        var working = inputs.Tensors.Max(tensor =>
        {
            var shapes = tensor.BlockShapes(entries);
            var masked = automatic || study.Input.MasksEntries();
            return model.HasCore()
                ? TuckerSolver.WorkingBytes(
                    shapes,
                    model.TuckerProblem(tensor, automatic ? highest : null) with
                    {
                        HasMissing = masked,
                    }
                )
                : CpSolver.WorkingBytes(
                    shapes,
                    model.CpProblem(tensor, shapes.Length, highest) with
                    {
                        HasMissing = masked,
                    },
                    model.Starts
                );
        });
        var stored = inputs.Bytes * (automatic ? 1 + HeldOutBoxes.Folds : 1);
        var starts = model.Starts > 1 ? $" from {Words.Count(model.Starts, "start")}" : "";
        var ranks = automatic
            ? $", trying ranks up to {highest} in {HeldOutBoxes.Folds} folds"
            : $" at rank {string.Join(" x ", model.Rank.Values)}";
        return new StudyPlan(
            PlannedTensor.Of(inputs.Tensors),
            [$"{method} of {Words.Count(inputs.Tensors.Length, "tensor")}{starts}{ranks}"],
            stored + working,
            stored + (study.Output.Tensors ? 2 * inputs.Bytes : 0),
            StudyPlan.WarningsOf(inputs, study.Preprocess)
        );
    }

    public override async Task<Outcome> RunAsync(DecomposeStudy study, Job job)
    {
        var tensors = await study.PlanInputs(job.Files).Inputs.PrepareAsync(job);
        var fits = await Task.WhenAll(tensors.Select(tensor => Decomposition.OfAsync(study, tensor, job)));
        OrderedDictionary<string, double> scores = new() { ["fit"] = fits.Average(fit => fit.Fit) };
        if (study.Model.IsCp())
        {
            scores["core_consistency"] = fits.Average(fit => fit.CoreConsistency);
        }

        if (study.Model.Rank.IsAuto())
        {
            scores["rank"] = fits.Average(fit => fit.Ranks.Max());
        }

        return new Outcome(scores, results =>
        {
            DecomposeFiles.Write(fits, job.Store, results);
            DecomposeReport.Write(study.Model, fits, results);
            return Task.CompletedTask;
        });
    }

    private static void Check(DecomposeStudy study, string method)
    {
        var model = study.Model;
        MethodKeys.Refuse(study, model.Method, model.UnusedKeys());
        study.RefuseIfSet("applies only to decoding, which has training trials to z-score by", "epochs.standardize");
        if (!model.Rank.IsAuto())
        {
            study.RefuseIfSet("applies only when model.rank = \"auto\"", "model.max_rank");
        }

        if (!model.AllowsMissing())
        {
            study.RefuseIfSet(
                $"does not apply to the method {method}, which needs every entry (cp and tucker do not)",
                "input.missing",
                "input.mask"
            );
            if (model.Rank.IsAuto())
            {
                throw new InputException(
                    $"model.rank must be a number for the method {method}, which cannot fit around the hidden entries that \"auto\" "
                        + "needs. Give a rank."
                );
            }
        }

        if (!model.HasCore() && (model.Rank.Values.Length > 1 || model.Rank.Values.Any(rank => rank > MostComponents)))
        {
            throw new InputException(
                $"model.rank must be one number up to {MostComponents} for the method {method}. "
                    + "Only tucker and hosvd take one for each axis."
            );
        }
    }
}
