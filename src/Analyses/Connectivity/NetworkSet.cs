using Polyad.Analyses.Inputs;
using Polyad.Analyses.Inputs.Recordings;
using Polyad.Analyses.Results;
using Polyad.Analyses.Storage;
using Polyad.Analyses.Workflows;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Connectivity;

/// <summary>Networks over time, for each seizure or subject. In a plan there are no blocks yet.</summary>
/// <param name="Times">In seconds; or indices, for an array without a rate.</param>
/// <param name="Method">How the networks were made, as sentences for a methods paragraph.</param>
internal sealed record NetworkSet(string[] Names, Channel[] Channels, double[] Times, bool InSeconds, string Method)
{
    /// <summary>For each name, time x edge.</summary>
    public TensorRef[] Blocks { get; init; } = [];

    /// <summary>For each name, how many files it is read from; none when simulated.</summary>
    public int[] Files { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    /// <summary>The most memory that making one block takes.</summary>
    public long TaskBytes { get; init; }

    public int EdgeCount => Edges.Count(Channels.Length);

    public Axis TimeAxis => InSeconds ? Axis.Time : new Axis("Time", "index");

    public long Bytes(Precision precision) => (precision == Precision.Single ? 4L : 8L) * Names.Length * Times.Length * EdgeCount;

    /// <summary>A time in words, to the millisecond.</summary>
    public string At(int index) => InSeconds ? $"{Words.Number(Math.Round(Times[index], 3), 7)} s" : $"index {Words.Number(Times[index])}";

    public PlannedTensor[] Planned(string[] axes, int[] shape) =>
        [.. Names.Select((name, index) => new PlannedTensor(name, Files.ElementAtOrDefault(index), axes, shape))];

    public void Write(ResultWriter results)
    {
        Array.ForEach(Warnings, results.Warn);
        results.Axis("channel", [.. Channels.Select(channel => channel.Name)]);
        results.Axis("time", Times);
    }
}

/// <summary>The way to a study's networks: the outline is checked against the files' headers, and preparing does the work.</summary>
internal sealed record NetworkPlan(NetworkSet Outline, Func<Job, Task<NetworkSet>> PrepareAsync)
{
    /// <param name="outline">Gives the networks of these subjects, and a task for each.</param>
    public static NetworkPlan OfRecordings(SubjectInputs found, EpochSettings epochs, Func<SubjectRecordings[],
        (NetworkSet Outline, LockingTask[] Tasks)> outline)
    {
        var (subjects, first) = (found.Recordings, found.Recordings[0]);
        Refusal.IfSet("epochs", epochs, "does not apply to phase locking", "baseline", "standardize");
        CheckChannels(first.Channels.Length, first.Runs[0].Path);
        if (subjects.FirstOrDefault(subject => Math.Abs(subject.Rate - first.Rate) > 1e-9 * first.Rate) is { } other)
        {
            throw Refusal.Of(
                $"{first.Name} is sampled at {first.Rate} Hz, and {other.Name} at {other.Rate} Hz",
                "Set preprocess.resample to bring them to one rate.");
        }

        // Counts of trials are not final until their amplitudes have been checked.
        var (planned, plannedTasks) = outline(subjects);
        string[] warnings = [.. found.Warnings, .. first.Threshold is null ? planned.Warnings : []];
        return new NetworkPlan(planned with { Warnings = warnings, TaskBytes = plannedTasks.Max(task => task.MemoryBytes()) }, async job =>
        {
            Task<SubjectRecordings>[] checks = [.. subjects.Select(subject => subject.RejectTrialsAsync(job))];
            await Task.WhenAny(Task.WhenAll(checks));
            var (networks, tasks) = outline([.. checks.Select(check => check.GetAwaiter().GetResult())]);
            var blocks = await new JobSignals(job).RunAsync<LockingBlock>(tasks);
            var flat = networks.Names.Zip(blocks).Where(pair => pair.Second.Flat.Length > 0).Select(pair =>
                $"{pair.First}: {Words.List(pair.Second.Flat.Select(channel => networks.Channels[channel].Name))} stayed flat, which counts as no phase locking. " +
                "Leave flat channels out with input.exclude.");
            return networks with { Blocks = [.. blocks.Select(block => block.Tensor)], Warnings = [.. networks.Warnings, .. flat] };
        });
    }

    public static void CheckChannels(int channels, string path)
    {
        if (channels < 3)
        {
            throw Refusal.Of(
                $"{path} gives {Words.Count(channels, "channel")}, and a network needs at least 3",
                "Check input.channels and input.axes.");
        }
    }

    public static int Samples(string key, double seconds, double rate, int least) => Math.Round(seconds * rate) is var samples && samples >= least
        ? (int)Math.Min(samples, int.MaxValue)
        : throw Refusal.Of($"transform.{key} = {seconds} s is shorter than {Words.Count(least, "sample")} at {rate} Hz", "Lengthen it.");
}
