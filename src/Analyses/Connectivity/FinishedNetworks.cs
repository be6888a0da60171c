using Polyad.Analyses.Inputs;
using Polyad.Analyses.Storage;
using Polyad.Analyses.Workflows;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;

namespace Polyad.Analyses.Connectivity;

/// <summary>Networks that are given as arrays: edge x time, or channel x channel x time.</summary>
internal static class FinishedNetworks
{
    /// <param name="noun">What a block is: "seizure" or "subject".</param>
    public static NetworkPlan Plan(SubjectInputs found, InputRequest request, PhaseSettings transform, Precision precision, string noun, IFileSource files)
    {
        var (slice, reason) = (found.Subjects[0].Runs[0].Array!, $"does not apply to {found.Subjects[0].Runs[0].Path}, which is a finished tensor");
        Refusal.IfSet("transform", transform, reason);
        Refusal.IfSet("epochs", request.Epochs ?? new(), reason);
        Refusal.IfSet("input", request.Input, reason, "events");
        var square = !slice.FileAxes.Contains("edge") && slice.FileAxes.Count(axis => axis == "channel") == 2;
        if (slice.FileAxes.Contains("edge") && slice.Size("edge") is var edges && Edges.Channels(edges) is var fewer && Edges.Count(fewer) != edges)
        {
            throw Refusal.Of(
                $"{slice.Path} has {edges} edges, which no number of channels gives: {fewer} channels have {Edges.Count(fewer)}, and {fewer + 1} have {Edges.Count(fewer + 1)}",
                "Check the order of input.axes, and give each pair of channels once, as (0,1), (0,2), ... (1,2), ...");
        }

        var plan = InputPlan.Make(
            new TensorRequest(request.Input, request.Preprocess, new()) { Axes = square ? ["channel", "channel", "time"] : ["edge", "time"], Precision = precision }, files);
        var first = plan.Tensors[0];
        NetworkPlan.CheckChannels(first.Channels.Length, slice.Path);
        if (plan.Tensors.FirstOrDefault(tensor => tensor.Shape[^1] != first.Shape[^1]) is { } other)
        {
            throw Refusal.Of(
                $"The {noun}s differ in length: {first.Files[0]} has {first.Shape[^1]} times, and {other.Files[0]} has {other.Shape[^1]}",
                "They are compared time by time, so cut them to the same stretch.");
        }

        // Joined runs each start their own clock, and here time must run on.
        double[] times = [.. Enumerable.Range(0, first.Shape[^1]).Select(index => (request.Input.Start ?? 0) + index / (request.Input.Rate ?? 1))];
        var outline = new NetworkSet([.. plan.Tensors.Select(tensor => tensor.Name)], first.Channels, times, first.Times is not null, "The networks were given as finished arrays.")
        {
            Files = [.. plan.Tensors.Select(tensor => tensor.Files.Length)],
            Warnings = plan.Warnings,
            TaskBytes = 4 * sizeof(double) * first.Entries(),
        };
        return new NetworkPlan(outline, async job =>
        {
            TensorRef[] read = [.. (await plan.PrepareAsync(job)).Select(tensor => tensor.Blocks[0])];
            var folded = square ? await job.RunAllAsync(read.Select(tensor => new FoldNetworks(tensor))) : [.. read.Select(tensor => new Folded(tensor, true))];
            if (folded.All(block => block.Tensor.StoredNorm == 0))
            {
                throw Refusal.Of($"{slice.Path}: every edge is zero", "Check input.variable and input.axes.");
            }

            string[] lopsided = [.. outline.Names.Where((_, index) => !folded[index].WasSymmetric)];
            string[] warnings = lopsided.Length == 0 ? [] : [$"The networks of {Words.List(lopsided)} are not symmetric, so each edge is the mean of its two directions."];
            return outline with { Blocks = [.. folded.Select(block => block.Tensor)], Warnings = [.. outline.Warnings, .. warnings] };
        });
    }
}

internal sealed record Folded(TensorRef Tensor, bool WasSymmetric);

/// <summary>From time x channel x channel to time x edge. The diagonal is dropped.</summary>
internal sealed record FoldNetworks(TensorRef Square) : WorkerTask<Folded>
{
    private const double Rounding = 1e-5;

    public override string Stage() => "Listing edges";

    public override long MemoryBytes() => 2 * Square.Bytes();

    public override Folded Run(WorkContext context)
    {
        var (square, channels) = (context.Store.GetTensor(Square), Square.Shape[1]);
        var (network, folded) = (new double[channels * channels], new Matrix(Square.Shape[0], Edges.Count(channels)));
        var (pairs, sums, differences) = (Edges.Pairs(channels), 0.0, 0.0);
        for (var time = 0; time < folded.Rows; time++)
        {
            square.CopyTo(time * network.Length, network);
            var row = folded.Row(time);
            for (var edge = 0; edge < pairs.Length; edge++)
            {
                var (above, below) = (network[pairs[edge].A * channels + pairs[edge].B], network[pairs[edge].B * channels + pairs[edge].A]);
                (row[edge], sums, differences) = ((above + below) / 2, sums + Math.Abs(above + below), differences + Math.Abs(above - below));
            }
        }

        return new Folded(context.Store.PutTensor(DenseTensor.FromValues(folded.Values, [folded.Rows, folded.Columns], Square.Precision)), differences <= Rounding * sums);
    }
}
