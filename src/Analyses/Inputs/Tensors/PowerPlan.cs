using Polyad.Analyses.Inputs.Recordings;
using Polyad.Analyses.Workflows;
using Polyad.Reports;
using static System.FormattableString;

namespace Polyad.Analyses.Inputs.Tensors;

/// <summary>The way from one subject's recordings to its tensor of power.</summary>
internal abstract class PowerPlan(TensorRequest request, SubjectRecordings subject, PowerSpec spec) : ITensorPlan
{
    // A wavelet passes about 1e-4 of a constant, which beyond this outweighs the fast rhythms.
    private const double HarmfulOffset = 10;

    public abstract SubjectTensor Tensor { get; }

    protected TensorRequest Request => request;

    protected SubjectRecordings Subject => subject;

    protected PowerSpec Spec => spec;

    public static PowerPlan[] Of(TensorRequest request, SubjectRecordings[] subjects)
    {
        var lowestRate = subjects.Min(subject => subject.Rate);
        return [.. subjects.Select(subject => subject.Epochs is null
            ? (PowerPlan)new StretchPlan(request, subject, PowerSpec.Of(request, subject, lowestRate))
            : new TrialPlan(request, subject, PowerSpec.Of(request, subject, lowestRate)))];
    }

    public Task<SubjectTensor> PrepareAsync(Job job) => PrepareAsync(new JobSignals(job));

    public async Task<SubjectTensor> PrepareAsync(ISignalRunner runner)
    {
        var plan = subject.Threshold is { } threshold ? await RejectAsync(runner, threshold) : this;
        var blocks = await runner.RunAsync<PowerBlock>(plan.Tensor.Cuts(request.BlockEntries).Select(cut => plan.Block(cut.First, cut.Count)));
        return plan.Tensor with { Blocks = [.. blocks.Select(block => block.Tensor)], Warnings = [.. plan.Tensor.Warnings, .. Oddities(blocks)] };
    }

    protected abstract Task<PowerPlan> RejectAsync(ISignalRunner runner, double threshold);

    protected abstract PowerTask Block(int first, int count);

    protected SubjectTensor Outline(string[] axes, int[] shape, string blockAxis) =>
        new(subject.Name, [.. subject.Runs.Select(run => run.Path)], axes, shape, Array.IndexOf(axes, blockAxis))
        {
            Channels = subject.Channels,
            SourceChannels = [.. subject.Source.Preprocessing.Chosen.Select(channel => channel.Name)],
            Frequencies = spec.Frequencies,
            Step = spec.Step / spec.Rate,
            Window = (spec.Method == TransformMethod.Morlet ? spec.Step : spec.Span) / spec.Rate,
            Events = [.. subject.Runs.Select(run => run.Events)],
            Method = $"{subject.Describe()} {spec.Describe()}",
        };

    private IEnumerable<string> Oddities(PowerBlock[] blocks)
    {
        var ranges = blocks.SelectMany(block => block.Least.Select((least, index) => (Channel: block.FirstChannel + index, Least: least, Greatest: block.Greatest[index])))
            .GroupBy(range => range.Channel, (channel, parts) => (subject.Channels[channel].Name, Least: parts.Min(part => part.Least), Greatest: parts.Max(part => part.Greatest)))
            .ToLookup(range => range.Least == range.Greatest);
        if (ranges[true].Any())
        {
            yield return $"{subject.Name}: flat throughout: {Words.List(ranges[true].Select(range => range.Name))}. Leave flat channels out with input.exclude.";
        }

        string[] offset = [.. ranges[false].Where(range => Math.Abs(range.Least) > HarmfulOffset * (range.Greatest - range.Least)).Select(range => range.Name)];
        if (spec.Method == TransformMethod.Morlet && offset.Length > 0)
        {
            yield return Invariant($"{subject.Name}: a large constant offset leaks into the wavelets of {Words.List(offset)}. Remove it with preprocess.highpass.");
        }
    }
}
