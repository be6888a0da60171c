using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The model of a plain decomposition.</summary>
internal static class DecomposeCases
{
    private const string Cp = "cp srscpd";
    private const string Penalised = $"{Cp} rho-pca";
    private const string Iterating = $"{Penalised} tucker";
    private const string Methods = $"{Iterating} hosvd";

    public static IEnumerable<SettingCase> All()
    {
        var study = Finished("decompose").With("input.files=power/a.npy");
        return
        [
            .. study.AllDiffer("model.method", Methods),
            .. study.ByMethod(
                "model.method",
                Methods,
                ("model.rank=3", Methods),
                ("model.max_rank=3", ""),
                ("model.nonnegative=true", Cp),
                ("model.sparsity=0.1", Penalised),
                ("model.smoothness=1", Penalised),
                ("model.starts=6", Penalised),
                ("model.tolerance=0.1", Iterating),
                ("model.max_iterations=1", Iterating),
                ("model.accelerate=false", Cp),
                ("model.precision=double", Methods)
            ),
            study.Shows("model.method=tucker", run => run.Has("factors/a/core.npy")),
            study.With("model.method=tucker").Lowers("model.method=hosvd", run => run.Fit),
            study.Gives("model.rank=3", run => run.Shape("/channel"), "6 3"),
            study.With("model.method=tucker").Gives("model.rank=[2, 3, 4]", run => run.Shape("/core"), "2 3 4"),
            study
                .With("input.files=rank-three.npy")
                .Gives("model.rank=auto; model.max_rank=4", run => run.Number("rank"), 3),
            study
                .With("model.rank=auto; model.max_rank=3")
                .Gives("model.max_rank=2", run => run.Count("tensors.0.held_out"), 2),
            .. Cp.Split(' ')
                .Select(method =>
                    study
                        .With($"model.method={method}; model.rank=3")
                        .Gives("model.validate=true", run => run.Count("tensors.0.held_out"), 3)
                ),
            study.With("model.method=tucker").Refuses("model.validate=true"),
            study.Shows("model.nonnegative=true", run => run.Values("/channel").Concat(run.Values("/time")).Min() >= 0),
            .. Penalised
                .Split(' ')
                .Select(method => study.With($"model.method={method}"))
                .SelectMany(method =>
                    new[]
                    {
                        method.Raises("model.sparsity={ time = 0.6 }", run => run.Zeros("/time")),
                        method.Lowers("model.smoothness=[0, 0, 100]", run => run.Roughness("/time"), by: 3),
                    }
                ),
            study.With("model.max_iterations=2").Raises("model.starts=8", run => run.Fit),
            study.Lowers("model.tolerance=0.01", run => run.Number("iterations")),
            study.Gives("model.max_iterations=3", run => run.Number("iterations"), 3),
            study.Raises("model.accelerate=false", run => run.Number("iterations")),
        ];
    }
}
