using Polyad.Analyses.Results;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Calibration;

/// <summary>Trials of a second at four channels, decoded by PLS or shrinkage LDA.</summary>
internal sealed class DecodeCases : ICalibrationCases
{
    private const int Rate = 64;
    private const int Seconds = 60;
    private const int SecondsOfPerson = 40;
    private const string Pls = "method = 'pls'\nrank = 1\npriors = 'equal'";
    private const string Lda = "method = 'lda'";
    private const string Permuted = "permutations = 19";
    private const string Blocks = $"folds = 'blocks'\n{Permuted}";
    private const string People = $"folds = 'subjects'\n{Permuted}";

    /// <summary>F3, F4, O1 and O2.</summary>
    private static readonly int[] Sites = [2, 3, 14, 15];

    public IEnumerable<CalibrationCase> Cases() =>
        [
            Real("real EEG, made-up labels, no permutations", study =>
                Within(study, Rest(study), Random(study, 0.5), "")
            ),
            Real("real EEG, rare made-up labels, two folds", study =>
                Within(study, Rest(study), Random(study, 0.2), "folds = 2")
            ),
            Real("real EEG of three people, made-up labels, permutations", ThreePeople),
            Real("real EEG, made-up blocks of 5 s, folds of blocks", study =>
                Within(study, Rest(study), InBlocks(5), Blocks)
            ),
            Real("real EEG, only eight made-up blocks, folds of blocks", study =>
                Within(study, Rest(study), InBlocks(8), Blocks)
            ),
            Real("real EEG, made-up groups of people", MadeUpGroups),
            Real("real EEG, made-up conditions across people", study => Conditions(study, arithmetic: false)),
            Made("1/f noise, overlapping trials, permutations", study =>
                Within(study, Noise(study, 20), Random(study, 0.5), Permuted, 0.25)
            ),
            Made("1/f noise, overlapping blocks, folds of blocks", study =>
                Within(study, Noise(study, 20), InBlocks(5), Blocks, 0.25)
            ),
            Made("slow drift, blocks of 6 s, folds of blocks", study =>
                Within(study, Drift(study), InBlocks(6), Blocks)
            ),
            Made("slow drift, classes that tend to repeat, permutations", study =>
                Within(study, Drift(study), Sticky(study), Permuted)
            ),
            Made("slow drift, classes that tend to repeat, no permutations", study =>
                Within(study, Drift(study), Sticky(study), "")
            ),
            Planted(
                Real("a 20 Hz rhythm of 4 µV in real EEG, no permutations", study =>
                    Rhythm(study, Random(study, 0.5), "")
                )
            ),
            Planted(
                Real("a 20 Hz rhythm of 4 µV in real EEG, permutations", study =>
                    Rhythm(study, Random(study, 0.5), Permuted)
                )
            ),
            Planted(
                Real("a 20 Hz rhythm of 4 µV in real EEG, folds of blocks", study => Rhythm(study, InBlocks(5), Blocks))
            ),
            Planted(
                Real("arithmetic against rest in 12 people, 40 s of each", study => Conditions(study, arithmetic: true))
            ),
        ];

    private static CalibrationCase Made(string data, Func<SmallStudy, string> make) =>
        new("decode", FindingKind.Decoding, data, make);

    private static CalibrationCase Real(string data, Func<SmallStudy, string> make) =>
        Made(data, make) with
        {
            NeedsPublicData = true,
        };

    private static CalibrationCase Planted(CalibrationCase row) => row with { IsPlanted = true };

    private static Eeg Rest(SmallStudy study) =>
        PublicEeg.RestingStretch(study.Random.Next(PublicEeg.RestingSubjects), Seconds, study.Random).Pick(Sites);

    private static Eeg Noise(SmallStudy study, int seconds) => NoiseEeg.Pink(Sites.Length, Rate, seconds, study.Random);

    private static Eeg Drift(SmallStudy study) => NoiseEeg.Drifting(Noise(study, Seconds), study.Random);

