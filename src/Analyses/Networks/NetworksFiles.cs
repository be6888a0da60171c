using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Networks;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Networks;

/// <summary>The factors, arrays and tables of a study of networks.</summary>
internal static class NetworksFiles
{
    public static void Write(NetworksResult result, IStore store, ResultWriter results)
    {
        var first = result.Sessions[0].Fit.Tensor;
        results.Axis("channel", [.. first.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", first.Frequencies);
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
            ];
    }

    public static Table MatchTable(NetworksResult result)
    {
        string[] columns = ["session_a", "component_a", "session_b", "component_b", "congruence"];
        return new Table(columns, result.Matches.Select(Row))
        {
            Name = "matches",
            Caption = "The components that were matched between sessions.",
        };

        object?[] Row(SessionMatch match) =>
            [
                result.Sessions[match.First.Session].Name,
                match.First.Component,
                result.Sessions[match.Second.Session].Name,
                match.Second.Component,
                match.Congruence,
            ];
    }
}
