using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The states' own tables.</summary>
internal static class StatesCases
{
    public static IEnumerable<SettingCase> All()
    {
        var study = Simulated("states").With("output.tensors=true");
        return
        [
            study.Gives("simulate.subjects=3", run => run.Count("axes.subject"), 3),
            study.Gives("simulate.channels=10", run => run.Shape("tensors/"), "10 10 20"),
            study.Gives("simulate.lengths=[14, 9]", run => run.Each("states", "samples"), "14 9"),
            study.Gives("simulate.rate=10", run => run.Number("axes.time.0"), -1),
            study.Raises("simulate.strength=0.6", run => run.Values("tensors/").Average()),
            study.Raises("simulate.noise=0.2", run => run.Jaggedness(), by: 2),
            study.With("simulate.noise=0.2").Lowers("simulate.autocorrelation=0.95", run => run.Jaggedness(), by: 2),
            study.Gives("model.states=3", run => run.Count("states"), 3),
            study
                .With("simulate.lengths=[12, 12, 12]; simulate.channels=16")
                .Gives("model.states=auto", run => run.Count("states"), 3),
            study.Gives("model.channel_rank=4", run => run.Shape("/channel"), "8 4"),
            study.Changes("model.subject_rank=1"),
            study.Shows("model.time_weight=0", run => run.Values("/similarity").SequenceEqual(run.Values("/cosine"))),
            study.Lowers("model.time_scale=0.01", run => run.Values("/similarity").Average()),
            study.With("model.time_weight=0").Refuses("model.time_scale=0.01"),
            study.Shows("model.map=[2, 1]", HasBothSigns),
            study.Shows("model.map=[1, 2]", HasBothSigns),
            study.Gives("model.top_edges=5", run => run.Rows("edges"), 2 * 5),
            study.Gives("model.top_edges=0.25", run => run.Rows("edges"), 2 * 28 / 4),
            study.Shows("model.resamples=20", run => run.Field("boundaries.0.low").ToString().Length > 0),
            study.With("model.states=1").Refuses("model.resamples=20"),
            study.With("simulate.subjects=1; model.resamples=").Refuses("model.resamples=20"),
        ];
    }

    // The first vectors give the mean network, which is positive; a later one gives a contrast.
    private static bool HasBothSigns(Outcome run) => run.Values("/maps").Min() < 0;
}
