using Polyad.Numerics.Networks;
using Polyad.Numerics.Ranks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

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
    TestedMatch[] Matches,
    Network[] Networks
)
{
    public double MeanFit => Sessions.Average(session => session.Fit.Run.Fit);

    /// <summary>The averaged congruence product with the planted networks; null for real data.</summary>
    public double? Acp => Sessions.Average(session => session.Fit.Recovery?.Average());

    public Network[] Supported => [.. Networks.Where(network => network.Standing.Supported == true)];

    public string[] Channels => [.. Sessions[0].Fit.Tensor.Channels.Select(channel => channel.Name)];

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

    /// <param name="study">With its defaults filled in.</param>
    public static async Task<NetworksResult> OfAsync(NetworksStudy study, SessionFit[] fits, Job job)
    {
        var paths = await Task.WhenAll(fits.Select(fit => PathAsync(study, fit)));
        var comparisons = fits.Sum(fit => fit.Rank);
        var judged = await Task.WhenAll(
            fits.Select((fit, session) => new ComponentJudge(study, fit, comparisons).JudgeAsync(session, job))
        );
        var matches = await MatchAsync(fits, judged, study.Seed, job);
        var groups = SessionMatching.Networks([.. fits.Select(fit => fit.Rank)], matches.Select(match => match.Pair));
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
            ComponentFlag[] unmatched = fits.Length > 1 && members.Length == 1 ? [ComponentFlag.Unmatched] : [];
            var own = members
                .Select(member => judged[member.Session][member.Component])
                .Select(component => component with { Network = index, Flags = [.. unmatched, .. component.Flags] });
            var within = matches.Where(match =>
                members.Contains(match.Pair.First) && members.Contains(match.Pair.Second)
            );
            return new Network(index, [.. own], [.. within]);
        }
    }

    private static Task<RankStep[]> PathAsync(NetworksStudy study, SessionFit fit)
    {
        // Core consistency may rise again, so the evidence goes on past the chosen rank.
        if (study.Rank().IsAuto())
        {
            return fit.StepsAsync(1, study.Model.MaxRank);
        }

        return fit.StepsAsync(study.Model.Method == NetworksMethod.Srscpd ? 1 : fit.Rank, fit.Rank);
    }

    /// <summary>Only components that may be networks are tested, as two backgrounds are always alike.</summary>
    private static async Task<TestedMatch[]> MatchAsync(
        SessionFit[] fits,
        NetworkComponent[][] components,
        long seed,
        Job job
    )
    {
        var pairs = SessionMatching.Pairs([.. fits.Select(fit => fit.Model.Factors[..2])]);
        if (pairs.Length == 0)
        {
            return [];
        }

        MatchCandidate[] candidates =
        [
            .. components
                .SelectMany(session => session)
                .Where(component => component.Standing.Supported != false)
                .Select(component => new MatchCandidate(component.Member, component.Loadings, component.Spectrum)),
        ];
        var pValues = await job.RunAsync(new TestMatches(job.Store.Put(candidates), job.Store.Put(pairs), seed));
        return [.. pairs.Zip(pValues, (pair, pValue) => new TestedMatch(pair, pValue))];
    }
}
