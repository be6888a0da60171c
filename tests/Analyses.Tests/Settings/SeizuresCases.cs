using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The seizures' own tables.</summary>
internal static class SeizuresCases
{
    private const string Iterating = "hossvd ssvd nncp nmf mhooi";
    private const string Ranked = $"{Iterating} svd";
    private const string Methods = $"{Ranked} mean direct";

    public static IEnumerable<SettingCase> All()
    {
        var study = Simulated("seizures");
        var tensor = Finished("seizures");
        var clean = study
            .With(
                "output.tensors=true; simulate.noise=0; simulate.jitter=0; simulate.activation_error=0; "
                    + "simulate.random_duration=false"
            )
            .As("noiseless");

        // The default sparsity would leave nothing of weaker edges.
        var anyMethod = tensor.With("input.files=strong-edges/{subject}.npy; model.rank=; model.clusters=4");
        var sparse = tensor.With("model.method=hossvd; model.sparsity=[0, 0]");
        var nonnegative = tensor.With("model.method=nncp");
        return
        [
            study.Changes("simulate.configuration=5"),
            clean.Shows("simulate.random_duration=true", SeizuresDiffer),
            clean.Shows("simulate.activation_error=0.3", SeizuresDiffer),
            clean.Changes("simulate.jitter=0.3"),
            clean.Gives("simulate.noise=10", run => Math.Round(Math.Sqrt(run.Jaggedness() / 2)), 10),
            clean.Refuses("simulate.configuration=5"),
            study.Gives("simulate.seizures=3", run => run.Count("axes.seizure"), 3),
            study.With("model.rank=").Shows("simulate.oracle=2", run => run.Sizes("/edge")[1] <= 2),
            study.Refuses("simulate.oracle=2"),
            .. anyMethod.AllDiffer("model.method", Methods),
            .. anyMethod.ByMethod(
                "model.method",
                Methods,
                ("model.rank=2", Ranked),
                ("model.sparsity=[0.01, 0.01]", "hossvd ssvd"),
                ("model.clusters=3", Methods),
                ("model.tolerance=20", Iterating),
                ("model.max_iterations=1", Iterating),
                ("model.accelerate=false", "nncp nmf")
            ),
            .. anyMethod.ByMethod("model.method", "nncp nmf mhooi svd mean direct", ("model.starts=7", "nncp nmf")),
            // Only a strong penalty has local minima that further starts can escape.
            anyMethod
                .With("model.method=hossvd; model.sparsity=[1, 4]; model.starts=1")
                .Lowers("model.starts=16", run => run.Number("objective"), by: 1.00001),
            anyMethod
                .With("model.method=ssvd; model.sparsity=[1, 4]")
                .Lowers("model.starts=16", run => run.Number("objective"), by: 1.00001),
            // Class A is on during this baseline, so what follows it is a fall.
            clean.Shows("model.baseline=[400, 600]", run =>
                run.Each("clusters", "change").Contains("-0.", StringComparison.Ordinal)
            ),
            tensor.Gives("model.rank=3", run => run.Shape("/edge"), "15 3"),
            tensor.With("model.rank=12").Lowers("model.rank=auto", run => run.Sizes("/edge")[1]),
            tensor.Gives("model.clusters=3", run => run.Column("edges", "cluster").Distinct().Count(), 3),
            sparse.Raises("model.sparsity=[0.5, 0]", run => run.Zeros("/edge")),
            sparse.With("model.sparsity=[0.1, 0]").Raises("model.sparsity=[0.1, 4]", run => run.Zeros("/time")),
            sparse.Refuses("model.sparsity=[0, 2]"),
            sparse.Changes("model.sparsity=auto"),
            nonnegative.With("model.max_iterations=2").Raises("model.starts=8", run => run.Fit),
            nonnegative.Lowers("model.tolerance=0.01", run => run.Number("iterations")),
            nonnegative.Gives("model.max_iterations=3", run => run.Number("iterations"), 3),
            nonnegative.Raises("model.accelerate=false", run => run.Number("iterations")),
        ];
    }

    private static bool SeizuresDiffer(Outcome run) =>
        !run.Values($"tensors/{run.Field("axes.seizure.0")}")
            .SequenceEqual(run.Values($"tensors/{run.Field("axes.seizure.1")}"));
}
