using Polyad.Formats.Sources;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Studies;

namespace Polyad.Analyses.Framework;

/// <summary>
/// In a recording, events can mark spans to leave out. A finished tensor has a use for them only as a stimulus.
/// </summary>
internal static class UnusedEvents
{
    public static void Refuse(TensorRequest request, IFileSource files)
    {
        if (
            request.Input.Events is not null
            && SubjectInputs.Find(request, files, anyAxes: request.Axes is null).AreFinishedTensors
        )
        {
            Refusal.IfSet(
                "input",
                request.Input,
                "applies to a finished tensor only with a cohort's stimulus.events",
                "events"
            );
        }
    }
}
