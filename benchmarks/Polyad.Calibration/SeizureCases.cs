using Polyad.Analyses.Results;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;
using static System.FormattableString;

namespace Polyad.Calibration;

/// <summary>Stages of seizures, on ten channels.</summary>
internal sealed class SeizureCases : ICalibrationCases
{
    private const int Channels = 10;
    private const int Rate = 64;
    private const int Seconds = 40;
    private const int ShortSeconds = 12;
    private const int Seizures = 4;

    /// <summary>A planted rhythm's amplitude, as a multiple of the recording's root mean square.</summary>
    private const double PlantedSize = 2;

    private const double PlantedHertz = 12;
    private const double PlantedWander = 4;

    private const string Mhooi = "method = \"mhooi\", rank = 3, clusters = 4";
    private const string ManyClusters = "method = \"mhooi\", rank = 6, clusters = 15";
    private const string Hossvd = "rank = 3, sparsity = [0.5, 1], starts = 2, clusters = 4";

    /// <summary>One on the first three channels, and a later one on the next three.</summary>
    private static readonly Coupling[] Stages = [new([0, 1, 2], 12, 22), new([3, 4, 5], 22, 32)];

    /// <summary>Channels that are locked all the time, and have no stage.</summary>
    private static readonly int[] Steady = [7, 8, 9];

    public IEnumerable<CalibrationCase> Cases()
    {
        yield return Case("white noise, mhooi", study =>
            Write(study, Mhooi, Seizures, _ => NoiseEeg.White(Channels, Rate, Seconds, study.Random))
        );
        yield return Case("1/f noise with volume conduction and slow drift", study =>
            Write(study, Hossvd, Seizures, _ => Drifting(study.Random))
        );
        yield return Real("resting EEG, 4 made-up seizures", study =>
            Write(study, Hossvd, Seizures, Resting(study, Seconds))
        );
        yield return Real("resting EEG, 2 made-up seizures of 12 s", study =>
            Write(study, Mhooi, 2, Resting(study, ShortSeconds))
        );
        yield return Real("EEG with blinks, 2 made-up seizures, 15 clusters", study =>
            Write(study, ManyClusters, 2, Blinking(study))
        );
        yield return Real("steadily locked edges beside two stages planted in resting EEG", study =>
            Planted(study, Seizures)
        ) with
        {
            Counts = finding => !Names(finding, [.. Stages.SelectMany(stage => stage.Channels)]),
        };
        foreach (var seizures in new[] { Seizures, 2 })
        {
            yield return Real(Invariant($"a stage of 10 s planted in resting EEG, {seizures} seizures"), study =>
                Planted(study, seizures)
            ) with
            {
                IsPlanted = true,
                Counts = finding => Names(finding, Stages[0].Channels),
            };
        }
    }

    private static CalibrationCase Case(string data, Func<SmallStudy, string> make) =>
        new("seizures", FindingKind.Stage, data, make);

    private static CalibrationCase Real(string data, Func<SmallStudy, string> make) =>
        Case(data, make) with
        {
            NeedsPublicData = true,
        };

    private static string NameOf(int channel) => Invariant($"E{channel}");

    /// <summary>Whether a finding names one of these channels.</summary>
    private static bool Names(Finding finding, int[] channels) =>
        channels.Any(channel => finding.Text.Contains(NameOf(channel), StringComparison.Ordinal));

    private static Eeg Drifting(SeededRandom random) =>
        NoiseEeg.Drifting(NoiseEeg.Pink(Channels, Rate, Seconds, random), random);

    /// <summary>Each seizure is from another person, so that no two studies are much alike.</summary>
    private static Func<int, Eeg> Resting(SmallStudy study, int seconds)
    {
        var subjects = PublicEeg.Draw(Seizures, study.Random);
        var channels = DrawChannels(PublicEeg.Rest(0), study.Random);
        return seizure => PublicEeg.RestingStretch(subjects[seizure], seconds, study.Random).Pick(channels);
    }

    /// <summary>From one person's three runs of a movement task, whose artefacts were not removed.</summary>
    private static Func<int, Eeg> Blinking(SmallStudy study)
    {
        int[] runs = [3, 7, 11];
        var subject = study.Random.Next(PublicEeg.MotorSubjects);
        var channels = DrawChannels(PublicEeg.Motor(subject, runs[0]), study.Random);
        return seizure =>
        {
            var run = PublicEeg.Motor(subject, runs[seizure]);
            return run.Select(channels, study.Random.Next(run.Seconds - Seconds), Seconds);
        };
    }

    private static int[] DrawChannels(Eeg eeg, SeededRandom random) =>
        random.Permutation(eeg.Channels.Length)[..Channels];

    private static string Planted(SmallStudy study, int seizures)
    {
        var resting = Resting(study, Seconds);
        return Write(study, "method = \"mhooi\", rank = 4, clusters = 6", seizures, seizure =>
        {
            var eeg = resting(seizure);
            AddRhythm(eeg, new(Steady, 0, Seconds), study.Random);
            foreach (var stage in Stages)
            {
                var delay = study.Random.NextNormal();
                AddRhythm(eeg, stage with { From = stage.From + delay, To = stage.To + delay }, study.Random);
            }

            return eeg;
        });
    }

    private static void AddRhythm(Eeg eeg, Coupling coupling, SeededRandom random)
    {
        var signals = eeg.Microvolts;
        var size = PlantedSize * Math.Sqrt(signals.Values.Average(value => value * value));
        var phase = Math.Tau * random.NextDouble();
        for (var sample = (int)(coupling.From * eeg.Rate); sample < coupling.To * eeg.Rate; sample++)
        {
            phase += Math.Tau * PlantedHertz / eeg.Rate + PlantedWander * random.NextNormal() / Math.Sqrt(eeg.Rate);
            foreach (var channel in coupling.Channels)
            {
                signals[channel, sample] += size * Math.Cos(phase);
            }
        }
    }

    private static string Write(SmallStudy study, string model, int seizures, Func<int, Eeg> record)
    {
        for (var seizure = 0; seizure < seizures; seizure++)
        {
            var eeg = record(seizure) with { Channels = [.. Enumerable.Range(0, Channels).Select(NameOf)] };
            study.AddEdf(Invariant($"seizure{seizure}.edf"), eeg);
        }

        return $$"""
            analysis = "seizures"
            input = { files = "{seizure}.edf" }
            transform = { band = [4, 25], window = 2, step = 0.5 }
            model = { {{model}} }
            """;
    }
}
