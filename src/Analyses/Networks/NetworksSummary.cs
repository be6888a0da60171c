using System.ComponentModel;
using System.Text.Json.Serialization;
using Polyad.Numerics;

namespace Polyad.Analyses.Networks;

/// <summary>A study of networks' fields of summary.json.</summary>
internal sealed record NetworksSummary
{
    [Description("One minus the relative error; the mean of all sessions.")]
    public required double Fit { get; init; }

    public required SessionSummary[] Sessions { get; init; }

    [Description("In the order of their numbers.")]
    public required NetworkSummary[] Networks { get; init; }

    [Description("Pairs of components of two sessions whose congruence is above 0.6.")]
    public required MatchSummary[] Matches { get; init; }

    [Description("In a simulation, the averaged congruence product with the planted networks.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Acp { get; init; }

    public static NetworksSummary Of(NetworksResult result) =>
        new()
        {
            Fit = result.MeanFit,
            Sessions = [.. result.Sessions.Select(SessionSummary.Of)],
            Networks = [.. result.Networks.Select(network => NetworkSummary.Of(network, result))],
            Matches = [.. result.Matches.Select(match => MatchSummary.Of(match, result))],
            Acp = result.Acp,
        };
}

internal sealed record SessionSummary
{
    public required string Name { get; init; }

    [Description("Channels, frequencies and frames.")]
    public required int[] Shape { get; init; }

    public required int Rank { get; init; }

    public required double Fit { get; init; }

    public required int Iterations { get; init; }

    public required StopReason Stop { get; init; }

    [Description("The ranks that were tried, with core consistency in percent.")]
    public required RankStep[] Path { get; init; }

    [Description("In the order of the factors' columns.")]
    public required ComponentSummary[] Components { get; init; }

    public static SessionSummary Of(SessionResult session) =>
        new()
        {
            Name = session.Name,
            Shape = session.Fit.Tensor.Shape,
            Rank = session.Fit.Rank,
            Fit = session.Chosen.Fit,
            Iterations = session.Chosen.Iterations,
            Stop = session.Chosen.Stop,
            Path = session.Path,
            Components = [.. session.Components.Select(ComponentSummary.Of)],
        };
}

internal sealed record ComponentSummary
{
    [Description("Components that match between sessions have the same number.")]
    public required int Network { get; init; }

    public required double PeakFrequency { get; init; }

    [Description("Those with at least half of the largest loading, the strongest first.")]
    public required string[] Channels { get; init; }

    public required ComponentFlag[] Flags { get; init; }

    [Description("Whether it has a spectral peak and no sign of an artefact; null if no test could be made.")]
    public required bool? Supported { get; init; }

    [Description("Of its peak, corrected for all components of the study.")]
    public required double? PValue { get; init; }

    public static ComponentSummary Of(NetworkComponent component) =>
        new()
        {
            Network = component.Network,
            PeakFrequency = component.PeakFrequency,
            Channels = component.Channels,
            Flags = component.Flags,
            Supported = component.Standing.Supported,
            PValue = component.Peak?.PValue,
        };
}

internal sealed record NetworkSummary
{
    public required double PeakFrequency { get; init; }

    public required string[] Sessions { get; init; }

    [Description("Those whose loading is above 0.05 in each of the sessions that support it, or else in all.")]
    public required string[] ActiveChannels { get; init; }

    [Description("Whether it is supported in any session; null if no test could be made.")]
    public required bool? Supported { get; init; }

    [Description("Whether any two of its sessions match beyond chance; null if no match was tested.")]
    public required bool? Returns { get; init; }

    public static NetworkSummary Of(Network network, NetworksResult result)
    {
        var channels = result.Channels;
        return new()
        {
            PeakFrequency = network.PeakFrequency,
            Sessions = [.. network.Components.Select(component => component.Session)],
            ActiveChannels = [.. network.ActiveChannels.Select(channel => channels[channel])],
            Supported = network.Standing.Supported,
            Returns = network.Returns,
        };
    }
}

internal sealed record MatchSummary
{
    public required string[] Sessions { get; init; }

    public required int[] Components { get; init; }

    [Description("The product of the channel and frequency cosines.")]
    public required double Congruence { get; init; }

    [Description("Whether the maps are more alike than with shuffled channels; null if no test was made.")]
    public required bool? Supported { get; init; }

    [Description("Corrected for all pairs of the study.")]
    public required double? PValue { get; init; }

    public static MatchSummary Of(TestedMatch match, NetworksResult result)
    {
        var (first, second, congruence) = match.Pair;
        return new()
        {
            Sessions = [result.Sessions[first.Session].Name, result.Sessions[second.Session].Name],
            Components = [first.Component, second.Component],
            Congruence = congruence,
            Supported = match.Supported,
            PValue = match.PValue,
        };
    }
}
