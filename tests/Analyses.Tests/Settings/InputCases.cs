using Polyad.Analyses.Framework;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The keys of <c>[input]</c>.</summary>
internal static class InputCases
{
    private const string Named = "input.channels=[\"Fz\", \"Cz\", \"Pz\", \"C3\", \"C4\", \"Oz\"]";

    private static readonly string[] BidsFilters =
    [
        "input.task=move",
        "input.subject=\"01\"",
        "input.session=a",
        "input.run=1",
        "input.acquisition=x",
        "input.datatype=eeg",
        "input.participants={ group = \"patient\" }",
        "input.group_by=session",
    ];

    public static IEnumerable<SettingCase> All() => [.. Effects(), .. AnalysisNames.SelectMany(Wiring)];

    private static IEnumerable<SettingCase> Effects()
    {
        var edf = Recorded("decompose").With("output.tensors=true");
        var bids = Bids("decompose");
        var tensor = Finished("decompose");
        return
        [
            edf.Gives("input.files=edf/b.edf", run => run.Each("tensors", "name"), "b"),
            edf.Gives(
                "input.bids=bids; input.files=; input.task=rest",
                run => run.Each("tensors", "name"),
                "sub-01 sub-02"
            ),
            bids.Gives("input.task=move", Frames, 24),
            bids.Gives("input.subject=\"02\"", run => run.Each("tensors", "name"), "sub-02"),
            bids.Gives("input.session=b", Frames, 24),
            bids.Gives("input.run=2", Frames, 24),
            bids.Gives("input.acquisition=y", Frames, 24),
            bids.Gives("input.datatype=ieeg", Frames, 24),
            bids.Gives("input.datatype=eeg", Frames, 4 * 24),
            bids.Gives("input.participants={ group = \"control\" }", run => run.Each("tensors", "name"), "sub-02"),
            bids.Gives(
                "input.group_by=session",
                run => run.Each("tensors", "name"),
                "sub-01_ses-a sub-01_ses-b sub-02_ses-a"
            ),
            bids.With("input.datatype=eeg").Gives("input.group_by=run", run => run.Count("tensors"), 5),
            bids.With("input.group_by=session").Gives("input.group_by=subject", run => run.Count("tensors"), 2),
            edf.Gives("input.channels=C*", run => run.List("axes.channel"), "Cz C3 C4"),
            edf.Gives("input.exclude=C*", run => run.List("axes.channel"), "Fz Pz Oz"),
            edf.Gives("input.bad_spans=bl*", Frames, 23),
            Recorded("decode")
                .Gives("input.events=fewer-events/{subject}.csv", run => run.Number("subjects.0.trials"), 10),
            tensor.Gives(Named, run => run.List("axes.channel"), "Fz Cz Pz C3 C4 Oz"),
            tensor.Gives("input.axes=[\"frequency\", \"channel\", \"time\"]", run => run.Sizes("/channel")[0], 5),
            tensor
                .With("output.tensors=true; input.files=power/{subject}.npz; input.variable=whole")
                .Maps("input.variable=halved", (_, value) => value / 2),
            tensor.Gives("input.frequencies=[4, 12]", run => run.List("axes.frequency"), "4 6 8 10 12"),
            tensor.Gives("input.mask=power-mask/{subject}.npy", run => run.Number("tensors.0.missing"), 103),
            tensor
                .With("input.files=power-holes/{subject}.npy")
                .Permits("input.missing=mask", run => run.Number("tensors.0.missing") == 103),
            Finished("states").Gives("input.rate=4", run => run.Number("axes.time.1"), 0.25),
            Finished("states").Gives("input.start=-3", run => run.Number("axes.time.0"), -3),
            Finished("decode")
                .Gives(
                    "input.labels=other-labels/{subject}.csv",
                    run => run.Each("subjects.0.classes", "name"),
                    "early late"
                ),
        ];

        static double Frames(Outcome run) => run.Number("tensors.0.shape.2");
    }

