using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>Everyone's trials as those of one subject, for a single model.</summary>
internal static class Pooling
{
    private const string Name = "group";

    /// <summary>Without blocks yet.</summary>
    public static Subject Describe(Subject[] members)
    {
        if (members.Length < 2)
        {
            throw new InputException(
                $"validation.folds = \"subjects\" needs two or more people, and there is only {members[0].Name}. "
                    + "Name each through {subject} in input.files."
            );
        }

        var first = members[0].Tensor;
        var other = members.FirstOrDefault(member => !AreAlike(member.Tensor, first));
        if (other is not null)
        {
            throw new InputException(
                $"{first.Name} has trials of {string.Join(" x ", first.Shape[1..])} (channel, frequency, time) and "
                    + $"{other.Name} of {string.Join(" x ", other.Tensor.Shape[1..])}, but one model needs them alike, "
                    + "with the same channels and times. "
                    + "Set preprocess.resample, or epochs.window."
            );
        }

        List<int> runs = [];
        List<string> files = [];
        foreach (var member in members)
        {
            runs.AddRange(member.Runs.Select(run => files.Count + run));
            files.AddRange(member.Tensor.Files);
        }

        // No trial has a span, as people are held out whole and so no overlap crosses a split.
        var trials = new TrialTable(
            members[0].Classes,
            [.. members.SelectMany(member => member.Labels)],
            [.. runs],
            [.. members.SelectMany(member => member.Tensor.Trials!.Onsets)],
            members.Sum(member => member.Dropped)
        );
        var tensor = first with
        {
            Name = Name,
            Files = [.. files],
            Shape = [runs.Count, .. first.Shape[1..]],
            Blocks = [],
            Trials = trials,
            Warnings = [],
        };
        return new Subject(tensor) { Members = members };
    }

    public static async Task<Subject> PrepareAsync(Job job, Subject[] members, Precision precision)
    {
        var group = Describe(members);
        TensorRef[][] parts = [.. members.Select(member => member.Blocks)];
        var blocks = await job.RunAllAsync(
            group
                .Tensor.Cuts(Subject.BlockEntries)
                .Select(cut => new PoolTrials(parts, cut.First, cut.Count, precision))
        );
        return group with { Tensor = group.Tensor with { Blocks = blocks } };
    }

    private static bool AreAlike(SubjectTensor one, SubjectTensor other)
    {
        var startsApart =
            one.Times is [var start, ..]
            && other.Times is [var otherStart, ..]
            && Math.Abs(start - otherStart) > one.Step;
        return one.Shape.AsSpan(1).SequenceEqual(other.Shape.AsSpan(1))
            && one.Channels.Zip(other.Channels)
                .All(pair => Channel.Key(pair.First.Name) == Channel.Key(pair.Second.Name))
            && !startsApart;
    }
}

/// <summary>One block of electrodes, with the trials of one person after another.</summary>
/// <param name="Members">For each person, their blocks.</param>
[Recorded("decode/pool-trials")]
internal sealed record PoolTrials(TensorRef[][] Members, int FirstElectrode, int Electrodes, Precision Precision)
    : WorkerTask<TensorRef>
{
    public override string Stage() => "Pooling the trials";

    public override long MemoryBytes() =>
        (Precision == Precision.Single ? sizeof(float) : sizeof(double)) * Shape().EntryCount();

    public override TensorRef Run(WorkContext context)
    {
        var shape = Shape();
        var builder = TensorBuilder.Of(shape, Precision);
        var plane = shape[2] * shape[3];
        var start = 0;
        foreach (var blocks in Members)
        {
            var values = new double[blocks[0].Shape[1] * plane];
            for (var electrode = 0; electrode < Electrodes; electrode++)
            {
                ElectrodeTrials.Of(blocks, FirstElectrode + electrode).CopyTo(values, context.Store);
                builder.Write(values, values.Length, electrode * shape[1] * plane + start, values.Length);
            }

            start += values.Length;
        }

        return context.Store.PutTensor(builder.Finish());
    }

    private int[] Shape() => [Electrodes, Members.Sum(blocks => blocks[0].Shape[1]), .. Members[0][0].Shape[2..]];
}
