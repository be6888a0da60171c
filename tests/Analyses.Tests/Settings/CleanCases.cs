using Polyad.Analyses.Tests.Cleaning;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Signals.Recordings;
using static Polyad.Analyses.Tests.Settings.Scenarios;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The keys of <c>[clean]</c>.</summary>
internal static class CleanCases
{
    /// <summary>
    /// Three subjects who blink. The first has a flat P3 and a burst in a trial, and the last three flat channels.
    /// </summary>
    public static void Write(InputFolder folder, RecordedEvent[] events)
    {
        SimulatedEeg[] subjects =
        [
            new SimulatedEeg(1, 34).Flat("P3").Noisy(null, 300, 8..9),
            new SimulatedEeg(2, 34),
            new SimulatedEeg(3, 34).Flat("P3").Flat("C4").Flat("O1"),
        ];
        foreach (var (name, subject) in "abc".Zip(subjects))
        {
            folder.Edf($"dirty/{name}.edf", SimulatedEeg.Names, subject.Blinking().Values, SimulatedEeg.Rate, events);
        }
    }

    public static IEnumerable<SettingCase> All() => [.. AnalysisNames.SelectMany(Of), .. OfChannels()];

    private static Scenario Dirty(string analysis) =>
        Recorded(analysis)
            .With("input.files=dirty/{subject}.edf; clean.bad_channels=interpolate")
            .As("dirty recordings");

    private static IEnumerable<SettingCase> Of(string analysis)
    {
        var dirty = Dirty(analysis);
        var unmixed = dirty.With("clean.ica=eye");
        return
        [
            dirty.Changes("clean.bad_channels=keep"),
            dirty.Changes("clean.ica=eye"),
            dirty.ChangesIf(analysis != "seizures", "clean.frames=auto"),
            dirty.Gives("clean.max_lost=0.1", run => run.Each("quality", "used"), "True True False"),
            dirty.Gives("clean.mark_bad={ b = [\"Cz\"] }", run => run.List("quality.1.bad_channels"), "Cz"),
            dirty.Gives("clean.mark_good={ a = [\"P3\"] }", run => run.List("quality.0.bad_channels"), ""),
            unmixed.Gives(
                "clean.remove_components={ b = [4] }",
                run => run.Each("quality.1.removed", "component"),
                "1 4"
            ),
            unmixed.Gives("clean.keep_components={ b = [1] }", run => run.Count("quality.1.removed"), 0),
            Finished(analysis).Refuses("clean.bad_channels=drop"),
            .. analysis == "decompose" ? [] : new[] { Simulated(analysis).Refuses("clean.bad_channels=drop") },
        ];
    }

    private static IEnumerable<SettingCase> OfChannels()
    {
        var dirty = Dirty("networks");
        return
        [
            dirty.Gives("clean.bad_channels=drop", run => run.Count("axes.channel"), 16),
            dirty
                .With("clean.bad_channels=drop")
                .Gives("clean.bad_channels=interpolate", run => run.Count("axes.channel"), 19),
            // A subject who is left out costs the others no channel.
            dirty.With("clean.bad_channels=drop").Gives("clean.max_lost=0.1", run => run.Count("axes.channel"), 18),
            dirty.Refuses("clean.remove_components={ b = [4] }"),
            dirty.With("clean.ica=eye").Refuses("clean.keep_components={ b = [40] }"),
            dirty.Refuses("clean.mark_bad={ z = [\"Cz\"] }"),
            dirty.Refuses("clean.mark_good={ a = [\"X9\"] }"),
        ];
    }
}
