using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Networks;
using Polyad.Numerics.Spectra;
using Polyad.Numerics.Statistics;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Analyses.Networks;

/// <summary>Why a component is doubtful.</summary>
internal enum ComponentFlag
{
    Unmatched,
    Burst,
    OneChannel,
    NoPeak,
    Muscle,
    Mains,
}

/// <summary>From the most credible to the least.</summary>
internal enum Standing
{
    Network,
    OneSession,
    Untested,
    NoPeak,
    BriefEvent,
    Artefact,
}

internal static class Standings
{
    extension(Standing standing)
    {
        public bool? Supported => standing == Standing.Untested ? null : standing <= Standing.OneSession;
    }
}

/// <summary>One component of one session.</summary>
internal sealed record NetworkComponent(Member Member, string Session)
{
    /// <summary>Its place among the result's networks.</summary>
    public int Network { get; init; }

    public required double[] Loadings { get; init; }

    public required double[] Spectrum { get; init; }

    /// <summary>In the data's units.</summary>
    public required double[] Course { get; init; }

    public required double PeakFrequency { get; init; }

    /// <summary>The names of those with at least half of the largest loading, the strongest first.</summary>
    public required string[] Channels { get; init; }

    /// <summary>Its norm over the tensor's.</summary>
    public required double Share { get; init; }

    /// <summary>Of the data, corrected for all the study's components; null where no test could be made.</summary>
    public required SpectralPeak? Peak { get; init; }

    public required bool IsScalp { get; init; }

    public ComponentFlag[] Flags { get; init; } = [];

    public required EnvelopeSpectrum? Envelope { get; init; }

    public Standing Standing =>
        Flags.Select(StandingBy).Append(Peak is null ? Standing.Untested : Standing.Network).Max();

    private Standing StandingBy(ComponentFlag flag) =>
        flag switch
        {
            ComponentFlag.Unmatched => Standing.OneSession,
            ComponentFlag.NoPeak => Standing.NoPeak,
            // Inside the skull, a burst is as likely to be an epileptic discharge.
            ComponentFlag.Burst when !IsScalp => Standing.BriefEvent,
            _ => Standing.Artefact,
        };
}

/// <param name="PValue">Corrected for all the study's pairs; null where no test was made.</param>
internal sealed record TestedMatch(SessionMatch Pair, double? PValue)
{
    public bool? Supported => PValue is null ? null : PValue <= Finding.Level;
}

/// <summary>A component in each of the sessions that have it.</summary>
/// <param name="Matches">Among these components.</param>
internal sealed record Network(int Index, NetworkComponent[] Components, TestedMatch[] Matches)
{
    /// <summary>That of its most credible component.</summary>
    public Standing Standing => Components.Min(component => component.Standing);

    /// <summary>The components that describe it: the supported ones, if there are any.</summary>
    public NetworkComponent[] Leading =>
        [.. Components.Where(component => component.Standing.Supported == Standing.Supported)];

    /// <summary>The lower median of the leading components' peaks.</summary>
    public double PeakFrequency => Leading.Select(component => component.PeakFrequency).LowerMedian();

    /// <summary>The mean of the leading components' loadings.</summary>
    public double[] Loadings =>
        [.. Matrix.SumOfRows(Leading.Select(component => component.Loadings)).Select(sum => sum / Leading.Length)];

    public int[] StrongestChannels => Concentration.Strongest(Loadings);

    /// <summary>The mean of its matches; null in a single session.</summary>
    public double? Congruence => Matches.Average(match => (double?)match.Pair.Congruence);

    /// <summary>As Li et al. (2019) count them.</summary>
    public int[] ActiveChannels => Concentration.Active([.. Leading.Select(component => component.Loadings)]);

    /// <summary>The clearest peak among its leading components.</summary>
    public SpectralPeak? Peak => Leading.Select(one => one.Peak).MinBy(peak => peak?.PValue);

    /// <summary>Whether any two of its sessions match beyond chance; null if no match was tested.</summary>
    public bool? Returns => Matches.Max(match => match.Supported);

    public double? MatchPValue => Matches.Min(match => match.PValue);
}
