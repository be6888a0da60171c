using Polyad.Formats.Sources;
using Polyad.Inputs.Design;
using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>What a study's files hold: recordings, or finished tensors, which the input plan reads.</summary>
/// <param name="Recordings">One for each subject; none if the files are finished tensors.</param>
/// <param name="Warnings">
/// About files and channels. Those about trials come from <see cref="EpochSet.Warnings"/>.
/// </param>
internal sealed record SubjectInputs(
    FoundSubject[] Subjects,
    SubjectRecordings[] Recordings,
    StudyDesign Design,
    string[] Warnings
)
{
    public required InputRequest Request { get; init; }

    /// <summary>Of all subjects in their order, the unusable ones too.</summary>
    public required string[] Names { get; init; }

    /// <summary>
    /// Those that <c>[clean]</c> leaves out for their files alone. They are in none of the other lists.
    /// </summary>
    public UnusableSubject[] Unusable { get; init; } = [];

    public bool AreFinishedTensors => Recordings.Length == 0;

    /// <summary>Finds the files, and checks them against the settings from their headers.</summary>
    /// <param name="anyAxes">Whether every array is a finished tensor, taken whole with axes of any names.</param>
    public static SubjectInputs Find(InputRequest request, IFileSource files, bool anyAxes = false)
    {
        List<string> warnings = [];
        var subjects = InputFiles.Find(request, anyAxes, files, warnings);
        string[] names = [.. subjects.Select(subject => subject.Name)];
        UnusableSubject[] unusable = [];
        if (request.Clean is not null)
        {
            if (subjects.SelectMany(subject => subject.Runs).FirstOrDefault(IsFinished) is { } finished)
            {
                throw Refusal.Of(
                    $"[clean] does not apply to {finished.Path}, which is a finished tensor",
                    "Remove it."
                );
            }

            unusable = UnusableSubject.Among(subjects, request, files);
            subjects = [.. subjects.ExceptBy(unusable.Select(subject => subject.Name), subject => subject.Name)];
            warnings.AddRange(unusable.Select(subject => subject.Warning()));
        }

        var design = new StudyDesign(subjects, request, files, warnings);
        var runs = subjects.SelectMany(subject => subject.Runs).ToLookup(IsFinished);
        if (runs.Count > 1)
        {
            throw Refusal.Of(
                $"input.files mixes recordings, such as {runs[false].First().Path}, with finished tensors, such as {runs[true].First().Path}",
                "Use one kind."
            );
        }

        if (runs.Contains(true))
        {
            var reason = $"does not apply to {runs[true].First().Path}, which is a finished tensor";
            Refusal.IfSet("preprocess", request.Preprocess, reason);
            Refusal.IfSet("input", request.Input, reason, "bad_spans", "kinds", "trigger_mask");
            MeaningSettings.CheckLabelColumn(request.Input);
            return new SubjectInputs(subjects, [], design, [.. warnings]) { Request = request, Names = names };
        }

        var recordings = new RecordingPlanner(request, warnings).Plan(subjects, files);
        recordings = [.. recordings.Zip(design.Subjects, (subject, facts) => subject with { Facts = facts })];
        return new SubjectInputs(subjects, recordings, design, [.. warnings.Distinct()])
        {
            Request = request,
            Names = names,
            Unusable = unusable,
        };

        bool IsFinished(FoundRun run) => run.Array is { } array && (anyAxes || array.IsFinished());
    }
}