    private static bool[] Random(SmallStudy study, double share)
    {
        bool[] labels = [.. Enumerable.Range(0, Seconds).Select(trial => trial < share * Seconds)];
        study.Random.Shuffle<bool>(labels);
        return labels;
    }

    private static bool[] InBlocks(int length) =>
        [.. Enumerable.Range(0, Seconds).Select(trial => trial / length % 2 == 0)];

    /// <summary>Blocks so short that the check for confounds often misses them.</summary>
    private static bool[] Sticky(SmallStudy study)
    {
        const double Change = 0.35;
        var label = false;
        return [.. Enumerable.Range(0, Seconds).Select(_ => label ^= study.Random.NextDouble() < Change)];
    }

    private static string Rhythm(SmallStudy study, bool[] labels, string validation)
    {
        const double Microvolts = 4;
        const double Hertz = 20;
        var eeg = Rest(study);
        for (var sample = 0; sample < eeg.Microvolts.Columns; sample++)
        {
            var amplitude = labels[sample / eeg.Rate] ? Microvolts : 0;
            eeg.Microvolts[0, sample] += amplitude * Math.Sin(Math.Tau * Hertz * sample / eeg.Rate);
        }

        return Within(study, eeg, labels, validation);
    }

    private static string ThreePeople(SmallStudy study)
    {
        AddTrials(study, "b", Rest(study), Random(study, 0.5), 1);
        AddTrials(study, "c", Rest(study), Random(study, 0.5), 1);
        return Within(study, Rest(study), Random(study, 0.5), $"folds = 2\n{Permuted}");
    }

    private static string Within(SmallStudy study, Eeg eeg, bool[] labels, string validation, double spacing = 1)
    {
        AddTrials(study, "a", eeg, labels, spacing);
        return Text("{subject}.edf", "events = ['yes', 'no']\nwindow = [0, 1]", Pls, validation);
    }

    private static void AddTrials(SmallStudy study, string name, Eeg eeg, bool[] labels, double spacing)
    {
        RecordedEvent[] events =
        [
            .. labels.Select((label, trial) => new RecordedEvent(trial * spacing, 0, label ? "yes" : "no")),
        ];
        study.AddEdf($"{name}.edf", eeg with { Events = events });
    }

    private static string MadeUpGroups(SmallStudy study)
    {
        foreach (var (place, person) in PublicEeg.Draw(12, study.Random).Index())
        {
            study.AddEdf(Invariant($"g{place % 2}_{person}.edf"), Stretch(PublicEeg.Rest(person), study.Random));
        }

        return Text("{group}_{subject}.edf", "every = 4\ntarget = 'group'", Lda, People);
    }

    private static string Conditions(SmallStudy study, bool arithmetic)
    {
        foreach (var person in PublicEeg.Draw(12, study.Random))
        {
            var second = arithmetic ? PublicEeg.Arithmetic(person) : PublicEeg.Rest(person);
            study.AddEdf(Invariant($"{person}_a.edf"), Stretch(PublicEeg.Rest(person), study.Random));
            study.AddEdf(Invariant($"{person}_b.edf"), Stretch(second, study.Random));
        }

        return Text("{subject}_{condition}.edf", "every = 4\ntarget = 'condition'", Pls, People);
    }

    private static Eeg Stretch(Eeg eeg, SeededRandom random) =>
        eeg.Select(Sites, random.Next(Math.Min(eeg.Seconds, Seconds) - SecondsOfPerson), SecondsOfPerson);

    private static string Text(string files, string epochs, string model, string validation) =>
        $"""
            analysis = 'decode'
            input.files = '{files}'
            [epochs]
            {epochs}
            standardize = true
            [transform]
            method = 'stft'
            band = [4, 28]
            resolution = 2
            window = 0.5
            step = 0.25
            output = 'log'
            [model]
            {model}
            [validation]
            {validation}
            """;
}
