using Polyad.Analyses.Results;
using Polyad.Inputs.Tensors;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Networks;

/// <summary>What a study of networks found, in words.</summary>
internal sealed class NetworksFindings(NetworksResult result)
{
    private const int NetworksNamed = 6;
    private const int UnmatchedNamed = 3;
    private const int ChannelsNamed = 5;
    private const int SessionsNamed = 3;

    private SubjectTensor First => result.Sessions[0].Fit.Tensor;

    public static string Title(Network network) => $"Network {network.Index}";

    public static string Reasons(Network network) =>
        string.Join(", ", network.Components.SelectMany(one => one.Flags.Select(flag => Reason(one, flag))).Distinct());

    public IEnumerable<Finding> All()
    {
        yield return Finding.Note($"{Overview()} {RankSource()}");
        foreach (var network in result.With(Standing.Network).Take(NetworksNamed))
        {
            yield return new(FindingKind.Network, $"{Title(network)}: {Describe(network)}.");
        }

        foreach (var network in result.With(Standing.OneSession).Take(UnmatchedNamed))
        {
            yield return new(
                FindingKind.Network,
                $"{Title(network)}: {Describe(network)} only, so it is either an artefact or particular to that session."
            );
        }

        if (result.With(Standing.Suspect) is [_, ..] flagged)
        {
            var named = flagged.Select(network => $"network {network.Index} ({Peak(network)}: {Reasons(network)})");
            yield return Finding.Note($"Likely artefacts: {List(named, 4)}.");
        }

        if (result is { Study.Simulate: { } simulate, Acp: { } acp })
        {
            yield return Finding.Note(
                $"The {Count(simulate.Networks, "planted network")} came back with an averaged congruence product "
                    + $"(ACP) of {Number(acp)}, where 1 is exact."
            );
        }
    }

    public string Describe(Network network)
    {
        var channels = network.StrongestChannels.Select(channel => Channel(First.Channels[channel].Name));
        var sessions = result.Sessions.Length > 1 ? $", in {Sessions(network)}" : "";
        var congruence = network.Congruence is { } mean ? $" (congruence {Number(mean, 2)})" : "";
        return $"{Peak(network)} at {List(channels, ChannelsNamed)}{sessions}{congruence}";
    }

    private static string Sessions(Network network) =>
        network.Components.Length > SessionsNamed
            ? Count(network.Components.Length, "session")
            : List(network.Components.Select(component => component.Session));

    private static string Reason(NetworkComponent component, ArtefactFlag flag) =>
        flag switch
        {
            ArtefactFlag.Unmatched => $"only in {component.Session}",
            ArtefactFlag.Burst => "a brief burst",
            ArtefactFlag.OneChannel => "one channel",
            _ => "no peak within the band",
        };

    private string Peak(Network network) =>
        First.FrequenciesAreIndices
            ? $"Frequency bin {Number(network.PeakFrequency)}"
            : $"{Number(network.PeakFrequency)} Hz";

    private string Overview() =>
        result.Sessions is [var only]
            ? $"{Count(only.Fit.Rank, "component was", "components were")} fitted."
            : $"{Count(result.With(Standing.Network).Length, "network was", "networks were")} found in more than one session.";

    private string RankSource()
    {
        var ranks = List(result.Sessions.Select(session => $"{session.Fit.Rank} in {session.Name}"), 4);
        if (result.Study.Rank().IsAuto())
        {
            return $"Core consistency chose the rank: {ranks}.";
        }

        return result.Sessions.Length > 1 ? $"The rank was set to {ranks}." : "The rank was set in the study.";
    }
}
