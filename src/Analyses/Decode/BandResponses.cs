using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Signals.Epochs;
using Polyad.Signals.TimeFrequency;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

internal enum ResponseUnit
{
    PercentFromBaseline,

    /// <summary>For trials without any time before the event.</summary>
    PercentFromMean,

    Microvolts,

    /// <summary>Arrays and simulations, whose values need not be power.</summary>
    AsGiven,
}

/// <summary>Consecutive frequencies.</summary>
internal sealed record ResponseBand(string Name, int First, int Count);

/// <summary>The classes' mean responses at one electrode, in one band.</summary>
internal sealed record BandResponse(
    int Electrode,
    ResponseBand Band,
    ResponseUnit Unit,
    double[] Times,
    ClassResponses Classes
);

/// <summary>
/// The responses behind a component: in several bands at its strongest electrode, and in its strongest band at the next
/// ones (Geyer et al.'s Figures 3 and 4). Bands are kept apart, or a rise in one would cancel a fall in another.
/// </summary>
internal sealed class BandResponses(Job job, DecodeStudy study, Subject subject)
{
    private const int ElectrodesShown = 3;
    private const int BandsShown = 3;

    private readonly Subject[] people = subject.Members.Length > 0 ? subject.Members : [subject];

    public async Task<BandResponse[]> OfAsync(ComponentView view)
    {
        int[] electrodes =
        [
            .. view.Factors[0]
                .Index()
                .Where(site => site.Item != 0)
                .OrderByDescending(site => Math.Abs(site.Item))
                .Select(site => site.Index),
        ];
        if (electrodes.Length == 0 || subject.Times.Length < 2)
        {
            return [];
        }

        var weights = view.Factors[1];
        ResponseBand[] bands =
        [
            .. BandsOf(weights).OrderByDescending(band => weights.Skip(band.First).Take(band.Count).Max(Math.Abs)),
        ];
        return await Task.WhenAll([
            .. bands.Take(BandsShown).Select(band => MeasureAsync(electrodes[0], band)),
            .. electrodes.Take(ElectrodesShown).Skip(1).Select(electrode => MeasureAsync(electrode, bands[0])),
        ]);
    }

    /// <summary>The named bands; without hertz, each stretch of bins whose weights have one sign.</summary>
    private IEnumerable<ResponseBand> BandsOf(double[] weights)
    {
        var frequencies = subject.Frequencies;
        string[] names = [.. frequencies.Select(Bands.FinerNameOf)];
        int[] keys = subject.HasFrequencies
            ? [.. names.Select(name => Array.IndexOf(names, name))]
            : [.. weights.Select(Math.Sign)];
        foreach (var bins in LabelShuffles.Stretches(keys, new int[keys.Length]))
        {
            var range = Words.Range([frequencies[bins[0]], frequencies[bins[^1]]], value => Words.Number(value));
            var name = subject.HasFrequencies ? $"{names[bins[0]]} ({range} Hz)" : $"bins {range}";
            yield return new ResponseBand(name, bins[0], bins.Length);
        }
    }

    private async Task<BandResponse> MeasureAsync(int electrode, ResponseBand band)
    {
        var unscaled = people[0].Tensor.Trials!.Unscaled;
        var (unit, baseline) = unscaled is null ? Reference() : (ResponseUnit.PercentFromBaseline, unscaled.Baseline);
        var parts = await Task.WhenAll(people.Select(person => PowerAsync(person, electrode)));
        var classes = await job.RunAsync(
            new MeasureResponses(parts, subject.Labels, subject.Classes.Length, band)
            {
                Baseline = baseline,
                Stored = unscaled is null ? study.Transform.Output : TransformOutput.Power,
            }
        );
        return new BandResponse(electrode, band, unit, unscaled?.Times ?? subject.Times, classes);
    }

    private (ResponseUnit Unit, FrameSpan? Baseline) Reference()
    {
        if (study.IsWaveform())
        {
            return (ResponseUnit.Microvolts, null);
        }

        if (!people[0].IsFromRecordings)
        {
            return (ResponseUnit.AsGiven, null);
        }

        var before = FrameSpan.Within(subject.Times, double.NegativeInfinity, -subject.Tensor.Window / 2);
        return before.Count > 0
            ? (ResponseUnit.PercentFromBaseline, before)
            : (ResponseUnit.PercentFromMean, new FrameSpan(0, subject.Times.Length));
    }

    /// <summary>Z-scores cannot be turned back into power, so that electrode is transformed again.</summary>
    private async Task<ElectrodeTrials> PowerAsync(Subject person, int electrode)
    {
        if (person.Tensor.Trials!.Unscaled is not { } unscaled)
        {
            return ElectrodeTrials.Of(person.Blocks, electrode);
        }

        var blocks = await new JobSignals(job).RunAsync<PowerBlock>([unscaled.Task with { FirstChannel = electrode }]);
        return new ElectrodeTrials(blocks[0].Tensor, 0);
    }
}
