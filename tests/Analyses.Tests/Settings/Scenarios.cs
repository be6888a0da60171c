using Polyad.Analyses.Catalog;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>Each analysis's tiny study, on each kind of input that it takes.</summary>
internal static class Scenarios
{
    public static readonly string[] AnalysisNames = [.. AnalysisCatalog.All.Select(analysis => analysis.Name)];

    public static bool UsesPhase(string analysis) => analysis is "seizures" or "states";

    public static bool UsesTrials(string analysis) => analysis is "decode" or "seizures" or "states";

    /// <summary>The folder of its finished tensors.</summary>
    public static string TensorsOf(string analysis) =>
        UsesPhase(analysis) ? "edges"
        : analysis == "decode" ? "trials"
        : "power";

    public static Scenario Recorded(string analysis) =>
        new(
            analysis,
            "recordings",
            $"input.files=edf/{{subject}}.edf; {Model(analysis)}; "
                + analysis switch
                {
                    "decode" => "epochs.events=[\"T1\", \"T2\"]; epochs.window=[-0.5, 1]; "
                        + "transform.method=stft; transform.band=[4, 24]; transform.resolution=4; transform.window=0.25; transform.step=0.25",
                    "seizures" =>
                        "epochs.events=T1; epochs.window=[-0.5, 1]; transform.band=[16, 24]; transform.window=0.5; transform.step=0.25",
                    "states" =>
                        "epochs.events=T1; epochs.window=[-0.5, 1]; transform.band=[16, 24]; transform.step=0.1",
                    _ =>
                        "transform.method=stft; transform.band=[4, 24]; transform.resolution=1; transform.window=1; transform.step=1",
                }
        );

    public static Scenario Bids(string analysis) =>
        Recorded(analysis).With("input.files=; input.bids=bids; input.task=rest").As("BIDS");

    /// <summary>The same recordings as plain arrays.</summary>
    public static Scenario SignalArrays(string analysis) =>
        Recorded(analysis)
            .With(
                "input.files=signals/{subject}.npy; input.axes=[\"channel\", \"time\"]; input.rate=100; input.events=events/{subject}.csv"
            )
            .As("signal arrays");

    public static Scenario Finished(string analysis) =>
        new(
            analysis,
            "finished tensors",
            $"input.files={TensorsOf(analysis)}/{{subject}}.npy; input.rate=1; {Model(analysis)}; "
                + TensorsOf(analysis) switch
                {
                    "edges" => "input.axes=[\"edge\", \"time\"]",
                    "trials" =>
                        "input.axes=[\"trial\", \"channel\", \"frequency\", \"time\"]; input.labels=labels/{subject}.csv",
                    _ => "input.axes=[\"channel\", \"frequency\", \"time\"]",
                }
        );

    public static Scenario Simulated(string analysis) =>
        new(
            analysis,
            "simulated",
            $"simulate.model={analysis}; {Model(analysis)}; "
                + analysis switch
                {
                    "cohort" =>
                        "simulate.subjects=4; simulate.channels=8; simulate.frequencies=10; simulate.frames=40; simulate.rank=2; "
                            + "simulate.shared=1",
                    "networks" =>
                        "simulate.networks=2; simulate.channels=10; simulate.duration=1; transform.band=[10, 80]; "
                            + "transform.resolution=5; transform.step=0.05",
                    "decode" =>
                        "simulate.trials=24; simulate.electrodes=9; simulate.frequencies=8; simulate.times=10; simulate.components=1",
                    "seizures" => "simulate.seizures=2; model.clusters=4",
                    _ => "simulate.subjects=4; simulate.channels=8; simulate.lengths=[8, 12]",
                }
        );

    private static string Model(string analysis) =>
        analysis switch
        {
            "cohort" => "model.rank=2; model.shared=1",
            "decode" => "model.method=pls; model.rank=2; validation.folds=2",
            "seizures" => "model.method=svd; model.rank=2; model.clusters=2",
            "states" => "model.states=2; model.resamples=0",
            _ => "model.rank=2",
        };
}
