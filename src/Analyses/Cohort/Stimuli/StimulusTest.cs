using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>The stimulus at one subject's frames.</summary>
/// <param name="Frames">The frames that the stimulus covers; the others are left out of the test.</param>
/// <param name="Values">Those frames x features.</param>
internal sealed record SubjectStimulus(int[] Frames, Matrix Values);

/// <summary>Everything that decides the tests against the stimulus.</summary>
/// <param name="MostFrames">Of any subject.</param>
internal sealed record StimulusTest(
    string[] Features,
    Stored<SubjectStimulus>[] Subjects,
    int MostFrames,
    double Alpha,
    int Surrogates,
    Correction Correction,
    long Seed
)
{
    private const long LagStream = -20;

    /// <summary>[subject][frame].</summary>
    public int[][] Runs { get; init; } = [];

    /// <summary>Every run of the fit meets the same lags, so runs differ by their fits alone.</summary>
    public StimulusOutcome Run(CohortModel model, IStore store)
    {
        var fewest = Subjects.Min(subject => store.Get(subject).Frames.Length);
        var common = ShiftedCorrelations.Lags(fewest, Surrogates, new SeededRandom(Seed, LagStream, -1));
        var group = new GroupShiftTest(model.Shared.OnEither() * Features.Length, common.Length);
        var tests = new SurrogateTest[Subjects.Length];
        var varies = new bool[Subjects.Length][];
        foreach (var (subject, own) in model.Subjects.Index())
        {
            var (frames, features) = store.Get(Subjects[subject]);
            var courses = Matrix.Create(frames.Length, own.Time.Columns, (row, column) =>
                own.Time[frames[row], column]
            );
            var shifted = new ShiftedCorrelations(courses, features, [.. frames.Select(frame => Runs[subject][frame])]);
            var atCommon = shifted.At(common);
            var atOwn =
                frames.Length == fewest
                    ? atCommon
                    : shifted.At(
                        ShiftedCorrelations.Lags(frames.Length, Surrogates, new SeededRandom(Seed, LagStream, subject))
                    );
            tests[subject] = ShiftTest.Of(Correlation.OfColumns(courses, features), atOwn, Alpha, FamilyOf);
            varies[subject] = [.. Features.Select((_, feature) => shifted.Varies(feature))];
            group.Add(atCommon);
        }

        return new StimulusOutcome(tests, group.Finish(), varies);
    }

    private int FamilyOf(int pair) =>
        Correction switch
        {
            Correction.Max => 0,
            Correction.Feature => pair % Features.Length,
            _ => pair,
        };
}

/// <param name="Varies">[subject][feature]: whether anything is left of the feature without its drift.</param>
internal sealed record StimulusOutcome(SurrogateTest[] Subjects, GroupResponse Group, bool[][] Varies);
