using Polyad.Analyses.Results;
using static System.FormattableString;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Seizures;

/// <summary>What a seizure study found, in words.</summary>
internal static class SeizureFindings
{
    private const int MostStagesNamed = 6;

    public static IEnumerable<Finding> Of(SeizureResult result)
    {
        if (result.BestAgreement is { } agreement)
        {
            yield return Finding.Note(Agreement(agreement, result.Agreement.Length));
        }

        yield return Finding.Note(
            $"With {result.Study.Model.MethodName()}, {ForegroundShare(result)} edges stand out from the background, "
                + $"in {Count(result.Stages.Length - 1, "cluster")}."
        );
        var named = result.Foreground.OrderBy(cluster => cluster.Stage.IsSteady).Take(MostStagesNamed);
        foreach (var (place, (number, stage)) in named.Index())
        {
            var order = place == 0 && !stage.IsSteady ? " comes first" : "";
            yield return new Finding(FindingKind.Stage, $"{Name(number)}{order}: {Describe(result, stage)}");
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
        var networks = result.Networks;
        var from = stage.Active.First == 0 ? "the start" : networks.At(stage.Active.First);
        var to = stage.Active.Last == networks.Times.Length - 1 ? "the end" : networks.At(stage.Active.Last);
        var channels = List(result.ChannelsOf(stage).Select(Channel));
        return $"{Count(stage.Edges.Length, "edge")} joining channels {channels}, "
            + (stage.IsBelow ? "less locked than the background " : "")
            + (stage.IsSteady ? "throughout." : $"from {from} to {to}.");
    }

    public static string Chosen(SeizureModelSettings model, SeizureChoice choice)
    {
        var problem = choice.Problem;
        var rank = Invariant($"rank {problem.Rank}");
        return model.IsSparse()
            ? $"{rank} and sparsity [{Number(problem.EdgeSparsity)}, {Number(problem.TimeSparsity)}]"
            : rank;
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
