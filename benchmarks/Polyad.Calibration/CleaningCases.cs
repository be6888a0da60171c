using Polyad.Analyses.Results;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Calibration;

/// <summary>Studies with every step of <c>[clean]</c>, which is fitted on all of a subject's data at once.</summary>
internal sealed class CleaningCases : ICalibrationCases
{
    private const string Clean = """
        [clean]
        bad_channels = "interpolate"
        ica = ["eye", "heart", "muscle"]
        frames = "auto"
        """;

    public IEnumerable<CalibrationCase> Cases() =>
        [
            new("cohort", FindingKind.Contrast, "cleaned real EEG of 8 people, made-up conditions", Conditions)
            {
                NeedsPublicData = true,
            },
            new("decode", FindingKind.Decoding, "cleaned real EEG with blinks, made-up labels", Labels)
            {
                NeedsPublicData = true,
            },
        ];

    private static string Conditions(SmallStudy study)
    {
        const int People = 8;
        const int Seconds = 18;
        foreach (var person in PublicEeg.Draw(People, study.Random))
        {
            var rest = PublicEeg.RestingStretch(person, 2 * Seconds, study.Random);
            var first = study.Random.Next(2);
            study.AddEdf(Invariant($"s{person}_a.edf"), rest.Stretch(first * Seconds, Seconds));
            study.AddEdf(Invariant($"s{person}_b.edf"), rest.Stretch((1 - first) * Seconds, Seconds));
        }

        return $$"""
            analysis = "cohort"
            [input]
            files = "{subject}_{condition}.edf"
            {{Clean}}
            [contrasts]
            nothing = { conditions = ["a", "b"], permutations = 199 }
            [transform]
            step = 1.0
            [model]
            rank = 3
            """;
    }

    private static string Labels(SmallStudy study)
    {
        const int Seconds = 60;
        const int TaskRun = 3;

        // The 10-20 system's sites, among eegmmidb's 64.
        int[] sites = [21, 23, 29, 31, 33, 35, 37, 40, 8, 10, 12, 41, 46, 48, 50, 52, 54, 60, 62];
        var whole = PublicEeg.Motor(study.Random.Next(PublicEeg.MotorSubjects), TaskRun);
        var eeg = whole.Select(sites, study.Random.Next(whole.Seconds - Seconds), Seconds);
        string[] labels = [.. Enumerable.Range(0, Seconds).Select(trial => trial % 2 == 0 ? "a" : "b")];
        study.Random.Shuffle<string>(labels);
        study.AddEdf(
            "one.edf",
            eeg with
            {
                Events = [.. labels.Select((label, second) => new RecordedEvent(second, 1, label))],
            }
        );
        return $"""
            analysis = "decode"
            [input]
            files = "one.edf"
            {Clean}
            max_lost = 1
            [epochs]
            events = ["a", "b"]
            window = [0, 1]
            standardize = true
            [transform]
            method = "stft"
            band = [4, 28]
            resolution = 4
            window = 1.0
            output = "log"
            [model]
            method = "pls"
            rank = 1
            priors = "equal"
            [validation]
            permutations = 19
            """;
    }
}
