using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Reports;
using Polyad.Signals.Electrodes;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>Puts maps and spectra into words, and onto the axes that the data have.</summary>
internal sealed class Sketch(CohortData data)
{
    /// <summary>With fewer channels, or off the scalp, a true source can show at one electrode alone.</summary>
    private const int DenseCap = 32;
    private const double OneElectrode = 0.9;
    private const double Forehead = 0.78;

    /// <summary>A map has no region when more than this share of the channels reach half of its peak.</summary>
    private const double Widespread = 0.6;

    private readonly ScalpPoint?[] sites = Scalp.Layout(data.Channels);

    public Axis Frequency => data.Frequencies is null ? new Axis("Frequency bin") : Axis.Frequency;

    public Axis Time => data.Subjects.All(subject => subject.Clock is not null) ? Axis.Time : new Axis("Frame");

    public static string Numbered(string noun, IReadOnlyCollection<int> numbers) =>
        $"{noun}{(numbers.Count == 1 ? "" : "s")} {Words.List(numbers.Select(number => Words.Number(number)), 8)}";

    public string PeakChannel(double[] map) =>
        Words.Channel(data.Channels[TensorPrimitives.IndexOfMax<double>(map)].Name);

    /// <summary>The peak channel as a sentence names it. An array's channels are only numbers.</summary>
    public string ChannelName(double[] map) =>
        PeakChannel(map).All(char.IsAsciiDigit) ? $"channel {PeakChannel(map)}" : PeakChannel(map);

    /// <summary>The part of the scalp where a map peaks; empty when the electrode's place is unknown.</summary>
    public string Region(double[] map) =>
        sites[TensorPrimitives.IndexOfMax<double>(map)] switch
        {
            null => "",
            _ when map.Count(value => value > map.Max() / 2) > Widespread * map.Length => "widespread",
            { Y: < -0.65 } => "occipital",
            { Y: > 0.4 } => "frontal",
            { X: < -0.85 or > 0.85 } => "temporal",
            { Y: < -0.4 } => "parietal",
            _ => "central",
        };

    /// <summary>What a component looks like, if it is one of the two commonest artefacts; otherwise null.</summary>
    public string? Artefact(double[] map, double[] spectrum) =>
        data.Planted is not null ? null
        : sites.Count(site => site is not null) >= DenseCap && map.Max() > OneElectrode * Vectors.Norm(map)
            ? "a single electrode"
        : sites[TensorPrimitives.IndexOfMax<double>(map)] is { Y: > Forehead } && Band(spectrum) is "delta" or "theta"
            ? "blinks or eye movements"
        : null;

    public double Peak(double[] spectrum) => Bands.Peak(spectrum, data.FrequencyAxis);

    /// <summary>Empty when the frequencies are unknown.</summary>
    public string Band(double[] spectrum) => data.Frequencies is null ? "" : Bands.Names[Bands.IndexOf(Peak(spectrum))];

    /// <summary>"O2 (occipital)".</summary>
    public string Place(double[] map) =>
        Region(map) is { Length: > 0 } region ? $"{PeakChannel(map)} ({region})" : ChannelName(map);

    /// <summary>"12 theta and 3 alpha", the most frequent first.</summary>
    public static string BandCounts(int[] counts) =>
        Words.List(
            counts
                .Index()
                .Where(band => band.Item > 0)
                .OrderByDescending(band => band.Item)
                .Select(band => $"{Words.Number(band.Item)} {Bands.Names[band.Index]}")
        );

    /// <summary>A cluster's map and back-projected spectrogram.</summary>
    public Figure[] ClusterFigures(double[] map, ClusterActivity activity)
    {
        var times = ClusterActivity.Columns(data.Subjects.MinBy(subject => subject.Frames)!.TimeAxis());
        return
        [
            new ChannelMap("Mean map", data.Channels, map),
            new HeatMap(
                "Back-projected spectrogram",
                new Cells(Time, times),
                new Cells(Frequency, data.FrequencyAxis),
                new Axis("Power", "a.u."),
                activity.Spectrogram
            )
            {
                Width = FigureWidth.TwoThirds,
            },
        ];
    }
}
