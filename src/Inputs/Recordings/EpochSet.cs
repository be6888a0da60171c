using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>One trial.</summary>
/// <param name="Offset">The first sample of its window, from the start of its segment.</param>
/// <param name="Onset">Its event's time on the run's clock.</param>
internal sealed record Epoch(int Run, int Segment, long Offset, double Onset, int Class);

/// <summary>How many frames or trials were left out, by cause.</summary>
/// <param name="OffEdge">Trials that run off the recording, or across a gap in it.</param>
/// <param name="Marked">Those that touch a span marked bad.</param>
/// <param name="Amplitude">Those above <c>preprocess.reject</c>.</param>
internal sealed record Rejections(int OffEdge = 0, int Marked = 0, int Amplitude = 0)
{
    /// <summary>Those that <c>[clean]</c> found too loud, or in a run that it left out.</summary>
    public int Loud { get; init; }

    public int Total() => OffEdge + Marked + Amplitude + Loud;

    /// <summary>The fraction that was left out for what its signals hold.</summary>
    public double Lost(int kept) => (double)(Amplitude + Loud) / (kept + Amplitude + Loud);

    /// <summary>What to do when nothing is left.</summary>
    public string Remedy(string otherwise) =>
        this switch
        {
            { Amplitude: > 0 } => "Raise preprocess.reject, or exclude the noisy channels.",
            { Loud: > 0 } => "Look at the recording, or do without clean.frames.",
            _ => otherwise,
        };

    /// <summary>A sentence for the report, if any were left out.</summary>
    public string[] Describe(string subject, int kept, string noun) =>
        Total() == 0
            ? []
            : [$"{subject}: left out {Words.Count(Total(), noun)} of {Words.Number(kept + Total())}: {Causes()}."];

    public string Causes()
    {
        (int Count, string Cause)[] parts =
        [
            (OffEdge, "running off the recording"),
            (Marked, "in spans marked bad"),
            (Loud, "in stretches that [clean] found bad"),
            (Amplitude, "above preprocess.reject"),
        ];
        return Words.List(
            parts.Where(part => part.Count > 0).Select(part => $"{Words.Number(part.Count)} {part.Cause}")
        );
    }
}

/// <summary>A subject's trials, by run and then by time.</summary>
/// <param name="From">The time of a window's first sample, relative to its event.</param>
/// <param name="Length">A window's samples.</param>
/// <param name="Before">Further samples before the window that the baseline needs, and that every trial has.</param>
internal sealed record EpochSet(
    string[] Classes,
    Epoch[] Trials,
    double From,
    int Length,
    int Before,
    int After,
    Rejections Rejected
)
{
    public string[] Warnings(string subject) => Rejected.Describe(subject, Trials.Length, "trial");

    public void CheckNoClassIsLost(string subject, IEnumerable<int> classes)
    {
        if (classes.Except(Trials.Select(trial => trial.Class)).ToArray() is [var lost, ..])
        {
            var which = Classes[lost].Length > 0 ? $" of \"{Classes[lost]}\"" : "";
            throw Refusal.Of(
                $"{subject} has no trial{which} left, after leaving out {Rejected.Causes()}",
                Rejected.Remedy("Check epochs.window, preprocess.crop and input.bad_spans.")
            );
        }
    }
}
