using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Signals.Simulators;
using static System.FormattableString;

namespace Polyad.Calibration;

/// <summary>Boundaries between states, in trials of 2 s on six channels.</summary>
internal sealed class StateCases : ICalibrationCases
{
    private const int Channels = 6;
    private const int Trials = 20;
    private const int TrialSeconds = 2;
    private const int NoiseRate = 32;
    private const int Few = 5;
    private const int Many = 12;

    /// <summary>A planted rhythm's amplitude, as a multiple of the recording's root mean square.</summary>
    private const double PlantedSize = 1;

    private const double PlantedHertz = 6;

    /// <summary>Of networks that are given finished.</summary>
    private const int Times = 48;
    private const double DriftMemory = 0.98;

    private const string Model = "model = { states = 4, channel_rank = 4, resamples = 0 }";

    public IEnumerable<CalibrationCase> Cases()
    {
        yield return Real("resting EEG cut into made-up trials, 12 subjects", study =>
            Cut(study, "hilbert", Resting(study, Many))
        );
        yield return Real("the same with 5 subjects and wavelets", study => Cut(study, "morlet", Resting(study, Few)));
        yield return Real("the same with 2 subjects", study => Cut(study, "morlet", Resting(study, 2)));
        yield return Case("1/f noise with volume conduction, cut into trials, rid-rihaczek", study =>
            Cut(study, "rid-rihaczek", Pink(study))
        );
        yield return Case("networks that drift slowly, each subject's in its own way", Drifting);
        yield return Real("a rhythm planted from the middle of trials of resting EEG, 12 subjects", Planted) with
        {
            IsPlanted = true,
        };
    }

    private static CalibrationCase Case(string data, Func<SmallStudy, string> make) =>
        new("states", FindingKind.Boundary, data, make);

    private static CalibrationCase Real(string data, Func<SmallStudy, string> make) =>
        Case(data, make) with
        {
            NeedsPublicData = true,
        };

    private static Eeg[] Resting(SmallStudy study, int subjects)
    {
        var channels = study.Random.Permutation(PublicEeg.Rest(0).Channels.Length);
        return [.. PublicEeg.Draw(subjects, study.Random).Select(Stretch)];

        Eeg Stretch(int subject) =>
            PublicEeg.RestingStretch(subject, Trials * TrialSeconds, study.Random).Pick(channels[..Channels]);
    }

    private static Eeg[] Pink(SmallStudy study) =>
        [
            .. Enumerable
                .Range(0, Few)
                .Select(_ => NoiseEeg.Pink(Channels, NoiseRate, Trials * TrialSeconds, study.Random)),
        ];

    /// <summary>In the second half of each trial, half of the channels share a rhythm.</summary>
    private static string Planted(SmallStudy study)
    {
        var subjects = Resting(study, Many);
        foreach (var eeg in subjects)
        {
            var size = PlantedSize * Math.Sqrt(eeg.Microvolts.Values.Average(value => value * value));
            for (var second = 1; second < eeg.Seconds; second += TrialSeconds)
            {
                var phase = Math.Tau * study.Random.NextDouble();
                for (var sample = second * eeg.Rate; sample < (second + 1) * eeg.Rate; sample++)
                {
                    for (var channel = 0; channel < Channels / 2; channel++)
                    {
                        eeg.Microvolts[channel, sample] +=
                            size * Math.Cos(phase + Math.Tau * PlantedHertz * sample / eeg.Rate);
                    }
                }
            }
        }

        return Cut(study, "hilbert", subjects);
    }

    private static string Cut(SmallStudy study, string method, Eeg[] subjects)
    {
        var rate = subjects[0].Rate;
        foreach (var (subject, eeg) in subjects.Index())
        {
            study.AddArray(
                Invariant($"subject{subject}.npy"),
                [Channels, Trials, TrialSeconds * rate],
                eeg.Microvolts.Values
            );
        }

        return Invariant(
            $$"""
            analysis = "states"
            input = { files = "{subject}.npy", axes = ["channel", "trial", "time"], rate = {{rate}}, start = -1 }
            transform = { method = "{{method}}", band = [4, 8], step = 0.03 }
            {{Model}}
            """
        );
    }

    /// <summary>
    /// Each channel's locking with all others wanders, and forgets over about the length of the trial.
    /// </summary>
    private static string Drifting(SmallStudy study)
    {
        var pairs = Edges.Pairs(Channels);
        for (var subject = 0; subject < Few; subject++)
        {
            double[][] drifts =
            [
                .. Enumerable.Range(0, Channels).Select(_ => Autoregression.Series(Times, DriftMemory, study.Random)),
            ];
            var networks = Matrix.Create(pairs.Length, Times, (edge, time) =>
                0.5
                + 0.05 * (drifts[pairs[edge].A][time] + drifts[pairs[edge].B][time])
                + 0.01 * study.Random.NextNormal()
            );
            study.AddArray(Invariant($"subject{subject}.npy"), [pairs.Length, Times], networks.Values);
        }

        return $$"""
            analysis = "states"
            input = { files = "{subject}.npy", axes = ["edge", "time"] }
            {{Model}}
            """;
    }
}
