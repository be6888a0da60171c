using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Spectra;
using Polyad.Reports;
using Polyad.Signals.Cleaning;
using Polyad.Signals.Electrodes;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>Where a map lies on the head, and whether it is shaped like a common artefact.</summary>
internal sealed class Anatomy(CohortData data)
{
    /// <summary>With fewer channels, or off the scalp, a true source can show at one electrode alone.</summary>
    private const int DenseCap = 32;

    /// <summary>A map is one electrode's when that electrode has this share of its length.</summary>
    private const double OneElectrode = 0.9;

    /// <summary>An artefact's peak is this many times its map's median. A flatter map is the background's.</summary>
    private const double StandsOut = 2;

    /// <summary>How far forward the electrodes above the eyes lie, in head radii.</summary>
    private const double Forehead = 0.78;

    /// <summary>A map has no region when more than this share of the channels reach half of its peak.</summary>
    private const double Widespread = 0.6;

    /// <summary>
    /// Muscles lie under the rim of the cap, and their power is fast; that of the eyes is slow. In hertz.
    /// </summary>
    private const double Rim = 0.85;

    private const double FastAbove = 20;
    private const double SlowBelow = 8;

    private readonly ScalpPoint?[] sites = Scalp.Layout(data.Channels);

    public string PeakChannel(double[] map) =>
        Words.Channel(data.Channels[TensorPrimitives.IndexOfMax<double>(map)].Name);

    /// <summary>In hertz, or the bin's number.</summary>
    public double PeakFrequency(double[] spectrum) => Bands.Peak(spectrum, data.FrequencyAxis);

    /// <summary>The part of the scalp where a map peaks; empty when the electrode's place is unknown.</summary>
    public string Region(double[] map) =>
        PeakSite(map) switch
        {
            null => "",
            _ when map.Count(value => value > map.Max() / 2) > Widespread * map.Length => "widespread",
            { Y: < -0.65 } => "occipital",
            { Y: > 0.4 } => "frontal",
            { X: < -0.85 or > 0.85 } => "temporal",
            { Y: < -0.4 } => "parietal",
            _ => "central",
        };

    /// <summary>What a component looks like, if it is one of the commonest artefacts; otherwise null.</summary>
    public string? Artefact(double[] map, double[] spectrum, bool hasPeak)
    {
        if (data.Planted is not null)
        {
            return null;
        }

        if (sites.Count(site => site is not null) >= DenseCap && map.Max() > OneElectrode * Vectors.Norm(map))
        {
            return "a single electrode";
        }

        if (hasPeak || data.Frequencies is null || map.Max() < StandsOut * map.Median())
        {
            return null;
        }

        return (PeakFrequency(spectrum), PeakSite(map)) switch
        {
            (< SlowBelow, { Y: > Forehead }) => "blinks or eye movements",
            (> FastAbove, { } site) when double.Hypot(site.X, site.Y) > Rim => "muscle",
            _ => null,
        };
    }

    private ScalpPoint? PeakSite(double[] map) => sites[TensorPrimitives.IndexOfMax<double>(map)];
}