    private static IEnumerable<SettingCase> Wiring(string analysis)
    {
        var edf = Recorded(analysis);
        var tensor = Finished(analysis);
        var kind = TensorsOf(analysis);
        var masks = !UsesTrials(analysis);
        var holes = tensor.With($"input.files={kind}-holes/{{subject}}.npy");
        string[] arrayKeys =
        [
            "input.axes=[\"channel\", \"time\"]",
            "input.start=1",
            "input.frequencies=[4, 12]",
            "input.missing=mask",
            "input.mask=power/a.npy",
        ];

        return
        [
            edf.Changes("input.files=edf/b.edf"),
            edf.Changes("input.bids=bids; input.files=; input.task=move"),
            .. BidsFilters.Select(Bids(analysis).Changes),
            .. BidsFilters.Concat(arrayKeys).Select(edf.Refuses),
            edf.Changes("input.channels=[\"C*\", \"Oz\"]"),
            edf.Changes("input.exclude=Cz"),
            edf.Changes("input.kinds={ other = \"Cz\" }"),
            tensor.Refuses("input.kinds={ other = \"Cz\" }"),
            edf.Refuses("input.trigger_mask=1"),
            tensor.Refuses("input.trigger_mask=1"),
            edf.Refuses("input.label_column=value"),
            edf.With(
                    "input.files=coded/{subject}.edf"
                        + (UsesTrials(analysis) ? "; epochs.events=[1, 2]" : "; input.bad_spans=1")
                )
                .Changes("input.trigger_mask=3"),
            (UsesTrials(analysis) ? edf : edf.With("input.bad_spans=T1"))
                .With("input.events=two-columns.csv")
                .Changes("input.label_column=other"),
            edf.Changes("input.exclude_subjects=a"),
            edf.Refuses("input.exclude_subjects=nobody"),
            edf.Changes("input.bad_spans=blink"),
            edf.With("preprocess.reference=csd").Changes("input.positions=positions.csv"),
            edf.Refuses("input.rate=50"),
            edf.Refuses("input.variable=whole"),
            edf.Refuses("input.labels=labels/{subject}.csv"),
            .. analysis == "decompose" ? [] : OfSignalArrays(SignalArrays(analysis)),
            .. new[] { "input.rate=50", "input.start=1", "input.variable=whole", "input.files=edf/a.edf" }.Select(
                Bids(analysis).Refuses
            ),
            .. BidsFilters.Select(tensor.Refuses),
            tensor.Changes(Named),
            tensor.With(Named).ChangesIf(!UsesPhase(analysis), "input.exclude=Cz"),
            tensor.Refuses("input.bad_spans=blink"),
            tensor.Refuses("input.variable=whole"),
            tensor.With($"input.files={kind}/{{subject}}.npz; input.variable=whole").Changes("input.variable=halved"),
            tensor.ChangesIf(!UsesPhase(analysis), "input.frequencies=[4, 12]"),
            tensor.ChangesIf(analysis == "decode", "input.labels=other-labels/{subject}.csv"),
            tensor.ChangesIf(masks, $"input.mask={kind}-mask/{{subject}}.npy"),
            masks ? holes.Permits("input.missing=mask", run => run.Fit > 0) : tensor.Refuses("input.missing=mask"),
            Redraws(tensor, "input.rate=4"),
            Redraws(tensor, "input.start=-3"),
            Redraws(tensor.With(Named), "input.positions=positions.csv"),
            // Where no trials are cut, events still mark spans to leave out.
            (UsesTrials(analysis) ? edf : edf.With("input.bad_spans=T1")).Changes(
                "input.events=fewer-events/{subject}.csv"
            ),
            tensor.Refuses("input.events=events/{subject}.csv"),
            .. analysis == "decompose"
                ? []
                : BidsFilters
                    .Concat(arrayKeys)
                    .Concat([
                        "input.files=edf/a.edf",
                        "input.bids=bids",
                        "input.channels=Cz",
                        "input.exclude=Cz",
                        "input.positions=positions.csv",
                        "input.events=events/a.csv",
                        "input.bad_spans=blink",
                        "input.variable=whole",
                        "input.rate=4",
                        "input.labels=labels/a.csv",
                    ])
                    .Select(Simulated(analysis).Refuses),
        ];
    }

    /// <summary>The time and place of an entry enter no factor, so they may show only in the figures.</summary>
    private static SettingCase Redraws(Scenario scenario, string change) =>
        new(scenario, change, (before, after) =>
            Assert.True(before.Figures() != after.Figures(), "It is accepted and ignored.")
        );

    private static SettingCase[] OfSignalArrays(Scenario arrays) =>
        [
            arrays.Changes("input.rate=80"),
            arrays.Changes(Named),
            arrays.With(Named).Changes("input.exclude=Cz"),
            arrays.With("preprocess.crop=[3, 21]").Changes("input.start=0.7"),
            arrays.Changes("preprocess.notch=20"),
            arrays.Changes("preprocess.crop=[3, 21]"),
            arrays.Refuses("input.frequencies=[4, 12]"),
            arrays.Refuses("input.missing=mask"),
            arrays.Refuses("input.mask=power/a.npy"),
            arrays.Refuses("input.labels=labels/{subject}.csv"),
        ];
}
