using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Connectivity;

/// <summary>
/// The way to a study's networks: the outline is checked against the files' headers, and preparing does the work.
/// </summary>
internal sealed record NetworkPlan(NetworkSet Outline, Func<Job, Task<NetworkSet>> PrepareAsync)
{
    /// <param name="outline">Gives the networks of these subjects, and a task for each.</param>
    public static NetworkPlan OfRecordings(
        SubjectInputs found,
        EpochSettings epochs,
        Func<SubjectRecordings[], (NetworkSet Outline, LockingTask[] Tasks)> outline
    )
    {
        var subjects = found.Recordings;
        var first = found.Recordings[0];
        Refusal.IfSet("epochs", epochs, "does not apply to phase locking", "baseline", "standardize");
        CleaningRequest.Check(found);
        CheckChannels(first.Channels.Length, first.Runs[0].Path);
        if (subjects.FirstOrDefault(subject => Math.Abs(subject.Rate - first.Rate) > 1e-9 * first.Rate) is { } other)
        {
            throw Refusal.Of(
                $"{first.Name} is sampled at {first.Rate} Hz, and {other.Name} at {other.Rate} Hz",
                "Set preprocess.resample to bring them to one rate."
            );
        }

        // Counts of trials are not final until their amplitudes have been checked.
        var (planned, plannedTasks) = outline(subjects);
        string[] warnings =
        [
            .. found.Warnings,
            .. first is { Threshold: null, IsCleaned: false } ? planned.Warnings : [],
        ];
        return new NetworkPlan(
            planned with
            {
                Warnings = warnings,
                TaskBytes = plannedTasks.Max(task => task.MemoryBytes()),
            },
            async job =>
            {
                var kept = await Screening.RunAsync(found, job, subject => LostAsync(subject, job));
                CheckChannels(kept[0].Channels.Length, first.Runs[0].Path);
                Task<SubjectRecordings>[] checks = [.. kept.Select(subject => subject.RejectTrialsAsync(job))];
                await Task.WhenAny(Task.WhenAll(checks));
                var (networks, tasks) = outline([.. checks.Select(check => check.GetAwaiter().GetResult())]);
                var blocks = await new JobSignals(job).RunAsync<LockingBlock>(tasks);
                var flatWarnings = networks
                    .Names.Zip(blocks)
                    .Where(pair => pair.Second.Flat.Length > 0)
                    .Select(pair =>
                        FlatWarning(pair.First, pair.Second.Flat.Select(flat => networks.Channels[flat].Name))
                    );
                return networks with
                {
                    Blocks = [.. blocks.Select(block => block.Tensor)],
                    Warnings = [.. networks.Warnings, .. flatWarnings],
                };
            }
        );
    }

    public static void CheckChannels(int channels, string path)
    {
        if (channels < 3)
        {
            throw Refusal.Of(
                $"{path} gives {Words.Count(channels, "channel")}, and a network needs at least 3",
                "Check input.channels and input.axes."
            );
        }
    }

    public static int Samples(string key, double seconds, double rate, int least) =>
        Math.Round(seconds * rate) is var samples && samples >= least
            ? (int)Math.Min(samples, int.MaxValue)
            : throw Refusal.Of(
                $"transform.{key} = {seconds} s is shorter than {Words.Count(least, "sample")} at {rate} Hz",
                "Lengthen it."
            );

    /// <summary>
    /// The fraction of a cleaned subject's trials that are left out. Whole runs are taken all or none.
    /// </summary>
    private static async Task<double> LostAsync(SubjectRecordings subject, Job job)
    {
        if ((await subject.RejectTrialsAsync(job)).Epochs is { } epochs)
        {
            return epochs.Rejected.Lost(epochs.Trials.Length);
        }

        return subject.Runs.FirstOrDefault(run => run.Loud.Length > 0) is { } lost
            ? throw Refusal.Of(
                $"{lost.Path} is flat or noise, or most of its channels are bad",
                "Take it out of input.files."
            )
            : 0;
    }

    private static string FlatWarning(string owner, IEnumerable<string> channels) =>
        $"{owner}: {Words.List(channels)} stayed flat, which counts as no phase locking. "
        + "Leave flat channels out with input.exclude.";
}
