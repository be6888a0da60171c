using System.Numerics.Tensors;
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

/// <summary>One component of one session.</summary>
/// <param name="Network">Its place among <see cref="NetworksResult.Networks"/>.</param>
/// <param name="Course">In the data's units.</param>
/// <param name="Channels">The names of those with at least half of the largest loading, the strongest first.</param>
/// <param name="Share">Its norm over the tensor's.</param>
internal sealed record NetworkComponent(
    Member Member,
    int Network,
    double[] Loadings,
    double[] Spectrum,
    double[] Course,
    double PeakFrequency,
    string[] Channels,
    double Share,
    ArtefactFlag[] Flags,
    EnvelopeSpectrum? Envelope
);

/// <summary>The sessions' components, matched and flagged.</summary>
internal sealed class NetworksResult
{
    public NetworksResult(NetworksStudy study, SessionFit[] sessions, RankStep[][] paths)
    {
        Study = study;
        Sessions = sessions;
        Paths = paths;
        Matches = SessionMatching.Pairs([.. sessions.Select(session => session.Model.Factors[..2])]);
        var networks = SessionMatching.Networks([.. sessions.Select(session => session.Rank)], Matches);
        Networks =
        [
            .. networks.Select(
                (members, network) =>
                    members.Select(member => Describe(member, network, matched: members.Length > 1)).ToArray()
            ),
        ];
        Components =
        [
            .. Networks
                .SelectMany(network => network)
                .OrderBy(one => one.Member.Component)
                .GroupBy(one => one.Member.Session)
                .OrderBy(one => one.Key)
                .Select(session => session.ToArray()),
        ];
    }

    public NetworksStudy Study { get; }

    public SessionFit[] Sessions { get; }

    public RankStep[][] Paths { get; }

    public SessionMatch[] Matches { get; }

    /// <summary>For each network, its component in each session that has it.</summary>
    public NetworkComponent[][] Networks { get; }

    /// <summary>[session][component].</summary>
    public NetworkComponent[][] Components { get; }

    private NetworkComponent Describe(Member member, int network, bool matched)
    {
        var (tensor, _, _, model, _) = Sessions[member.Session];
        var loadings = model.Factors[0].Column(member.Component);
        var spectrum = model.Factors[1].Column(member.Component);
        var weight = model.Weights[member.Component];
        double[] course = [.. model.Factors[2].Column(member.Component).Select(value => value * weight)];
        (bool Holds, ArtefactFlag Flag)[] flags =
        [
            (Sessions.Length > 1 && !matched, ArtefactFlag.Unmatched),
            (Concentration.IsBurst(course), ArtefactFlag.Burst),
            (Concentration.IsOneChannel(loadings), ArtefactFlag.OneChannel),
            (Concentration.HasNoPeak(spectrum), ArtefactFlag.NoPeak),
        ];
        var norm = tensor.Norm();
        return new NetworkComponent(
            member,
            network,
            loadings,
            spectrum,
            course,
            tensor.Frequencies[TensorPrimitives.IndexOfMax<double>(spectrum)],
            [.. Concentration.Strongest(loadings).Select(channel => tensor.Channels[channel].Name)],
            norm > 0 ? weight / norm : 0,
            [.. flags.Where(flag => flag.Holds).Select(flag => flag.Flag)],
            tensor.Times is null ? null : EnvelopeSpectrum.Of(course, tensor.Times)
        );
    }
}
