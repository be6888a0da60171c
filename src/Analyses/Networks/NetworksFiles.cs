using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Networks;

/// <summary>The factors, arrays and tables of a study of networks.</summary>
internal static class NetworksFiles
{
    public static void Write(NetworksResult result, IStore store, ResultWriter results)
    {
        results.Axis("channel", result.Channels);
        results.Axis("frequency", result.Sessions[0].Fit.Tensor.Frequencies);
        foreach (var fit in result.Sessions.Select(session => session.Fit))
        {
            fit.Tensor.Write(results, store);
            foreach (var (axis, factor) in fit.Tensor.Axes.Zip(fit.Model.ScaledFactors()))
            {
                results.Factor(fit.Tensor.Name, axis, factor);
            }

            if (fit.Tensor.Times is { } times)
            {
                results.Array($"times-{results.SafeName(fit.Tensor.Name)}", [times.Length], times);
            }
        }

        results.Table(SessionTable(result));
        results.Table(NetworkTable(result));
        results.Table(ComponentTable(result));
        if (result.Matches.Length > 0)
        {
            results.Table(MatchTable(result));
        }
    }

    public static Table SessionTable(NetworksResult result)
    {
        string[] columns = ["session", "rank", "fit", "core_consistency", "iterations", "converged"];
        return new Table(columns, result.Sessions.Select(session => Row(session.Name, session.Chosen)))
        {
            Name = "sessions",
        };

        static object?[] Row(string name, RankStep step) =>
            [name, step.Rank, step.Fit, step.CoreConsistency, step.Iterations, step.Stop == StopReason.Converged];
    }

    private static Table NetworkTable(NetworksResult result)
    {
        string[] columns =
        [
            "network",
            "peak_frequency",
            "sessions",
            "supported",
            "returns",
            "active_count",
            "active_channels",
        ];
        var names = result.Channels;
        return new Table(columns, result.Networks.Select(Row)) { Name = "networks" };

        object?[] Row(Network network) =>
            [
                network.Index,
                network.PeakFrequency,
                network.Components.Length,
                network.Standing.Supported,
                network.Returns,
                network.ActiveChannels.Length,
                string.Join(' ', network.ActiveChannels.Select(channel => Words.Channel(names[channel]))),
            ];
    }

    public static Table ComponentTable(NetworksResult result)
    {
        string[] columns =
        [
            "session",
            "component",
            "network",
            "peak_frequency",
            "channels",
            "relative_norm",
            "envelope_peak_hz",
            "flags",
            "supported",
            "peak_height",
            "p_value",
        ];
        var components = result.Sessions.SelectMany(session => session.Components);
        return new Table(columns, components.Select(Row)) { Name = "components" };

        static object?[] Row(NetworkComponent component) =>
            [
                component.Session,
                component.Member.Component,
                component.Network,
                component.PeakFrequency,
                string.Join(' ', component.Channels.Select(Words.Channel)),
                component.Share,
                component.Envelope?.Peak(),
                string.Join(' ', component.Flags.Select(flag => SettingType.Word(flag))),
                component.Standing.Supported,
                component.Peak?.Height,
                component.Peak?.PValue,
            ];
    }

    public static Table MatchTable(NetworksResult result)
    {
        string[] columns =
        [
            "session_a",
            "component_a",
            "session_b",
            "component_b",
            "congruence",
            "supported",
            "p_value",
        ];
        return new Table(columns, result.Matches.Select(Row))
        {
            Name = "matches",
            Caption = "The components that are alike in two sessions. Only those that may be networks are tested.",
        };

        object?[] Row(TestedMatch match) =>
            [
                result.Sessions[match.Pair.First.Session].Name,
                match.Pair.First.Component,
                result.Sessions[match.Pair.Second.Session].Name,
                match.Pair.Second.Component,
                match.Pair.Congruence,
                match.Supported,
                match.PValue,
            ];
    }
}
