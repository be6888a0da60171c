using Polyad.Analyses.Results;
using static System.FormattableString;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Seizures;

/// <summary>What a seizure study found, in words.</summary>
internal static class SeizureFindings
{
    private const int LevelDigits = 2;

    public static IEnumerable<Finding> Of(SeizureResult result)
    {
        if (result.BestAgreement is { } agreement)
        {
            yield return Finding.Note(Agreement(agreement, result.Agreement.Length));
        }

        yield return Finding.Note(
            Paragraph(
                $"With {result.Study.Model.MethodName()}, {ForegroundShare(result)} edges lie outside the background, "
                    + $"in {Count(result.Stages.Length - 1, "cluster")}.",
                Verdict(result)
            )
        );
        foreach (
            var (place, (number, stage)) in result
                .Foreground.OrderByDescending(cluster => cluster.Stage.IsTimed)
                .Index()
        )
        {
            var text = $"{Name(number)}{Standing(stage, isFirst: place == 0)}: {Describe(result, stage)}";
            yield return new Finding(FindingKind.Stage, text, stage.Supported, stage.PValue);
        }

        if (result.SupportedStages > 0)
        {
            var names = result.Leading.Select(part => Channel(result.Networks.Channels[part.Channel].Name));
            yield return Finding.Note(
                "By how early and how strongly they take part in the supported stages, "
                    + $"the channels rank: {List(names)}."
            );
        }

        if (result.Choice is { } choice)
        {
            yield return Finding.Note($"Leaving one seizure out chose {Chosen(result.Study.Model, choice)}.");
        }
    }

    public static string Name(int cluster) => $"Cluster {Number(cluster)}";

    public static string ForegroundShare(SeizureResult result) =>
        $"{Number(result.ForegroundEdges)} of {Number(result.Networks.EdgeCount)}";

    public static string Describe(SeizureResult result, SeizureStage stage)
    {
        var channels = List(result.ChannelsOf(stage).Select(Channel));
        var edges = $"{Count(stage.Edges.Length, "edge")} joining channels {channels}";
        if (stage is { Supported: false, PValue: { } p })
        {
            return $"{edges}. Their changes agree between the seizures no better than some of "
                + $"{Count(result.Networks.EdgeCount, "edge")} would by chance (p = {Number(p)}).";
        }

        if (stage.IsSteady)
        {
            return $"{edges}, locked at {Number(stage.Box.Level, LevelDigits)} throughout.";
        }

        var evidence = stage.PValue is { } chance ? $" (p = {Number(chance)})" : "";
        return $"{edges}, {Change(result, stage)}{evidence}.";
    }

    /// <summary>Why there is no test; null where there is one.</summary>
    public static string? Obstacle(SeizureResult result) =>
        result.Obstacle switch
        {
            StageObstacle.OneSeizure => "the test asks whether a change recurs, and there is only one seizure",
            StageObstacle.TooFewTimes =>
                $"the test needs {Count(SeizureStaging.FewestTimes, "time")} beyond the filter's reach of the ends, "
                    + $"and these seizures have {Number(result.Networks.Ends.Between(result.Networks.Times.Length))}",
            _ => null,
        };

    public static string Chosen(SeizureModelSettings model, SeizureChoice choice)
    {
        var problem = choice.Problem;
        var rank = Invariant($"rank {problem.Rank}");
        return model.IsSparse()
            ? $"{rank} and sparsity [{Number(problem.EdgeSparsity)}, {Number(problem.TimeSparsity)}]"
            : rank;
    }

    private static string? Verdict(SeizureResult result)
    {
        if (Obstacle(result) is { } obstacle)
        {
            return $"No cluster could be tested: {obstacle}. Noise gives clusters and times too.";
        }

        return result.SupportedStages switch
        {
            0 => "The data support none as a stage.",
            1 => "The data support 1 as a stage.",
            var several => $"The data support {Number(several)} as stages.",
        };
    }

    private static string Standing(SeizureStage stage, bool isFirst) =>
        stage.Supported switch
        {
            null => " was not tested",
            false => " is not supported as a stage",
            true => isFirst ? " comes first" : "",
        };

    private static string Change(SeizureResult result, SeizureStage stage)
    {
        var networks = result.Networks;
        var box = stage.Box;
        var from = box.Span.First == 0 ? "the start" : networks.At(box.Span.First);
        var to = box.Span.Last == networks.Times.Length - 1 ? "the end" : networks.At(box.Span.Last);
        var direction = box.Change > 0 ? "more" : "less";
        var reference = result.Study.Model.Baseline is null ? "at other times" : "in the baseline";
        return $"{direction} locked from {from} to {to}: {Number(box.Level, LevelDigits)}, "
            + $"against {Number(box.Reference, LevelDigits)} {reference}";
    }

    private static string Agreement(double index, int tries) =>
        Paragraph(
            $"The clusters agree with the planted classes at an adjusted Rand index of {Number(index)}.",
            tries > 1
                ? $"That is the best of {Count(tries, "try", "tries")}, picked by an oracle that knows the truth, "
                    + "as no real study can."
                : null
        );
}
