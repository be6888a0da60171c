using Polyad.Analyses.Results;
using Polyad.Signals.Simulators;

namespace Polyad.Calibration;

/// <summary>Everyone meets the same two features: a sparse one, and a smooth and skewed one.</summary>
internal sealed class StimulusCases : ICalibrationCases
{
    private const int People = 3;
    private const int Seconds = 60;
    private const int PlantedHertz = 16;
    private const double PlantedMicrovolts = 6;
    private const int PlantedChannels = 3;

    public IEnumerable<CalibrationCase> Cases() =>
        [
            OfResting("resting EEG, made-up sparse and skewed features", SmallCohort.Rhythms),
            OfResting("the same, by fdc-ntd", SmallCohort.Paper),
            new("cohort", FindingKind.Stimulus, "1/f noise with one drift in everyone", study =>
                Study(study, Drifting(study), Features(study), SmallCohort.Rhythms)
            ),
            new("cohort", FindingKind.Stimulus, "6 µV at 16 Hz that follows a feature, in resting EEG", Planted)
            {
                NeedsPublicData = true,
                IsPlanted = true,
            },
        ];

    private static CalibrationCase OfResting(string data, string model) =>
        new("cohort", FindingKind.Stimulus, data, study =>
            Study(study, SmallCohort.Resting(People, Seconds, study.Random), Features(study), model)
        )
        {
            NeedsPublicData = true,
        };

    private static Eeg[] Drifting(SmallStudy study)
    {
        const long DriftStream = 9002;
        return
        [
            .. Enumerable
                .Range(0, People)
                .Select(_ =>
                    NoiseEeg.Drifting(NoiseEeg.Pink(8, rate: 100, Seconds, study.Random), new(study.Seed, DriftStream))
                ),
        ];
    }

    /// <summary>[feature][second].</summary>
    private static double[][] Features(SmallStudy study) =>
        [
            [.. Enumerable.Range(0, Seconds).Select(_ => study.Random.Next(10) == 0 ? 1.0 : 0)],
            [.. Autoregression.Series(Seconds, 0.7, study.Random).Select(Math.Exp)],
        ];

    private static string Planted(SmallStudy study)
    {
        var people = SmallCohort.Resting(People, Seconds, study.Random);
        var features = Features(study);
        foreach (var eeg in people)
        {
            for (var sample = 0; sample < eeg.Microvolts.Columns; sample++)
            {
                var wave = double.SinPi(2.0 * PlantedHertz * sample / eeg.Rate);
                for (var channel = 0; channel < PlantedChannels; channel++)
                {
                    eeg.Microvolts[channel, sample] +=
                        PlantedMicrovolts * Math.Sqrt(features[1][sample / eeg.Rate]) * wave;
                }
            }
        }

        return Study(study, people, features, SmallCohort.Rhythms);
    }

    private static string Study(SmallStudy study, Eeg[] people, double[][] features, string model)
    {
        study.AddTable(
            "features.csv",
            ["time", "sparse", "skewed"],
            Enumerable
                .Range(0, Seconds)
                .Select(object?[] (second) => [second + 0.5, features[0][second], features[1][second]])
        );
        return $"{SmallCohort.Add(study, people)}stimulus = {{ file = 'features.csv', surrogates = 199 }}\n{model}";
    }
}
