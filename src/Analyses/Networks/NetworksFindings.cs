using Polyad.Analyses.Results;
using Polyad.Inputs.Tensors;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Networks;

/// <summary>What a study of networks found, in words.</summary>
internal sealed class NetworksFindings(NetworksResult result)
{
    private const int NetworksNamed = 16;
    private const int OthersNamed = 4;
    private const int ChannelsNamed = 5;
    private const int SessionsNamed = 3;

    private SubjectTensor First => result.Sessions[0].Fit.Tensor;

    /// <summary>Only what is supported is called a network. Both kinds share one numbering.</summary>
    public static string Title(Network network) =>
        network.Standing.Supported == true ? $"Network {network.Index}" : $"Candidate {network.Index}";

    public static string Reasons(Network network)
    {
        var flags = network.Components.SelectMany(component => component.Flags).Distinct();
        return string.Join(", ", flags.Where(flag => flag != ComponentFlag.Unmatched).Select(Reason));
    }

    public IEnumerable<Finding> All() =>
        [
            Finding.Note($"{Overview()} {RankSource()}"),
            .. result.Supported.Take(NetworksNamed).Select(Supported),
            .. Matches(),
            .. Unsupported(),
            .. Recovery(),
        ];

    public string Describe(Network network)
    {
        var channels = network.StrongestChannels.Select(ChannelName);
        var place = $"{Frequency(network)} at {List(channels, ChannelsNamed)}";
        if (result.Sessions.Length == 1)
        {
            return place;
        }

        return network.Congruence is { } mean
            ? $"{place}, in {Sessions(network)} (congruence {Number(mean, 2)})"
            : $"{place}, in {Sessions(network)} only";
    }

    /// <summary>Of a supported network.</summary>
    public static string Evidence(Network network)
    {
        var sessions =
            network.Leading.Length < network.Components.Length
                ? $" It is supported in {network.Leading.Length} of these {network.Components.Length} sessions."
                : "";
        return $"Its peak is {Number(network.Peak!.Height, 2)} times the background.{sessions}";
    }

    private static string Sessions(Network network) =>
        network.Components.Length > SessionsNamed
            ? Count(network.Components.Length, "session")
            : List(network.Components.Select(component => component.Session));

    private static string Reason(ComponentFlag flag) =>
        flag switch
        {
            ComponentFlag.Burst => "a brief burst",
            ComponentFlag.OneChannel => "one channel",
            ComponentFlag.Muscle => "muscle",
            ComponentFlag.Mains => "the mains frequency",
            _ => "no spectral peak",
        };

    private static string Numbers(Network[] networks) =>
        (networks.Length == 1 ? "network " : "networks ")
        + List(networks.Select(one => Number(one.Index)), NetworksNamed);

    private Finding Supported(Network network) =>
        new(
            FindingKind.Network,
            $"{Title(network)}: {Describe(network)}. {Evidence(network)}",
            true,
            network.Peak!.PValue
        );

    private IEnumerable<Finding> Matches()
    {
        var matched = result.Supported.Where(network => network.Matches.Length > 0);
        foreach (var group in matched.GroupBy(network => network.Returns).OrderByDescending(group => group.Key))
        {
            var networks = Numbers([.. group]);
            var text = group.Key switch
            {
                true => $"Found again in another session, beyond what shuffled channels give: {networks}.",
                false => $"Not shown to return, as shuffled channels could match as well: {networks}.",
                null => $"Not tested for a return, which takes a peak in two sessions and enough channels: {networks}.",
            };
            yield return new(FindingKind.Match, text, group.Key, group.Min(network => network.MatchPValue));
        }
    }

    private IEnumerable<Finding> Unsupported()
    {
        var others = result.Networks.Where(network => network.Standing.Supported != true);
        foreach (var group in others.GroupBy(network => network.Standing).OrderBy(group => group.Key))
        {
            var opening = group.Key switch
            {
                Standing.Untested when First.FrequenciesAreIndices =>
                    "Not tested for a peak, which needs input.frequencies",
                Standing.Untested => "Not tested for a peak, as there is too little time or too few frequencies",
                Standing.NoPeak => "Not supported, as no peak stands clear of the background",
                Standing.BriefEvent => "Not supported, as confined to a brief burst",
                _ => "Not supported, as likely artefacts",
            };
            var text = $"{opening}: {List(group.Select(Brief), OthersNamed)}.";
            yield return new(
                FindingKind.Network,
                text,
                group.Key.Supported,
                group.Min(network => network.Peak?.PValue)
            );
        }
    }

    private string Brief(Network network)
    {
        var channel = ChannelName(network.StrongestChannels[0]);
        var reasons = network.Standing == Standing.Artefact ? $": {Reasons(network)}" : "";
        return $"candidate {network.Index} ({Frequency(network)} at {channel}{reasons})";
    }

    private IEnumerable<Finding> Recovery()
    {
        if (result is { Study.Simulate: { } simulate, Acp: { } acp })
        {
            yield return Finding.Note(
                $"The {Count(simulate.Networks, "planted network")} came back with an averaged congruence product "
                    + $"(ACP) of {Number(acp)}, where 1 is exact."
            );
        }
    }

    private string ChannelName(int channel) => ChannelInProse(First.Channels[channel].Name);

    private string Frequency(Network network) =>
        First.FrequenciesAreIndices
            ? $"Frequency bin {Number(network.PeakFrequency)}"
            : $"{Number(network.PeakFrequency)} Hz";

    private string Overview()
    {
        var candidates = Count(result.Networks.Length, "candidate");
        return result.Supported.Length switch
        {
            0 => $"No network is supported, of {candidates}.",
            var count => $"{Count(count, "network is", "networks are")} supported by a spectral peak, of {candidates}.",
        };
    }

    private string RankSource()
    {
        if (!result.Study.Rank().IsAuto())
        {
            return "The rank was set in the study.";
        }

        var ranks = List(result.Sessions.Select(session => $"{session.Fit.Rank} in {session.Name}"), OthersNamed);
        return $"Core consistency chose the rank: {ranks}.";
    }
}
