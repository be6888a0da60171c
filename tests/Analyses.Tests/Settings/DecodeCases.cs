using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>Decoding's own tables.</summary>
internal static class DecodeCases
{
    private const string Rho = "rho-pls rho-pca";
    private const string Iterating = $"{Rho} ica cp tucker cp-pls tucker-pls n-pls hopls";
    private const string Ranked = $"{Iterating} pca pls";
    private const string Methods = $"{Ranked} svm lda";

    private const string Waveform =
        "transform.method=waveform; transform.band=; transform.resolution=; transform.window=; transform.step=";
    private const string Unpenalised =
        "model.electrode_sparsity=0; model.frequency_sparsity=0; model.frequency_smoothness=0; model.time_smoothness=0";

    public static IEnumerable<SettingCase> All()
    {
        var study = Simulated("decode");
        var strong = study.With("simulate.effect=5; output.tensors=true");
        var anyMethod = study.With("model.rank=3");
        var uneven = Finished("decode").With("input.labels=other-labels/{subject}.csv; model.rank=");
        var waveform = Recorded("decode").With($"{Waveform}; output.tensors=true").As("waveform");
        var sessions = Bids("decode")
            .With("input.subject=\"01\"; epochs.target=condition")
            .As("sessions as conditions");
        var unpenalised = Rho.Split(' ')
            .Select(method => study.With($"model.method={method}; {Unpenalised}").As($"unpenalised {method}"));
        return
        [
            study.Gives("simulate.trials=30", run => run.Number("subjects.0.trials"), 30),
            study.Gives("simulate.electrodes=12", run => run.Count("axes.channel"), 12),
            study.Gives("simulate.frequencies=3", run => run.List("axes.frequency"), "10 12 14"),
            study.Gives("simulate.times=12", run => run.Count("axes.time"), 12),
            study.Gives("simulate.classes=3", run => run.Each("subjects.0.classes", "trials"), "8 8 8"),
            strong.Raises("simulate.components=3", run => run.Values("tensors/").Count(value => Math.Abs(value) > 3.5)),
            study.With("simulate.effect=0").Raises("simulate.effect=5", run => run.Number("accuracy"), by: 1.3),
            strong.Raises("simulate.jitter=3", run => run.Values("tensors/").Max(), by: 1.5),
            .. anyMethod.AllDiffer("model.method", Methods),
            .. anyMethod.ByMethod(
                "model.method",
                Methods,
                ("model.rank=1", Ranked),
                ("model.electrode_sparsity=0.7", Rho),
                ("model.frequency_sparsity=0.7", Rho),
                ("model.frequency_smoothness=7", Rho),
                ("model.time_smoothness=7", Rho),
                ("model.inner_folds=2", "rho-pls"),
                ("model.cost=0.0001", "svm"),
                ("model.loadings=1", "hopls"),
                ("model.starts=4", $"{Rho} cp cp-pls n-pls"),
                ("model.tolerance=0.5", Iterating),
                ("model.max_iterations=1", Iterating),
                ("model.accelerate=false", "cp cp-pls"),
                ("model.precision=double", Methods),
                ("epochs.standardize=true", Methods)
            ),
            study.Gives("model.rank=4", run => run.Shape("/trial"), "24 4"),
            .. unpenalised.SelectMany(rho =>
                new[]
                {
                    rho.Raises("model.electrode_sparsity=0.5", run => run.Zeros("/channel")),
                    rho.Raises("model.frequency_sparsity=0.5", run => run.Zeros("/frequency")),
                    rho.Lowers("model.frequency_smoothness=100", run => run.Roughness("/frequency"), by: 3),
                    rho.Lowers("model.time_smoothness=100", run => run.Roughness("/time"), by: 3),
                    rho.Shows("model.time_smoothness=[3, 7]", run =>
                        run.Column("tuning", "time_smoothness").All(chosen => chosen is 3 or 7)
                    ),
                    rho.Refuses("model.inner_folds=2"),
                    rho.Lowers("model.tolerance=0.1", Iterations),
                    rho.Gives("model.max_iterations=1", Iterations, 1),
                }
            ),
            study.Gives("validation.folds=4", run => run.Rows("folds"), 4),
            Bids("decode").With("input.subject=\"01\"").Gives("validation.folds=runs", run => run.Rows("folds"), 5),
            study.Gives(
                "validation.holdout=0.25; validation.folds=",
                run => run.Column("folds", "trials").Average(),
                6
            ),
            study.Refuses("validation.holdout=0.25"),
            study.Gives("validation.repeats=3", run => run.Rows("folds"), 2 * 3),
            study
                .With("validation.holdout=0.25; validation.folds=")
                .Gives("validation.repeats=3", run => run.Rows("folds"), 3),
            Bids("decode").With("input.subject=\"01\"; validation.folds=runs").Refuses("validation.repeats=3"),
            strong.Gives("validation.permutations=9", run => run.Field("subjects.0.p_value").ToString(), "0.1"),
            .. $"{Ranked} lda"
                .Split(' ')
                .Select(method =>
                    uneven.With($"model.method={method}").As($"uneven {method}").Changes("model.priors=equal")
                ),
            // Weighted costs matter only where the margin allows errors.
            uneven.With("model.method=svm; model.rank=; model.cost=0.0001").Changes("model.priors=equal"),
            sessions.Changes("model.priors=shares"),
            study.Gives("validation.folds=blocks", run => run.Rows("folds"), 5),
            study.With("validation.folds=blocks; validation.permutations=0").Refuses("validation.repeats=3"),
            Recorded("decode")
                .Shows("validation.folds=subjects; validation.permutations=0", run => run.Has("models/group.json")),
            study.Refuses("validation.folds=subjects"),
            sessions.Gives(
                "design.conditions={ first = \"a\", second = \"b\" }",
                run => run.Each("subjects.0.classes", "name"),
                "first second"
            ),
            Recorded("decode")
                .Gives(
                    "design.events={ on = \"T1\", off = \"T2\" }; epochs.events=",
                    run => run.Each("subjects.0.classes", "name"),
                    "on off"
                ),
            Recorded("decode").Refuses("design.events={ on = \"T1\", off = \"T2\" }"),
            Recorded("decode").Refuses("design.participants=bids/participants.tsv"),
            study.Refuses("design.conditions={ first = \"1\" }"),
            waveform.Gives("transform.step=0.1", run => run.Shape("tensors/"), "14 6 1 15"),
            waveform.Refuses("transform.band=[1, 30]"),
            waveform.Refuses("transform.output=log"),
            waveform.With("model.method=rho-pls").Refuses("model.frequency_sparsity=0.5"),
            Recorded("decode").Gives(Waveform, run => run.Count("axes.time"), 150),
            .. new[] { "cohort", "networks", "decompose" }.Select(analysis => Recorded(analysis).Refuses(Waveform)),
        ];
    }

    private static double Iterations(Outcome run) => run.Number("subjects.0.components.0.fit.iterations");
}
