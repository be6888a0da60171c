using System.Numerics.Tensors;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Tensors;

/// <summary>The way from one subject's recordings to its tensor of power.</summary>
internal abstract class PowerPlan(TensorRequest request, SubjectRecordings subject, PowerSpec spec) : ITensorPlan
{
    // A wavelet passes about 1e-4 of a constant, which beyond this outweighs the fast rhythms.
    private const double HarmfulOffset = 10;

    public abstract SubjectTensor Tensor { get; }

    protected TensorRequest Request => request;

    protected SubjectRecordings Subject => subject;

    protected PowerSpec Spec => spec;

    /// <summary>All that are transformed.</summary>
    protected abstract FrameRange[] Frames { get; }

    public static TransformSettings Settings(TensorRequest request, SubjectRecordings[] subjects)
    {
        var lowestRate = subjects.Min(subject => subject.Rate);
        var given = TrialPlan.AveragesFrames(request)
            ? request.Transform.ForSpectra(request.Epochs!.Every!.Value, lowestRate)
            : request.Transform;
        return given.WithDefaults(request.DefaultMethod, lowestRate);
    }

    public static PowerPlan[] Of(TensorRequest request, SubjectRecordings[] subjects)
    {
        var settings = Settings(request, subjects);
        return
        [
            .. subjects.Select(subject =>
                subject.Epochs is null
                    ? (PowerPlan)new StretchPlan(request, subject, PowerSpec.Of(request, settings, subject))
                    : new TrialPlan(request, subject, PowerSpec.Of(request, settings, subject))
            ),
        ];
    }

    /// <summary>The fraction of the frames or trials that are left out for what their signals hold.</summary>
    public async Task<double> LostAsync(ISignalRunner runner)
    {
        var tensor = (subject.Threshold is { } threshold ? await RejectAsync(runner, threshold) : this).Tensor;
        return tensor.Rejected.Lost(tensor.Trials?.Labels.Length ?? tensor.Runs.Length);
    }

    public Task<SubjectTensor> PrepareAsync(Job job) => PrepareAsync(new JobSignals(job));

    public async Task<SubjectTensor> PrepareAsync(ISignalRunner runner)
    {
        var plan = subject.Threshold is { } threshold ? await RejectAsync(runner, threshold) : this;
        var measured = spec with { Background = await plan.BackgroundAsync(runner) };
        var cuts = plan.Tensor.Cuts(request.BlockEntries);
        PowerTask[] tasks = [.. cuts.Select(cut => plan.Block(cut.First, cut.Count) with { Spec = measured })];
        var blocks = await runner.RunAsync<PowerBlock>(tasks);

        // The logarithm of no power becomes the least of the whole tensor, which no block can know by itself.
        int[] gapped = [.. Enumerable.Range(0, blocks.Length).Where(index => blocks[index].HasGaps)];
        var floor = blocks.Min(block => block.LeastLogarithm) is var least && double.IsFinite(least) ? least : 0;
        var floored = await runner.RunAsync<PowerBlock>(gapped.Select(index => tasks[index] with { Floor = floor }));
        foreach (var (index, block) in gapped.Zip(floored))
        {
            blocks[index] = block;
        }

        return plan.Tensor with
        {
            Blocks = [.. blocks.Select(block => block.Tensor)],
            Background = measured.Background,
            Warnings = [.. plan.Tensor.Warnings, .. Oddities(blocks)],
        };
    }

    protected abstract Task<PowerPlan> RejectAsync(ISignalRunner runner, double threshold);

    protected abstract PowerTask Block(int first, int count);

    protected SubjectTensor Outline(string[] axes, int[] shape, string blockAxis) =>
        new(subject.Name, [.. subject.Runs.Select(run => run.Path)], axes, shape, Array.IndexOf(axes, blockAxis))
        {
            Channels = subject.Channels,
            SourceChannels = [.. subject.Source.Preprocessing.Chosen.Select(channel => channel.Name)],
            Frequencies = spec.Frequencies,
            FrequenciesAreIndices = spec.Method == TransformMethod.Waveform,
            Step = spec.Step / spec.Rate,
            Window = (spec.Method == TransformMethod.Morlet ? spec.Step : spec.Span) / spec.Rate,
            Events = [.. subject.Runs.Select(run => run.Events)],
            Method = $"{subject.Describe()} {spec.Describe()}",
        };

    private async Task<double[]> BackgroundAsync(ISignalRunner runner) =>
        spec.Flatten.IsAuto ? (await runner.RunAsync([MeasureBackground.Of(subject, spec, Frames)]))[0] : [];

    private IEnumerable<string> Oddities(PowerBlock[] blocks)
    {
        var least = new double[subject.Channels.Length];
        var greatest = new double[subject.Channels.Length];
        Array.Fill(least, double.PositiveInfinity);
        Array.Fill(greatest, double.NegativeInfinity);
        foreach (var block in blocks)
        {
            var lows = least.AsSpan(block.FirstChannel, block.Least.Length);
            var highs = greatest.AsSpan(block.FirstChannel, block.Least.Length);
            TensorPrimitives.Min(lows, block.Least, lows);
            TensorPrimitives.Max(highs, block.Greatest, highs);
        }

        if (Named(channel => least[channel] == greatest[channel]) is [_, ..] flat)
        {
            yield return $"{subject.Name}: flat throughout: {flat}. Leave such channels out with input.exclude.";
        }

        var offset = Named(channel =>
            greatest[channel] - least[channel] is > 0 and var swing && Math.Abs(least[channel]) > HarmfulOffset * swing
        );
        if (spec.Method == TransformMethod.Morlet && offset.Length > 0)
        {
            yield return $"{subject.Name}: a large constant offset leaks into the wavelets of {offset}. "
                + "Remove it with preprocess.highpass.";
        }

        string Named(Func<int, bool> test) =>
            Words.List(subject.Channels.Where((_, index) => test(index)).Select(channel => channel.Name));
    }
}
