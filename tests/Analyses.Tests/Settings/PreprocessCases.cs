using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The keys of <c>[preprocess]</c>.</summary>
internal static class PreprocessCases
{
    private static readonly string[] Changes =
    [
        "preprocess.reference=average",
        "preprocess.bandpass=[8, 18]",
        "preprocess.highpass=18",
        "preprocess.notch=20",
        "preprocess.resample=80",
        "preprocess.crop=[3, 21]",
        "preprocess.reject=300",
    ];

    public static IEnumerable<SettingCase> All()
    {
        var edf = Recorded("decompose").With("output.tensors=true");
        return
        [
            // C3 and C4 have the same 20 Hz, which reaches Cz through the mean and cancels between them.
            edf.Raises("preprocess.reference=average", run => Power(run, channel: 1, hertz: 20), by: 3),
            edf.With("input.exclude=Cz")
                .Lowers("preprocess.reference=C4", run => Power(run, channel: 2, hertz: 20), by: 5),
            edf.With("input.channels=[\"Fz\", \"Cz\", \"Pz\"]")
                .Gives("preprocess.reference=bipolar", run => run.List("axes.channel"), "Fz-Cz Cz-Pz"),
            edf.With("preprocess.reference=average").Changes("preprocess.reference=csd"),
            edf.Lowers(
                "preprocess.bandpass=[8, 12]",
                run => Power(run, channel: 3, hertz: 20) / Power(run, channel: 5, hertz: 10),
                by: 100
            ),
            edf.Lowers(
                "preprocess.highpass=16",
                run => Power(run, channel: 5, hertz: 10) / Power(run, channel: 3, hertz: 20),
                by: 100
            ),
            edf.Lowers(
                "preprocess.notch=20",
                run => Power(run, channel: 3, hertz: 20) / Power(run, channel: 5, hertz: 10),
                by: 10
            ),
            Recorded("states")
                .With("transform.step=")
                .Gives("preprocess.resample=80", run => run.Number("axes.time.1"), -0.5 + 1 / 80.0),
            edf.Gives("preprocess.crop=[3, 13]", run => run.Shape("tensors/"), "6 21 10"),
            edf.Gives("preprocess.reject=300", run => run.Shape("tensors/"), "6 21 23"),
            .. AnalysisNames.SelectMany(analysis => Changes.Select(Recorded(analysis).Changes)),
            .. AnalysisNames.SelectMany(analysis => Changes.Select(Finished(analysis).Refuses)),
            .. AnalysisNames.Except(["decompose"]).SelectMany(analysis => Changes.Select(Simulated(analysis).Refuses)),
        ];
    }

    public static double Power(Outcome run, int channel, int hertz) => run.Course(channel, hertz - 4).Average();
}
