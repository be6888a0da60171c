using Polyad.Analyses.Results;

namespace Polyad.Calibration;

internal sealed class RhythmCases : ICalibrationCases
{
    private const int People = 3;
    private const int Channels = 8;
    private const int Rate = 100;
    private const int Seconds = 32;

    public IEnumerable<CalibrationCase> Cases() =>
        [
            Case("drifting 1/f noise with volume conduction", study =>
                Noise(study, () =>
                    NoiseEeg.Drifting(NoiseEeg.Pink(Channels, Rate, Seconds, study.Random), study.Random)
                ) + SmallCohort.Rhythms
            ),
            Case("white noise, by fdc-ntd", study =>
                Noise(study, () => NoiseEeg.White(Channels, Rate, Seconds, study.Random)) + SmallCohort.Paper
            ),
            Case("resting EEG from 28 to 45 Hz, where its spectrum only falls", study =>
                $"{Resting(study)}transform.band = [28, 45]\n{SmallCohort.Rhythms}"
            ) with
            {
                NeedsPublicData = true,
            },
            Case("alpha in 32 s of three people at rest", study => Resting(study) + SmallCohort.Rhythms) with
            {
                NeedsPublicData = true,
                IsPlanted = true,
                Counts = finding => finding.Text.Contains("alpha", StringComparison.Ordinal),
            },
        ];

    private static CalibrationCase Case(string data, Func<SmallStudy, string> make) =>
        new("cohort", FindingKind.Rhythm, data, make);

    private static string Noise(SmallStudy study, Func<Eeg> make) =>
        SmallCohort.Add(study, Enumerable.Range(0, People).Select(_ => make()));

    private static string Resting(SmallStudy study) =>
        SmallCohort.Add(study, SmallCohort.Resting(People, Seconds, study.Random));
}
