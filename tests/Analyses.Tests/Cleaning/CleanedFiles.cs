using Polyad.Analyses.Tests.Inputs;
using Polyad.Formats.Sources;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests.Cleaning;

/// <summary>Files that have been through <c>[clean]</c>, with their signals as later tasks read them.</summary>
internal sealed record CleanedFiles(SubjectRecordings[] Used, Job Job)
{
    public CohortQuality Quality => Job.Noted<CohortQuality>()!;

    public static InputRequest Request(CleanSettings clean, string files = "{subject}.edf") =>
        new(new() { Files = [files] }, new()) { Clean = clean };

    public static async Task<CleanedFiles> OfAsync(string folder, InputRequest request)
    {
        var files = new DiskFiles(folder);
        var inputs = SubjectInputs.Find(request, files);
        var job = TestJobs.Create(files);
        return new(await Screening.RunAsync(inputs, job, _ => Task.FromResult(0.0)), job);
    }

    public Matrix Signals(int subject = 0, int run = 0)
    {
        using var recording = Used[subject].Source.Pin(Job.Files).Open(Job.Store, run);
        int[] channels = [.. Enumerable.Range(0, recording.Channels.Count)];
        return recording.ReadPadded(channels, recording.Segments[0], 0, (int)recording.Samples, Edge.Mirror);
    }
}

internal static class SimulatedFiles
{
    public static void Edf(this InputFolder folder, string path, SimulatedEeg eeg, params RecordedEvent[] events) =>
        folder.Edf(path, SimulatedEeg.Names, eeg.Values, SimulatedEeg.Rate, events);
}
