using Polyad.Analyses.Results;
using Polyad.Numerics.Statistics;

namespace Polyad.Calibration;

internal sealed class NetworksCases : ICalibrationCases
{
    private const int Channels = 12;
    private const int Rate = 128;
    private const int Seconds = 20;

    private const int PlantedHertz = 20;
    private const double PlantedMicrovolts = 20;
    private const int PlantedChannels = 4;
    private const int BlockSeconds = 2;

    private const string Wavelets = "method = 'morlet'\nresolution = 2\nstep = 0.1";
    private const string Usual = $"{Wavelets}\nband = [4, 44]\nflatten = 'auto'";

    public IEnumerable<CalibrationCase> Cases() =>
        [
            Network("1/f noise with volume conduction, two sessions", study =>
                Study(study, Usual, Pink(study), Pink(study))
            ),
            Network("the same noise, drifting, with flatten = 1 up to 60 Hz", study =>
                Study(study, $"{Wavelets}\nband = [4, 60]\nflatten = 1", NoiseEeg.Drifting(Pink(study), study.Random))
            ),
            Network("5 s of white noise", study =>
                Study(study, Usual, NoiseEeg.White(Channels, Rate, 5, study.Random))
            ),
            Network("resting EEG from 30 to 60 Hz, with flatten = 1", study =>
                Study(study, $"{Wavelets}\nband = [30, 60]\nflatten = 1", People(study, 1))
            ) with
            {
                NeedsPublicData = true,
            },
            Network("20 µV at 20 Hz, planted in 20 s of resting EEG", study =>
                Study(study, Usual, Planted(study, 1))
            ) with
            {
                NeedsPublicData = true,
                IsPlanted = true,
                Counts = IsAtPlantedFrequency,
            },
            Match("resting EEG of three people, channels scrambled", study =>
                Study(study, Usual, [.. People(study, 3).Select(eeg => Scrambled(eeg, study.Random))])
            ),
            Match("one planted network in each of two people, channels scrambled", study =>
                Study(study, Usual, [.. Planted(study, 2).Select(eeg => Scrambled(eeg, study.Random))])
            ),
            Match("one network planted at the same channels of two people", study =>
                Study(study, $"{Wavelets}\nband = [14, 44]\nflatten = 'auto'", Planted(study, 2))
            ) with
            {
                IsPlanted = true,
            },
        ];

    /// <summary>Adds a rhythm to some channels, switched on and off together in half of the blocks of time.</summary>
    public static Eeg Plant(Eeg eeg, int[] channels, SeededRandom random)
    {
        bool[] isOn = [.. Enumerable.Range(0, eeg.Seconds / BlockSeconds + 1).Select(block => block % 2 == 0)];
        random.Shuffle<bool>(isOn);
        var values = eeg.Microvolts.Copy();
        foreach (
            var sample in Enumerable.Range(0, values.Columns).Where(sample => isOn[sample / (BlockSeconds * eeg.Rate)])
        )
        {
            foreach (var channel in channels)
            {
                values[channel, sample] += PlantedMicrovolts * double.SinPi(2.0 * PlantedHertz * sample / eeg.Rate);
            }
        }

        return eeg with
        {
            Microvolts = values,
        };
    }

    private static CalibrationCase Network(string data, Func<SmallStudy, string> make) =>
        new("networks", FindingKind.Network, data, make);

    private static CalibrationCase Match(string data, Func<SmallStudy, string> make) =>
        new("networks", FindingKind.Match, data, make) { NeedsPublicData = true };

    /// <summary>Flattening tilts a peak upwards, at times into the next frequency.</summary>
    private static bool IsAtPlantedFrequency(Finding finding) =>
        finding.Text.Contains(": 20 Hz", StringComparison.Ordinal)
        || finding.Text.Contains(": 22 Hz", StringComparison.Ordinal);

    private static Eeg Pink(SmallStudy study) => NoiseEeg.Pink(Channels, Rate, Seconds, study.Random);

    private static Eeg[] People(SmallStudy study, int count) =>
        [
            .. PublicEeg
                .Draw(count, study.Random)
                .Select(subject => PublicEeg.RestingStretch(subject, Seconds, study.Random)),
        ];

    private static Eeg[] Planted(SmallStudy study, int count)
    {
        var people = People(study, count);
        var channels = Order(people[0], study.Random)[..PlantedChannels];
        return [.. people.Select(eeg => Plant(eeg, channels, study.Random))];
    }

    /// <summary>The same names over other signals.</summary>
    private static Eeg Scrambled(Eeg eeg, SeededRandom random) =>
        eeg.Pick(Order(eeg, random)) with
        {
            Channels = eeg.Channels,
        };

    private static int[] Order(Eeg eeg, SeededRandom random) => random.Permutation(eeg.Channels.Length);

    private static string Study(SmallStudy study, string transform, params Eeg[] sessions)
    {
        foreach (var (index, eeg) in sessions.Index())
        {
            study.AddEdf(FormattableString.Invariant($"s{index}.edf"), eeg);
        }

        return $$"""
            analysis = "networks"
            input.files = "{session}.edf"
            model = { rank = 4, tolerance = 1e-3, max_iterations = 25 }

            [transform]
            {{transform}}
            """;
    }
}
