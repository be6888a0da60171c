using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Signals.Filters;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Inputs.Connectivity;

/// <summary>
/// How many times at the start and at the end of the networks lie within a filter's reach of where the signals stop.
/// Phase is distorted there in the same way in every trial and seizure, which a test would take for a shared change.
/// </summary>
internal readonly record struct EndEffects(int AtStart, int AtEnd)
{
    /// <summary>A filter reaches as far as leaves this share of its energy beyond, on both sides together.</summary>
    private const double EnergyBeyond = 1e-4;

    /// <summary>
    /// Without any filter, the phase of a rhythm still rests on this many of its cycles to either side.
    /// </summary>
    private const double Cycles = 2;

    /// <summary>In samples.</summary>
    public static int Reach(PhaseSpec spec, PreprocessSettings preprocess)
    {
        List<double> reaches = [Cycles * spec.Rate / PhaseSpec.Slowest(spec.Band, preprocess)];
        if (spec.Filter() is { } filter)
        {
            reaches.Add(ReachOf(filter.Taps));
        }

        if (spec.Method == PhaseMethod.Morlet)
        {
            reaches.Add(
                ReachOf([.. Morlet.Taps(spec.Frequencies[0], spec.Fwhm, spec.Rate).Select(tap => tap.Magnitude)])
            );
        }

        // An earlier filter rings at its cutoffs, which matters only where the band lets them through.
        if (preprocess.Bandpass is var (from, to) && !(from < spec.Band?.From && to > spec.Band?.To))
        {
            reaches.Add(ReachOf(FirFilter.BandPass(spec.Rate, from, to).Taps));
        }

        return (int)Math.Ceiling(reaches.Max());
    }

    /// <summary>Those of one trial or seizure, with a time at every step.</summary>
    /// <param name="beyond">The samples that its phase can draw on before and after it.</param>
    /// <param name="unused">The samples at its end that no time is measured from.</param>
    public static EndEffects Of(int reach, (long Before, long After) beyond, int step, int unused)
    {
        return new(Steps(reach - beyond.Before), Steps(reach - beyond.After - unused));

        int Steps(long samples) => (int)((Math.Max(0, samples) + step - 1) / step);
    }

    /// <summary>The samples of its recording before and after an excerpt.</summary>
    public static (long Before, long After) Beyond(SubjectRecordings subject, Excerpt excerpt, long length)
    {
        var segment = subject.Runs[excerpt.Run].Segments[excerpt.Segment];
        return (excerpt.Offset, segment.Length - excerpt.Offset - length);
    }

    public static EndEffects Widest(IReadOnlyCollection<EndEffects> all) =>
        new(all.Max(ends => ends.AtStart), all.Max(ends => ends.AtEnd));

    /// <summary>How many of these times lie between the two ends.</summary>
    public int Between(int times) => Math.Max(0, times - AtStart - AtEnd);

    /// <summary>Whether a time and the one before it, and so a boundary there, both lie between the two ends.</summary>
    public bool Clears(int time, int times) => time > AtStart && time < times - AtEnd;

    private static int ReachOf(double[] taps)
    {
        var allowed = EnergyBeyond / 2 * taps.Sum(tap => tap * tap);
        var negligible = 0;
        for (var energy = taps[0] * taps[0]; energy < allowed; energy += taps[negligible] * taps[negligible])
        {
            negligible++;
        }

        return taps.Length / 2 - negligible;
    }
}
