using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The keys of <c>[transform]</c>, for power and for phase.</summary>
internal static class TransformCases
{
    private const string PowerMethods = "stft morlet multitaper";
    private const string PhaseMethods = "hilbert morlet rid-rihaczek";

    private static readonly (string Change, string Users)[] OfPower =
    [
        ("transform.band=[8, 20]", PowerMethods),
        ("transform.resolution=2", PowerMethods),
        ("transform.step=0.2", PowerMethods),
        ("transform.window=0.4", "stft multitaper"),
        ("transform.fwhm=1", "morlet"),
        ("transform.tapers=2", "multitaper"),
        ("transform.output=magnitude", PowerMethods),
        ("transform.flatten=1", PowerMethods),
        ("transform.flatten=auto", PowerMethods),
    ];

    private static readonly (string Change, string Users)[] OfPhase =
    [
        ("transform.band=[8, 12]", PhaseMethods),
        ("transform.step=0.2", PhaseMethods),
        ("transform.resolution=4", "morlet rid-rihaczek"),
        ("transform.fwhm=1", "morlet"),
    ];

    public static IEnumerable<SettingCase> All() =>
        [.. PowerEffects(), .. PhaseEffects(), .. AnalysisNames.SelectMany(Wiring)];

    private static IEnumerable<SettingCase> PowerEffects()
    {
        var stft = Recorded("decompose").With("output.tensors=true");
        var morlet = stft.With("transform.method=morlet; transform.window=");
        var tapers = stft.With("transform.method=multitaper");
        return
        [
            stft.Gives("transform.band=[8, 10]", run => run.List("axes.frequency"), "8 9 10"),
            stft.Gives("transform.resolution=4", run => run.List("axes.frequency"), "4 8 12 16 20 24"),
            stft.Gives("transform.window=4", run => run.Shape("tensors/"), "6 21 21"),
            stft.Gives("transform.step=2", run => run.Shape("tensors/"), "6 21 12"),
            stft.Maps("transform.output=magnitude", (_, power) => Math.Sqrt(power)),
            stft.Maps("transform.output=log", (_, power) => Math.Log10(power)),
            stft.Maps("transform.flatten=2", (index, power) => power * Math.Pow(4 + index / 24 % 21, 2)),
            stft.Raises("transform.method=multitaper", Leak, by: 3),
            stft.Changes("transform.method=morlet; transform.window="),
            tapers.Lowers("transform.method=stft", Leak, by: 3),
            morlet.Lowers("transform.fwhm=10", Leak, by: 3),
            tapers.Raises("transform.tapers=7", Leak, by: 2),
            stft.Gives("output.tensors=false", run => run.Files("tensors/"), 0),
        ];

        // How much of C3's 20 Hz is seen at 22 Hz.
        static double Leak(Outcome run) => PreprocessCases.Power(run, 3, 22) / PreprocessCases.Power(run, 3, 20);
    }

    private static IEnumerable<SettingCase> PhaseEffects()
    {
        var states = Recorded("states").With("output.tensors=true");
        var seizures = Recorded("seizures");
        return
        [
            // C3 and C4 are locked at 20 Hz only.
            states.Lowers("transform.band=[30, 40]", run => run.Course(3, 4).Average(), by: 2),
            states.Gives("transform.step=0.5", run => run.Number("axes.time.1"), 0),
            seizures.Gives("transform.step=0.5", run => run.List("axes.time"), "-0.25 0.25 0.75"),
            seizures.Gives("transform.window=1", run => run.List("axes.time"), "0 0.25 0.5"),
            Finished("seizures").Refuses("transform.window=1"),
            Simulated("seizures").Refuses("transform.window=1"),
        ];
    }

    private static IEnumerable<SettingCase> Wiring(string analysis)
    {
        var (methods, changes) = UsesPhase(analysis) ? (PhaseMethods, OfPhase) : (PowerMethods, OfPower);
        string[] all = [.. changes.Select(row => row.Change), "transform.method=morlet"];
        var edf = UsesPhase(analysis)
            ? Recorded(analysis)
            : Recorded(analysis)
                .With("transform.window=; transform.resolution=4; transform.step=0.5")
                .As("default window");

        // The default window of stft is longer than a trial. Such long trials overlap, so few can be held out.
        edf = analysis == "decode" ? edf.With("epochs.window=[-1.5, 2.5]; validation.folds=7") : edf;
        return
        [
            .. edf.AllDiffer("transform.method", methods),
            .. edf.ByMethod("transform.method", methods, changes),
            .. UsesPhase(analysis)
                ? []
                : new[] { edf.ChangesIf(analysis is "decode" or "decompose", "transform.output=log") },
            .. all.Select(Finished(analysis).Refuses),
            .. analysis switch
            {
                "decompose" => [],
                "networks" => Simulated(analysis).ByMethod("transform.method", "morlet multitaper", changes),
                _ => all.Select(Simulated(analysis).Refuses),
            },
        ];
    }
}
