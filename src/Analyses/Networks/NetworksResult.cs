using System.Numerics.Tensors;
using Polyad.Numerics.Networks;
using Polyad.Numerics.Ranks;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Analyses.Networks;

/// <summary>One session's components, matched and flagged.</summary>
/// <param name="Path">The ranks that were tried.</param>
internal sealed record SessionResult(SessionFit Fit, RankStep[] Path, NetworkComponent[] Components)
{
    public string Name => Fit.Tensor.Name;

    public RankStep Chosen => Path.First(step => step.Rank == Fit.Rank);

    /// <summary>An axis shorter than the rank has no true inverse, and then even an exact model scores low.</summary>
    public int HighestJudgedRank => Fit.Tensor.Shape.Min();

    public bool HasInconsistentCore =>
        Fit.Rank <= HighestJudgedRank && Chosen.CoreConsistency < CoreConsistency.Supported;
}

/// <summary>Every number of a study of networks.</summary>
/// <param name="Networks">Those found in most sessions come first.</param>
internal sealed record NetworksResult(
    NetworksStudy Study,
    SessionResult[] Sessions,
    SessionMatch[] Matches,
    Network[] Networks
)
{
    public double MeanFit => Sessions.Average(session => session.Fit.Run.Fit);

    /// <summary>The averaged congruence product with the planted networks; null for real data.</summary>
    public double? Acp => Sessions.Average(session => session.Fit.Recovery?.Average());

    public static OrderedDictionary<string, double> Scores(NetworksStudy study, SessionFit[] fits)
    {
        OrderedDictionary<string, double> scores = [];
        if (study.Simulate is not null)
        {
            scores["acp"] = fits.Average(fit => fit.Recovery!.Average());
        }

        scores["fit"] = fits.Average(fit => fit.Run.Fit);
        if (study.Rank().IsAuto())
        {
            scores["rank"] = fits.Average(fit => fit.Rank);
        }

        return scores;
    }

    public static async Task<NetworksResult> OfAsync(NetworksStudy study, SessionFit[] fits)
    {
        var paths = await Task.WhenAll(fits.Select(fit => PathAsync(study, fit)));
        var matches = SessionMatching.Pairs([.. fits.Select(fit => fit.Model.Factors[..2])]);
        var groups = SessionMatching.Networks([.. fits.Select(fit => fit.Rank)], matches);
        Network[] networks = [.. groups.Select(Join)];
        var components = networks
            .SelectMany(network => network.Components)
            .OrderBy(component => component.Member.Component)
            .ToLookup(component => component.Member.Session);
        SessionResult[] sessions =
        [
            .. fits.Select((fit, index) => new SessionResult(fit, paths[index], [.. components[index]])),
        ];
        return new NetworksResult(study, sessions, matches, networks);

        Network Join(Member[] members, int index)
        {
            var isUnmatched = fits.Length > 1 && members.Length == 1;
            return new Network(
                index,
                [.. members.Select(member => Describe(fits[member.Session], member, index, isUnmatched))],
                [.. matches.Where(match => members.Contains(match.First) && members.Contains(match.Second))]
            );
        }
    }

    public Network[] With(Standing standing) => [.. Networks.Where(network => network.Standing == standing)];

    private static Task<RankStep[]> PathAsync(NetworksStudy study, SessionFit fit)
    {
        // Core consistency may rise again, so the evidence goes on past the chosen rank.
        if (study.Rank().IsAuto())
        {
            return fit.StepsAsync(1, study.Model.MaxRank);
        }

        return fit.StepsAsync(study.Model.Method == NetworksMethod.Srscpd ? 1 : fit.Rank, fit.Rank);
    }

    private static NetworkComponent Describe(SessionFit fit, Member member, int network, bool isUnmatched)
    {
        var tensor = fit.Tensor;
        var loadings = fit.Model.Factors[0].Column(member.Component);
        var spectrum = fit.Model.Factors[1].Column(member.Component);
        var weight = fit.Model.Weights[member.Component];
        double[] course = [.. fit.Model.Factors[2].Column(member.Component).Select(value => value * weight)];
        (bool Holds, ArtefactFlag Flag)[] flags =
        [
            (isUnmatched, ArtefactFlag.Unmatched),
            (Concentration.IsBurst(course), ArtefactFlag.Burst),
            (Concentration.IsOneChannel(loadings), ArtefactFlag.OneChannel),
            (Concentration.HasNoPeak(spectrum), ArtefactFlag.NoPeak),
        ];
        return new NetworkComponent(member, tensor.Name)
        {
            Network = network,
            Loadings = loadings,
            Spectrum = spectrum,
            Course = course,
            PeakFrequency = tensor.Frequencies[TensorPrimitives.IndexOfMax<double>(spectrum)],
            Channels = [.. Concentration.Strongest(loadings).Select(channel => tensor.Channels[channel].Name)],
            Share = tensor.Norm() > 0 ? weight / tensor.Norm() : 0,
            Flags = [.. flags.Where(flag => flag.Holds).Select(flag => flag.Flag)],
            Envelope = tensor.Times is null ? null : EnvelopeSpectrum.Of(course, tensor.Times),
        };
    }
}
