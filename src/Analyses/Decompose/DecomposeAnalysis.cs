using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Analyses.Workflows;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Tucker;
using Polyad.Reports;

namespace Polyad.Analyses.Decompose;

/// <summary>CP, SRSCPD, Tucker, the HOSVD or ρ-PCA of tensors of any order, each alone.</summary>
internal sealed class DecomposeAnalysis : Analysis<DecomposeStudy>
{
    private const int MostComponents = 1000;

    public override string Name => "decompose";

    public override string Purpose => "What are the components of this tensor, whatever its axes?";

    public override string Starter => """
        [input]
        files = "tensor.npy"

        [model]
        method = "cp"
        rank = 3
        """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => DecomposeDemo.Write(write);

    public override StudyPlan Plan(DecomposeStudy study, IFileSource files)
    {
        var (model, method) = (study.Model, SettingType.Word(study.Model.Method));
        Check(study, method);
        var (inputs, entries) = PlanInputs(study, files);
        var (automatic, highest) = (model.Rank.IsAuto(), model.Rank.IsAuto() ? model.MaxRank : model.Rank.Values.Max());
        var working = inputs.Tensors.Max(tensor =>
        {
            var (shapes, masked) = (tensor.BlockShapes(entries), automatic || study.Input.MasksEntries());
            return model.HasCore()
                ? TuckerSolver.WorkingBytes(shapes, model.TuckerProblem(tensor, automatic ? highest : null) with { HasMissing = masked })
                : CpSolver.WorkingBytes(shapes, model.CpProblem(tensor, shapes.Length, highest) with { HasMissing = masked }, model.Starts);
        });
        var stored = inputs.Bytes * (automatic ? 1 + HeldOutBoxes.Folds : 1);
        var task = $"{method} of {Words.Count(inputs.Tensors.Length, "tensor")}" + (model.Starts > 1 ? $" from {model.Starts} starts" : "") +
            (automatic ? $", trying ranks up to {highest} in {HeldOutBoxes.Folds} folds" : $" at rank {string.Join(" x ", model.Rank.Values)}");
        return new StudyPlan(inputs.Planned(), [task], stored + working, stored + (study.Output.Tensors ? 2 * inputs.Bytes : 0),
            inputs.Warnings);
    }

    public override async Task<Outcome> RunAsync(DecomposeStudy study, Job job)
    {
        var tensors = await PlanInputs(study, job.Files).Inputs.PrepareAsync(job);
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
        var (model, used) = (study.Model, study with { Model = study.Model.WithoutUnused() });
        foreach (var key in Setting.Of(model.GetType()).Select(setting => $"model.{setting.Key}").Where(key => !used.IsSet(key)))
        {
            var reason = key == "model.max_rank" ? "applies only when model.rank = \"auto\"" : $"does not apply to the method {method}";
            study.RefuseIfSet(reason, key);
        }

        if (model.Method is DecomposeMethod.Hosvd or DecomposeMethod.RhoPca)
        {
            study.RefuseIfSet($"does not apply to the method {method}, which needs every entry (cp and tucker do not)", "input.missing",
                "input.mask");
            if (model.Rank.IsAuto())
            {
                throw new InputException(
                    $"model.rank must be a number for the method {method}, which cannot fit around the hidden entries that \"auto\" " +
                    "needs. Give a rank.");
            }
        }

        if (!model.HasCore() && (model.Rank.Values.Length > 1 || model.Rank.Values.Any(rank => rank > MostComponents)))
        {
            throw new InputException(
                $"model.rank must be one number up to {MostComponents} for the method {method}. " +
                "Only tucker and hosvd take one for each axis.");
        }
    }

    /// <summary>Stretches of the longest axis, unless CP penalises that axis: a penalty must see a whole column.</summary>
    public static (InputPlan Inputs, int BlockEntries) PlanInputs(DecomposeStudy study, IFileSource files)
    {
        var request = new TensorRequest(study.Input, study.Preprocess, study.Transform)
        {
            Epochs = study.Epochs,
            Axes = null,
            BlockAxis = null,
            BlockEntries = TensorRequest.StretchEntries,
            Precision = study.Model.Precision,
            SameChannels = false,
            AllowMissing = study.Model.Method is not (DecomposeMethod.Hosvd or DecomposeMethod.RhoPca),
        };
        var inputs = InputPlan.Make(request, files);
        var whole = study.Model.IsCp() && inputs.Blocks > inputs.Tensors.Length
            && inputs.Tensors.Any(tensor => study.Model.Penalties(tensor)[0][0].IsActive());
        return whole ? (InputPlan.Make(request with { BlockEntries = int.MaxValue }, files), int.MaxValue) : (inputs, request.BlockEntries);
    }
}
