using Polyad.Numerics.Statistics;

namespace Polyad.Calibration;

/// <summary>What the cohort's cases have in common.</summary>
internal static class SmallCohort
{
    /// <summary>Rough fits, as the tests' levels do not rest on the fit.</summary>
    public const string Rhythms = $"model = {{ method = 'rhythms', rank = 3, starts = 1, {Rough} }}";

    public const string Paper = $$"""
        model = { method = 'fdc-ntd', rank = 4, shared = 3, {{Rough}} }
        transform = { window = 1, step = 0.5, resolution = 1, band = [2, 20] }
        """;

    private const string Rough = "tolerance = 1e-3, max_iterations = 20";

    /// <summary>In eegmat: Fp1, F4, T3, C4, P3, O1, O2 and Fz.</summary>
    private static readonly int[] Channels = [0, 3, 6, 9, 12, 14, 15, 16];

    public static string Name(int subject) => FormattableString.Invariant($"s{subject:00}");

    /// <summary>Stretches of different people at rest.</summary>
    public static Eeg[] Resting(int people, int seconds, SeededRandom random) =>
        [.. PublicEeg.Draw(people, random).Select(subject => Part(PublicEeg.Rest(subject), seconds, random))];

    public static Eeg Part(Eeg eeg, int seconds, SeededRandom random) =>
        eeg.Select(Channels, random.Next(eeg.Seconds - seconds + 1), seconds);

    /// <summary>Adds one file for each subject, and returns the start of the study.</summary>
    public static string Add(SmallStudy study, IEnumerable<Eeg> subjects)
    {
        foreach (var (subject, eeg) in subjects.Index())
        {
            study.AddEdf($"{Name(subject)}.edf", eeg);
        }

        return "analysis = 'cohort'\ninput.files = '{subject}.edf'\n";
    }
}
