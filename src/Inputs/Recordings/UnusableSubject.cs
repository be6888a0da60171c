using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;

namespace Polyad.Inputs.Recordings;

/// <summary>A subject who is left out of a study with <c>[clean]</c>, so that the others can go on.</summary>
/// <param name="Reason">One or more whole sentences.</param>
internal sealed record UnusableSubject(string Name, string Reason)
{
    private const double FewestSeconds = 2;

    /// <summary>The subjects with a file that cannot be opened, or is empty.</summary>
    public static UnusableSubject[] Among(FoundSubject[] subjects, InputRequest request, IFileSource files)
    {
        UnusableSubject[] unusable =
        [
            .. from subject in subjects
            let reason = ProblemOf(subject, request, files)
            where reason is not null
            select new UnusableSubject(subject.Name, reason),
        ];

        // What fails for everyone is a fault of the study, whose own message says most.
        return unusable.Length < subjects.Length ? unusable : throw new InputException(unusable[0].Reason);
    }

    public string Warning() => $"{Name} is left out. {Reason}";

    private static string? ProblemOf(FoundSubject subject, InputRequest request, IFileSource files)
    {
        var seconds = 0.0;
        foreach (var run in subject.Runs)
        {
            if (run.Problem is not null)
            {
                return run.Problem;
            }

            try
            {
                using var recording = RunSource.Of(run, request).Open(files);
                if (recording.Samples == 0)
                {
                    return $"{run.Path} is empty.";
                }

                seconds += recording.Samples / recording.Rate;
            }
            catch (InputException error)
            {
                return error.Message;
            }
        }

        var paths = Words.List(subject.Runs.Select(run => run.Path));
        return seconds < FewestSeconds ? $"There is next to nothing in {paths}: {Words.Number(seconds)} s." : null;
    }
}
