using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The networks' own tables.</summary>
internal static class NetworksCases
{
    public static IEnumerable<SettingCase> All()
    {
        var study = Simulated("networks");
        return
        [
            study.With("model.rank=").Gives("simulate.networks=3", run => run.Number("sessions.0.rank"), 3),
            study.Changes("simulate.networks=3"),
            study.Lowers("simulate.snr=0.1", run => run.Fit, by: 1.3),
            study.Gives("simulate.channels=12", run => run.Count("axes.channel"), 12),
            study
                .With("transform.band=[10, 120]")
                .Permits("simulate.rate=400", run => run.Number("axes.frequency.22") == 120),
            study.Gives("simulate.duration=2", run => run.Number("sessions.0.shape.2"), 40),
            study.Gives("simulate.sessions=2", run => run.Count("sessions"), 2),
            study.Gives("model.method=als", run => run.Count("sessions.0.path"), 1),
            .. new[] { Finished("networks"), Finished("networks").With("model.method=als") }.SelectMany(method =>
                new[]
                {
                    method.Gives("model.rank=[3, 1]", run => run.Each("sessions", "rank"), "3 1"),
                    method
                        .With("model.rank=auto; model.max_rank=3")
                        .Gives("model.max_rank=1", run => run.Count("sessions.0.path"), 1),
                    method.Refuses("model.max_rank=3"),
                    method.Raises("model.sparsity=0.8", run => run.Zeros("/channel")),
                    method.Lowers("model.smoothness=100", run => run.Roughness("/frequency"), by: 2),
                    method.With("model.max_iterations=2").Raises("model.starts=8", run => run.Fit),
                    method.Lowers("model.tolerance=0.1", Iterations),
                    method.Gives("model.max_iterations=3", Iterations, 3),
                    method.With("model.max_iterations=1000").Raises("model.accelerate=false", Iterations),
                }
            ),
        ];
    }

    private static double Iterations(Outcome run) => run.Number("sessions.0.iterations");
}
