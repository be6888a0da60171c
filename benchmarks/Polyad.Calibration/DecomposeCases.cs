using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;

namespace Polyad.Calibration;

internal sealed class DecomposeCases : ICalibrationCases
{
    private const double Memory = 0.9;
    private const string Auto = "max_rank = 4";

    private static readonly int[] Cube = [8, 10, 40];

    public IEnumerable<CalibrationCase> Cases() =>
        [
            Case("white noise, at a given rank of 3", study =>
                Study(study, Cube, Noise(Cube, [0, 0, 0], study.Random), "rank = 3\nvalidate = true")
            ),
            Case("noise with a lag-1 correlation of 0.9 along one axis", study =>
                Study(study, Cube, Noise(Cube, [0, 0, Memory], study.Random), Auto)
            ),
            Case("the same noise in a matrix", study =>
                Study(study, [30, 100], Noise([30, 100], [0, Memory], study.Random), Auto)
            ),
            Case("noise with a correlation of 0.6 along every axis, by Tucker", study =>
                Study(
                    study,
                    [16, 16, 24],
                    Noise([16, 16, 24], [0.6, 0.6, 0.6], study.Random),
                    $"{Auto}\nmethod = 'tucker'"
                )
            ),
            Case("real EEG as trial x channel x time, cut at made-up events", MadeUpTrials) with
            {
                NeedsPublicData = true,
            },
            Case("a third component, where two are planted in correlated noise", study => Planted(study, 2)) with
            {
                Counts = IsThird,
            },
            Case("the last of three components, each as strong as the correlated noise", study =>
                Planted(study, 3)
            ) with
            {
                Counts = IsThird,
                IsPlanted = true,
            },
        ];

    private static CalibrationCase Case(string data, Func<SmallStudy, string> make) =>
        new("decompose", FindingKind.Component, data, make);

    private static bool IsThird(Finding finding) => finding.Text.StartsWith("Component 2 ", StringComparison.Ordinal);

    private static string Study(SmallStudy study, int[] shape, double[] values, string model, string input = "")
    {
        study.AddArray("x.npy", shape, values);
        return $"""
            analysis = "decompose"

            [input]
            files = "x.npy"
            {input}

            [model]
            max_iterations = 60
            {model}
            """;
    }

    private static string Planted(SmallStudy study, int rank)
    {
        var values = Noise(Cube, [0, 0, Memory], study.Random);
        for (var component = 0; component < rank; component++)
        {
            var term = Cube.Select(Column)
                .Aggregate((outer, inner) => [.. outer.SelectMany(a => inner.Select(b => a * b))]);
            values = [.. values.Zip(term, (value, planted) => value + planted)];
        }

        return Study(study, Cube, values, Auto);

        double[] Column(int length)
        {
            var column = Autoregression.Series(length, 0, study.Random);
            var size = Math.Sqrt(column.Average(value => value * value));
            return [.. column.Select(value => value / size)];
        }
    }

    /// <summary>Nothing is locked to the events, so the trials have nothing in common.</summary>
    private static string MadeUpTrials(SmallStudy study)
    {
        const int Trials = 10;
        const int Samples = 30;
        const int Decimation = 4;
        var subject = PublicEeg.Draw(1, study.Random)[0];
        var eeg = PublicEeg.RestingStretch(subject, 2 * Trials, study.Random);
        var values =
            from trial in Enumerable.Range(0, Trials)
            from channel in Enumerable.Range(0, eeg.Channels.Length)
            from sample in Enumerable.Range(0, Samples)
            select eeg.Microvolts[channel, 2 * trial * eeg.Rate + Decimation * sample];
        return Study(
            study,
            [Trials, eeg.Channels.Length, Samples],
            [.. values],
            Auto,
            "axes = ['trial', 'channel', 'time']"
        );
    }

    /// <summary>Of variance 1, with the given lag-1 correlation along each axis.</summary>
    private static double[] Noise(int[] shape, double[] memories, SeededRandom random)
    {
        var values = Autoregression.Series((int)shape.EntryCount(), 0, random);
        var stride = values.Length;
        foreach (var (length, memory) in shape.Zip(memories))
        {
            stride /= length;
            foreach (var entry in Enumerable.Range(0, values.Length).Where(entry => entry / stride % length > 0))
            {
                values[entry] = memory * values[entry - stride] + Math.Sqrt(1 - memory * memory) * values[entry];
            }
        }

        return values;
    }
}
