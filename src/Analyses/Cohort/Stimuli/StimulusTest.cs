using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics;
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
);
