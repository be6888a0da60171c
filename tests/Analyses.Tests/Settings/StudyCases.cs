using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The seed, the precision, <c>[output]</c> and <c>[sweep]</c>, which every analysis has.</summary>
internal static class StudyCases
{
    public static IEnumerable<SettingCase> All() => [.. AnalysisNames.SelectMany(Of), .. KeysOfSomeCells()];

    /// <summary>A sweep takes a key that some of its cells use, and refuses one that none does.</summary>
    private static IEnumerable<SettingCase> KeysOfSomeCells()
    {
        var tucker = Finished("decompose").With("sweep.model.method=[\"tucker\", \"hosvd\"]");
        var states = Finished("states");
        return
        [
            tucker.Lowers("model.max_iterations=1", run => run.Column("sweep", "fit")[0]),
            tucker.Refuses("model.nonnegative=true"),
            new(tucker, "sweep.model.starts=[1, 2]", (_, after) =>
                Assert.Contains("model.starts", after.Refusal, StringComparison.Ordinal)
            ),
            Finished("decode").With("sweep.model.method=[\"pca\", \"pls\"]").Refuses("model.cost=3"),
            Finished("seizures").With("sweep.model.method=[\"svd\", \"mean\"]").Refuses("model.starts=3"),
            Finished("seizures").With("model.starts=1").Gives("sweep.model.method=[\"svd\"]", CellsDone, 1),
            Finished("networks").With("sweep.model.rank=[1, 2]").Refuses("model.max_rank=3"),
            states.With("model.time_scale=3").Gives("sweep.model.time_weight=[0, 0.5]", CellsDone, 2),
            states.With("model.resamples=20").Gives("sweep.model.states=[1, 2]", CellsDone, 2),
        ];

        static int CellsDone(Outcome run) =>
            run.Rows("sweep") == 0 ? 0 : run.Column("sweep", "fit").Count(double.IsFinite);
    }

    private static IEnumerable<SettingCase> Of(string analysis)
    {
        var random = analysis == "decompose" ? Finished(analysis) : Simulated(analysis);
        var (key, score) = analysis switch
        {
            "states" => ("model.states", "states"),
            "decode" => ("validation.folds", "auc"),
            _ => ("model.rank", "fit"),
        };
        var tensor = Finished(analysis);
        return
        [
            random.Changes("seed=2"),
            .. new[] { Recorded(analysis), tensor, random }.SelectMany(study =>
                new[]
                {
                    study.Shows("output.tensors=true", run => run.Files("tensors/") > 0),
                    study.With("output.tensors=true").Shows("model.precision=double", run => run.IsDouble()),
                }
            ),
            tensor.Shows($"sweep.{key}=[2, 3]", run =>
                run.Rows("sweep") == 2 && run.Column("sweep", score).Distinct().Count() == 2
            ),
            tensor.Gives("sweep.seed={ from = 1, to = 3 }", run => run.Rows("sweep"), 3),
            tensor
                .With($"sweep.{key}=[2, 3]")
                .Gives("sweep.cases=[{ seed = 1 }, { seed = 2 }]", run => run.Rows("sweep"), 4),
            tensor.Gives("sweep.seed={ from = 1, to = 5, step = 4 }", run => run.Rows("sweep"), 2),
            new(tensor.With($"{key}=3"), $"sweep.cell=0; sweep.{key}=[2, 3]", (alone, cell) =>
                Assert.True(cell.Rows("sweep") == 0 && cell.Numbers() != alone.Numbers())
            ),
            new(tensor.With($"{key}=3"), $"sweep.cell=1; sweep.{key}=[2, 3]", (alone, cell) =>
                Assert.Equal(alone.Numbers(), cell.Numbers())
            ),
            tensor.With("sweep.seed=[1, 2]").Refuses("output.tensors=true"),
            .. analysis == "decompose"
                ? []
                : new[] { random.Refuses("simulate.model=other"), tensor.Refuses($"simulate.model={analysis}") },
        ];
    }
}
