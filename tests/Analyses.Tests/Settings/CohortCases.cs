using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The cohort's own tables.</summary>
internal static class CohortCases
{
    public static IEnumerable<SettingCase> All()
    {
        var study = Simulated("cohort");
        var edf = Recorded("cohort");
        var tensors = study.With("output.tensors=true");
        var tested = study.With("simulate.features=2; stimulus.surrogates=100");
        var table = edf.With("stimulus.file=stimulus.csv; stimulus.surrogates=100");
        var truth = edf.With("model.shared=2; truth.maps=maps.csv; truth.spectra=spectra.csv");
        var rhythms = edf.With("model.shared=; model.method=rhythms");
        var repeated = study.With("stability.runs=2");
        return
        [
            study.Gives("simulate.subjects=3", run => run.Count("subjects"), 3),
            study.Gives("simulate.channels=5", run => run.List("subjects.0.shape"), "5 10 40"),
            study.Gives("simulate.frequencies=4", run => run.List("axes.frequency"), "4 7 10 13"),
            study.Gives("simulate.frames=[20, 21, 22, 23]", run => run.List("subjects.3.shape"), "8 10 23"),
            study.Lowers("simulate.rank=6", run => run.Fit),
            study.With("model.shared=2").Raises("simulate.shared=2", run => run.Fit),
            study.Lowers("simulate.snr=0", run => run.Fit, by: 1.3),
            tensors.Raises("simulate.background=10", run =>
                run.Values("tensors/").Average() / run.Values("tensors/").Max()
            ),
            study.Gives("simulate.features=3", run => run.Rows("correlations"), 4 * 2 * 3),
            tested.Raises("simulate.response=0.95", Strongest, by: 1.3),
            study.Refuses("simulate.response=0.5"),
            study.Refuses("model.method=cp"),
            study.Gives("model.rank=[2, 3, 2, 4]", run => run.Each("subjects", "rank"), "2 3 2 4"),
            study.With("model.rank=5").Shows("model.rank=auto", run => run.Number("subjects.0.rank") < 5),
            study.With("model.rank=auto").Gives("model.max_rank=1", run => run.Each("subjects", "rank"), "1 1 1 1"),
            study.Refuses("model.max_rank=3"),
            study.Shows("model.shared=2", run => Shares(run, "channel") && Shares(run, "frequency")),
            study.Shows("model.shared=[2, 0]", run => Shares(run, "channel") && !Shares(run, "frequency")),
            study.With("model.shared=0").Shows("model.shared=auto", run => run.Number("shared.0") > 0),
            Finished("cohort")
                .With("input.files=[\"power/a.npy\", \"power-halved/b.npy\"]")
                .Lowers("model.scale=none", run => run.Column("subjects", "weight")[1], by: 1.5),
            study.With("model.max_iterations=2").Raises("model.starts=8", run => run.Fit),
            study.Lowers("model.tolerance=0.01", run => run.Number("iterations")),
            study.Gives("model.max_iterations=3", run => run.Number("iterations"), 3),
            study.Raises("model.accelerate=false", run => run.Number("iterations")),
            edf.Gives("stimulus.file=stimulus.csv; stimulus.surrogates=100", run => run.Rows("correlations"), 2 * 2),
            edf.Gives(
                "stimulus.events=[\"T1\", \"T2\"]; stimulus.surrogates=100",
                run => run.Rows("correlations"),
                2 * 2 * 2
            ),
            edf.Gives("stimulus.audio=sound.wav; stimulus.surrogates=100", run => run.Rows("correlations"), 2 * 2 * 5),
            Finished("cohort")
                .With("stimulus.events=T1; stimulus.surrogates=100; input.events=events/{subject}.csv")
                .Changes("input.events=fewer-events/{subject}.csv"),
            table.Lowers("stimulus.onset=1", Strongest, by: 1.5),
            edf.With("stimulus.audio=sound.wav; stimulus.surrogates=100").Changes("stimulus.onset=1"),
            edf.With("stimulus.events=T1; stimulus.surrogates=100").Refuses("stimulus.onset=1"),
            tested.Lowers("stimulus.alpha=0.4", Threshold),
            tested.Shows("stimulus.surrogates=19", run =>
                run.Column("correlations", "p_value").All(p => Math.Abs(20 * p - Math.Round(20 * p)) < 1e-6)
            ),
            tested.Lowers("stimulus.correction=none", Threshold),
            tested.Lowers("stimulus.correction=feature", Threshold),
            edf.With("model.shared=").Gives("model.method=rhythms", run => run.Field("method").GetString(), "rhythms"),
            edf.With("model.shared=; design.events={ on = [\"T1\"] }")
                .Gives("model.method=fdc-ntd", run => run.Field("method").GetString(), "fdc-ntd"),
            edf.Refuses("model.from=edf"),
            rhythms.Refuses("model.shared=1"),
            rhythms.Refuses("model.scale=none"),
            rhythms.Refuses("stability.runs=2"),
            rhythms.Refuses("transform.flatten=1"),
            rhythms.Refuses("transform.output=magnitude"),
            rhythms.Changes("model.starts=1"),
            rhythms.Changes("model.tolerance=0.01"),
            rhythms.Changes("model.max_iterations=3"),
            rhythms.Changes("model.accelerate=false"),
            edf.Gives(
                "design.events={ on = [\"T1\"], off = [\"T2\"] }; model.method=fdc-ntd; transform.window=0.25",
                Conditions,
                "on off"
            ),
            Bids("cohort")
                .With("input.task=; model.method=fdc-ntd")
                .Permits("design.conditions={ still = \"rest\" }", run => Conditions(run) == "still"),
            edf.With("model.method=fdc-ntd")
                .Shows("design.participants=people.csv", run =>
                    run.Run.Text("tables/amplitudes.csv").Contains("patient")
                ),
            edf.With("design.events={ on = [\"T1\"], off = [\"T2\"] }; model.method=fdc-ntd; transform.window=0.25")
                .Shows("contrasts={ a = { conditions = [\"on\", \"off\"] } }", run => run.Rows("contrasts") == 1),
            study.Refuses("design.participants=labels/a.csv"),
            tested.Refuses("stimulus.file=stimulus.csv"),
            tested.Refuses("stimulus.events=T1"),
            tested.Refuses("stimulus.audio=sound.wav"),
            tested.Refuses("stimulus.onset=1"),
            study.Refuses("stimulus.alpha=0.1"),
            repeated.Gives("stability.runs=3", run => run.Rows("runs"), 3),
            repeated.Shows("stability.splits=0", run =>
                !run.Field("stability.split_half").ToString().Any(char.IsDigit)
            ),
            new(repeated, "stability.splits=1", (before, after) =>
                Assert.NotEqual(before.Number("stability.split_half.0"), after.Number("stability.split_half.0"))
            ),
            edf.With("stability.runs=2").Refuses("stability.splits=2"),
            truth.Lowers("truth.maps=wrong-maps.csv", run => run.Number("congruence"), by: 2),
            truth.Lowers("truth.spectra=wrong-spectra.csv", run => run.Number("congruence"), by: 2),
            truth.Gives("model.shared=0", run => run.Number("congruence"), 0),
            study.With("model.shared=0; stability.runs=2").Refuses("stability.splits=2"),
            study.With("simulate.subjects=1; model.shared=0").Refuses("model.scale=none"),
            study.Refuses("truth.maps=maps.csv; truth.spectra=spectra.csv"),
        ];
    }

    private static double Strongest(Outcome run) => run.Column("correlations", "r").Max();

    private static string Conditions(Outcome run) =>
        string.Join(' ', run.Run.Csv("tables/amplitudes.csv").Select(row => row["condition"]).Distinct());

    private static double Threshold(Outcome run) => run.Column("correlations", "threshold").Average();

    private static bool Shares(Outcome run, string axis) =>
        run.Values($"/{run.Field("subjects.0.name")}/{axis}")
            .SequenceEqual(run.Values($"/{run.Field("subjects.1.name")}/{axis}"));
}
