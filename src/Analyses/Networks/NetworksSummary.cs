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

    [Description("Pairs of components that are the same network in two sessions.")]
    public required MatchSummary[] Matches { get; init; }

    [Description("In a simulation, the averaged congruence product with the planted networks.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Acp { get; init; }

    public static NetworksSummary Of(NetworksResult result) =>
        new()
        {
            Fit = result.MeanFit,
            Sessions = [.. result.Sessions.Select(SessionSummary.Of)],
            Matches =
            [
                .. result.Matches.Select(match => new MatchSummary(
                    [result.Sessions[match.First.Session].Name, result.Sessions[match.Second.Session].Name],
                    [match.First.Component, match.Second.Component],
                    match.Congruence
                )),
            ],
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

    public required ArtefactFlag[] Flags { get; init; }

    public static ComponentSummary Of(NetworkComponent component) =>
        new()
        {
            Network = component.Network,
            PeakFrequency = component.PeakFrequency,
            Channels = component.Channels,
            Flags = component.Flags,
        };
}

internal sealed record MatchSummary(
    string[] Sessions,
    int[] Components,
    [property: Description("The product of the channel and frequency cosines.")] double Congruence
);
