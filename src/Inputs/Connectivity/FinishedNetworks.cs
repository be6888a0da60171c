using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Inputs.Connectivity;

/// <summary>Networks that are given as arrays: edge x time, or channel x channel x time.</summary>
internal static class FinishedNetworks
{
    private const long MostReadingBytes = 16L << 30;

    /// <param name="noun">What a block is: "seizure" or "subject".</param>
    public static NetworkPlan Plan(
        SubjectInputs found,
        InputRequest request,
        PhaseSettings transform,
        Precision precision,
        string noun,
        IFileSource files
    )
    {
        var slice = found.Subjects[0].Runs[0].Array!;
        var reason = $"does not apply to {slice.Path}, which is a finished tensor";
        Refusal.IfSet("transform", transform, reason);
        Refusal.IfSet("epochs", request.Epochs ?? new(), reason);
        Refusal.IfSet("input", request.Input, reason, "events");
        var square = !slice.FileAxes.Contains("edge") && slice.FileAxes.Count(axis => axis == "channel") == 2;
        var edges = slice.Size("edge");
        var fewer = Edges.Channels(edges);
        if (slice.FileAxes.Contains("edge") && Edges.Count(fewer) != edges)
        {
            var nearest = Invariant(
                $"{fewer} channels have {Edges.Count(fewer)}, and {fewer + 1} have {Edges.Count(fewer + 1)}"
            );
            throw Refusal.Of(
                $"{slice.Path} has {edges} edges, which no number of channels gives: {nearest}",
                "Check the order of input.axes, and give each pair of channels once, as (0,1), (0,2), ... (1,2), ..."
            );
        }

        var plan = InputPlan.Make(
            new TensorRequest(request.Input, request.Preprocess, new())
            {
                Axes = square ? ["channel", "channel", "time"] : ["edge", "time"],
                Precision = precision,
            },
            files
        );
        var first = plan.Tensors[0];
        NetworkPlan.CheckChannels(first.Channels.Length, slice.Path);
        if (plan.Tensors.FirstOrDefault(tensor => tensor.Shape[^1] != first.Shape[^1]) is { } other)
        {
            var lengths = Invariant(
                $"{first.Files[0]} has {first.Shape[^1]} times, and {other.Files[0]} has {other.Shape[^1]}"
            );
            throw Refusal.Of(
                $"The {noun}s differ in length: {lengths}",
                "They are compared time by time, so cut them to the same stretch."
            );
        }

        var groups = Groups(found.Subjects);
        var kept = ArrayAxes.Channels(request.Input, found.Subjects[0], files).Indices;
        if (groups.Max(group => ReadNetworks.Bytes(group.Runs, 1)) > MostReadingBytes)
        {
            throw Refusal.Of(
                $"{slice.Describe()} is too large for one {noun}'s networks",
                "Give fewer times or channels."
            );
        }

        // Joined runs each start their own clock, and here time must run on.
        double[] times =
        [
            .. Enumerable
                .Range(0, first.Shape[^1])
                .Select(index => Math.Round((request.Input.Start ?? 0) + index / (request.Input.Rate ?? 1), 12)),
        ];
        var outline = new NetworkSet(
            [.. plan.Tensors.Select(tensor => tensor.Name)],
            first.Channels,
            times,
            first.Times is not null,
            "The networks were given as finished arrays."
        )
        {
            Files = [.. plan.Tensors.Select(tensor => tensor.Files.Length)],
            Warnings = plan.Warnings,
            TaskBytes = groups.Max(group => ReadNetworks.Bytes(group.Runs, group.Subjects)),
        };
        return new NetworkPlan(outline, async job =>
        {
            var read = await job.RunAllAsync(
                groups.Select(group => new ReadNetworks(
                    job.Files.Pin(group.Runs.Select(run => run.Path)),
                    group.Runs,
                    group.Subjects,
                    kept,
                    precision
                ))
            );
            ReadBlock[] folded = [.. read.SelectMany(blocks => blocks)];
            if (folded.All(block => block.Tensor.StoredNorm == 0))
            {
                throw Refusal.Of($"{slice.Path}: every edge is zero", "Check input.variable and input.axes.");
            }

            string[] lopsided = [.. outline.Names.Where((_, index) => !folded[index].WasSymmetric)];

            return outline with
            {
                Blocks = [.. folded.Select(block => block.Tensor)],
                Warnings = [.. outline.Warnings, .. AsymmetryWarnings(lopsided)],
            };
        });
    }

    private static IEnumerable<string> AsymmetryWarnings(string[] names)
    {
        if (names.Length > 0)
        {
            yield return $"The networks of {Words.List(names)} are not symmetric, "
                + "so each edge is the mean of its two directions.";
        }
    }

    /// <summary>Subjects in order, those that are neighbours in one array together.</summary>
    private static List<(ArraySlice[] Runs, int Subjects)> Groups(FoundSubject[] subjects)
    {
        List<(ArraySlice[] Runs, int Subjects)> groups = [];
        foreach (var runs in subjects.Select(subject => Array.ConvertAll(subject.Runs, run => run.Array!)))
        {
            if (
                runs is [var next]
                && groups is [.., ([var head], var count)]
                && count < ReadNetworks.SubjectsAtOnce(head)
                && next.Path == head.Path
                && next.SplitIndex == head.SplitIndex + count
            )
            {
                groups[^1] = ([head], count + 1);
            }
            else
            {
                groups.Add((runs, 1));
            }
        }

        return groups;
    }
}
