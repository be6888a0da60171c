using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The keys of <c>[epochs]</c>.</summary>
internal static class EpochCases
{
    private const string Classes = "epochs.classes={ on = \"T1\", off = \"T2\" }";

    private static readonly string[] Changes =
    [
        "epochs.events=T2",
        Classes,
        "epochs.window=[0, 1]",
        "epochs.baseline=[-0.5, 0]",
        "epochs.every=1",
        "epochs.target=condition",
        "epochs.standardize=true",
    ];

    public static IEnumerable<SettingCase> All()
    {
        var decode = Recorded("decode").With("output.tensors=true");
        var decompose = Recorded("decompose")
            .With(
                "transform.window=0.25; transform.step=0.25; transform.resolution=4; "
                    + "epochs.events=T1; epochs.window=[-0.5, 1]"
            );
        return
        [
            decompose.Gives("epochs.events=[\"T1\", \"T2\"]", run => run.Sizes("/trial")[0], 14),
            decode.Gives($"{Classes}; epochs.events=", run => run.Each("subjects.0.classes", "name"), "on off"),
            Recorded("states").Gives("epochs.window=[0.2, 1]", run => run.Number("axes.time.0"), 0.2),
            decode.Shows("epochs.baseline=[-0.5, 0.25]", run => run.Values("tensors/").Min() < 0),
            decode.Changes("epochs.standardize=true"),
            decode.Changes("epochs.window=[0, 1]"),
            decode.Gives("epochs.every=0.5; epochs.window=", run => run.Shape("tensors/"), "28 6 6 1"),
            decode.Refuses("epochs.every=0.5"),
            decode.Refuses("epochs.target=condition"),
            Finished("decode").Refuses("epochs.every=1"),
            decompose.Gives("epochs.every=4; epochs.window=; epochs.events=", run => run.Sizes("/trial")[0], 6),
            decode.With("epochs.baseline=[-0.5, 0.25]").Refuses("epochs.standardize=true"),
            decode.Gives("epochs.events=[\"T2\", \"T1\"]", run => run.Each("subjects.0.classes", "name"), "T2 T1"),
            Finished("decode").Changes("epochs.standardize=true"),
            Finished("decode").Changes("epochs.window=[2, 6]"),
            Finished("decode").Changes("epochs.baseline=[0, 3]"),
            Finished("decode").Changes(Classes),
            Finished("decode")
                .Gives("epochs.events=[\"T2\", \"T1\"]", run => run.Each("subjects.0.classes", "name"), "T2 T1"),
            Simulated("decode").Changes("epochs.standardize=true"),
            .. Changes[..^1].Select(Simulated("decode").Refuses),
            .. new[] { decompose, Recorded("seizures"), Recorded("states") }.SelectMany(study =>
                new[]
                {
                    study.Changes("epochs.events=T2"),
                    study.Changes($"{Classes}; epochs.events="),
                    study.Changes("epochs.window=[0, 1]"),
                    study.ChangesIf(study == decompose, "epochs.baseline=[-0.5, 0.25]"),
                    study.Refuses("epochs.standardize=true"),
                    study.Refuses("epochs.target=condition"),
                    study.Changes("epochs.every=1; epochs.window="),
                }
            ),
            .. new[]
            {
                Finished("decompose"),
                Finished("seizures"),
                Finished("states"),
                Simulated("seizures"),
                Simulated("states"),
            }.SelectMany(study => Changes.Select(study.Refuses)),
        ];
    }
}
