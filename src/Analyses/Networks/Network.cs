using Polyad.Numerics.Networks;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Analyses.Networks;

/// <summary>Why a component may be an artefact.</summary>
internal enum ArtefactFlag
{
    Unmatched,
    Burst,
    OneChannel,
    NoPeak,
}

/// <summary>From the most credible to the least.</summary>
internal enum Standing
{
    Network,
    OneSession,
    Suspect,
}

/// <summary>One component of one session.</summary>
internal sealed record NetworkComponent(Member Member, string Session)
{
    /// <summary>Its place among the result's networks.</summary>
    public required int Network { get; init; }

    public required double[] Loadings { get; init; }

    public required double[] Spectrum { get; init; }

    /// <summary>In the data's units.</summary>
    public required double[] Course { get; init; }

    public required double PeakFrequency { get; init; }

    /// <summary>The names of those with at least half of the largest loading, the strongest first.</summary>
    public required string[] Channels { get; init; }

    /// <summary>Its norm over the tensor's.</summary>
    public required double Share { get; init; }

    public required ArtefactFlag[] Flags { get; init; }

    public required EnvelopeSpectrum? Envelope { get; init; }

    public Standing Standing =>
        Flags switch
        {
            [] => Standing.Network,
            [ArtefactFlag.Unmatched] => Standing.OneSession,
            _ => Standing.Suspect,
        };
}

/// <summary>A component in each of the sessions that have it.</summary>
/// <param name="Matches">Among these components.</param>
internal sealed record Network(int Index, NetworkComponent[] Components, SessionMatch[] Matches)
{
    /// <summary>A network is suspect only if it is so in every session that has it.</summary>
    public Standing Standing => Components.Min(component => component.Standing);

    /// <summary>The lower median of the sessions' peaks.</summary>
    public double PeakFrequency =>
        Components.Select(component => component.PeakFrequency).Order().ElementAt((Components.Length - 1) / 2);

    /// <summary>The mean of the sessions' loadings.</summary>
    public double[] Loadings =>
        [.. Components[0].Loadings.Select((_, channel) => Components.Average(one => one.Loadings[channel]))];

    public int[] StrongestChannels => Concentration.Strongest(Loadings);

    /// <summary>The mean of its matches; null in a single session.</summary>
    public double? Congruence => Matches.Average(match => (double?)match.Congruence);
}
