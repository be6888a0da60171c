using Polyad.Analyses.Results;
using Polyad.Inputs.Connectivity;
using Polyad.Numerics.Connectivity;
using Polyad.Reports;
using static System.FormattableString;
using static Polyad.Analyses.Seizures.SeizureFindings;

namespace Polyad.Analyses.Seizures;

/// <summary>The page of a seizure study.</summary>
internal sealed class SeizureReport(SeizureResult result, Report report)
{
    private const int Grey = -1;
    private const int MostBars = 24;

    private static readonly Axis Locking = new("Phase locking");

    private readonly NetworkSet networks = result.Networks;
    private readonly SeizureModelSettings model = result.Study.Model;

    public void Write()
    {
        Facts();
        report.Warnings.AddRange(SeizureMethods.Warnings(result));
        report.Describe(SeizureMethods.Of(result), References.Hossvd);
        Stages();
        if (result.Leading.Length > 0)
        {
            Channels(result.Leading);
        }

        if (result.Components is { } components)
        {
            Components(components);
        }

        if (result.Choice is { } choice)
        {
            Choice(choice);
        }
    }

    private static int ColourOf(int cluster) => cluster - 1;

    private static string Verdict(SeizureStage stage) =>
        stage.Supported switch
        {
            true => "a supported stage",
            false => "not supported",
            null => "not tested",
        };

    private void Facts()
    {
        report.Facts.Add(new("Seizures", Words.Number(networks.Names.Length)));
        report.Facts.Add(new("Channels", Words.Number(networks.Channels.Length)));
        report.Facts.Add(new("Edges outside the background", ForegroundShare(result)));
        report.Facts.Add(new("Supported stages", result.Obstacle is null ? SupportedShare() : "not tested"));
        if (model.HasRank())
        {
            report.Facts.Add(new("Rank", Words.Number(result.Fit.Problem.Rank)));
        }

        if (result.BestAgreement is { } agreement)
        {
            report.Facts.Add(new("Adjusted Rand index", Words.Number(agreement)));
        }
    }

    private string SupportedShare() =>
        $"{Words.Number(result.SupportedStages)} of {Words.Number(result.Stages.Length - 1)}";

    private void Stages()
    {
        var evidence = Obstacle(result) is { } obstacle
            ? $"These were not tested, as {obstacle}."
            : "A cluster is a stage only if its locking changes alike in the seizures. Its p-value is the chance that "
                + "any group of edges agrees as well between seizures that share nothing. With few seizures or few "
                + "times, even a real stage may fail this test.";
        var section = report.Section(
            "Stages",
            "Each cluster is a group of edges, pairs of channels, with similar phase locking. Any recording gives "
                + $"clusters, even noise. {evidence}"
        );
        Lane[] lanes = [.. result.Foreground.Select(cluster => LaneOf(cluster.Number, cluster.Stage))];
        if (lanes.Length > 0)
        {
            var whole = networks.TimeAxis with { Min = networks.Times[0], Max = networks.Times[^1] };
            section.Figures(new Timeline("When each cluster stands out", whole, lanes) { Caption = Caveat() });
        }

        foreach (var (number, stage) in result.Foreground)
        {
            var heading = $"{Name(number)}: {Verdict(stage)}";
            section.Panel(heading, Describe(result, stage), Graph(number, stage), Courses(number, stage));
        }
    }

    private string Caveat() =>
        result.Obstacle is null ? "Only supported stages count." : "These clusters were not tested.";

    private void Channels(RankedChannel[] leading)
    {
        var shown = leading[..Math.Min(leading.Length, MostBars)];
        var bars = new Bars("", [.. shown.Select(part => part.Strength)])
        {
            Colours = [.. shown.Select(part => ColourOf(part.Cluster!.Value))],
        };
        var plot = new BarPlot(
            "The first channels, in order of rank",
            "Channel",
            [.. shown.Select(NameOf)],
            new Axis("Strength"),
            bars
        )
        {
            Width = FigureWidth.Full,
            Caption = "Each has the colour of its first stage.",
        };
        var onset = networks.InSeconds ? "Onset (s)" : "Onset";
        var text =
            "Channels are ranked by the onset of the first stage that they take part in, and then by their strength in "
            + "it: the sum of their edges' changes of phase locking. The order itself is not tested, and has not been "
            + $"validated against onset zones. {Caveat()}";
        report
            .Section("Channels", text)
            .Figures(plot)
            .Table(
                new Table(
                    ["Rank", "Channel", "First stage", onset, "Strength", "In all stages"],
                    leading.Select(ChannelRow)
                )
            );
    }

    private string NameOf(RankedChannel part) => networks.Channels[part.Channel].Name;

    private object?[] ChannelRow(RankedChannel part, int place)
    {
        var cluster = part.Cluster!.Value;
        var onset = networks.Times[result.Stages[cluster].Active.First];
        return [place + 1, NameOf(part), Name(cluster), onset, part.Strength, part.TotalStrength];
    }

    private Lane LaneOf(int number, SeizureStage stage)
    {
        var untimed = new Stretch(networks.Times[0], networks.Times[^1], "no stage", Grey);
        var timed = Span(number, stage) with { Label = Words.Count(stage.Edges.Length, "edge") };
        return new(Name(number), stage.IsTimed ? timed : untimed);
    }

    private Stretch Span(int number, SeizureStage stage) =>
        new(networks.Times[stage.Active.First], networks.Times[stage.Active.Last], Colour: ColourOf(number));

    private ChannelGraph Graph(int number, SeizureStage stage)
    {
        var links = networks.Links(stage.Edges, result.Loading);
        return new("Edges", networks.Channels, links) { Colour = ColourOf(number), Weight = Axis.Loading };
    }

    private LinePlot Courses(int number, SeizureStage stage)
    {
        var times = networks.Times;
        var seizures = networks.Names.Select(
            (name, seizure) =>
                new Series(name, times, stage.Courses.Row(seizure).ToArray()) { Style = SeriesStyle.Faint }
        );
        Series[] lines =
        [
            .. seizures,
            new("Background", times, result.Background.MeanCourse) { Style = SeriesStyle.Dashed, Colour = Grey },
            new(Name(number), times, stage.MeanCourse) { Colour = ColourOf(number) },
        ];
        return new("Mean of its edges", networks.TimeAxis, Locking, lines)
        {
            Width = FigureWidth.TwoThirds,
            Shaded = stage.IsTimed ? [Span(number, stage)] : [],
            Caption = "Pale lines are single seizures.",
        };
    }

    private void Components(SeizureComponent[] components)
    {
        var fit = result.Fit;
        var text = Words.Paragraph(
            "The edges were clustered by their loadings on these components, "
                + $"which have a fit of {Words.Number(fit.Kept.Fit)}.",
            model.IsSparse() ? "A sparse model leaves the background unexplained on purpose, so its fit is low." : null,
            fit.Starts.Length > 1
                ? $"{Words.Number(fit.AgreeingStarts)} of {Words.Count(fit.Starts.Length, "start")} "
                    + "reached this solution."
                : null
        );
        var spare = result.Stages.Length;
        int[] colours = [.. components.Select(component => ColourOf(component.Cluster ?? spare++))];
        report.Section("Components", text).Figures(Profiles(components, colours), Weights(components, colours));
    }

    private static string ComponentName(int number) => Invariant($"Component {number}");

    private LinePlot Profiles(SeizureComponent[] components, int[] colours)
    {
        var lines = components.Select(
            (component, number) =>
                new Series(ComponentName(number), networks.Times, component.Profile) { Colour = colours[number] }
        );
        return new("Time profiles", networks.TimeAxis, Axis.Loading, [.. lines])
        {
            Width = FigureWidth.TwoThirds,
            Caption = Words.Paragraph(
                "Each has the colour of the cluster that loads on it.",
                result.Reduction.Seizure is null ? "They are averaged over the seizures." : null
            ),
        };
    }

    private BarPlot Weights(SeizureComponent[] components, int[] colours)
    {
        var own = components.Select(
            (component, number) =>
                new Bars(ComponentName(number), component.Weights)
                {
                    Colours = [.. networks.Names.Select(_ => colours[number])],
                }
        );
        Bars[] bars = result.Reduction.Seizure is { Columns: 1 } shared ? [new("", shared.Values)] : [.. own];
        return new("Weights of the seizures", "Seizure", networks.Names, new Axis("Weight"), bars)
        {
            Levels = [new Mark(result.EqualWeight)],
            Caption = "The line marks equal weights. A seizure well below it shares little with the others.",
        };
    }

    private void Choice(SeizureChoice choice)
    {
        var lines = choice
            .Curves()
            .Select(curve => new Series(
                model.IsSparse() ? $"γ1 = {Words.Number(curve.Sparsity, 2)}" : "",
                curve.Ranks,
                curve.MeanScores
            )
            {
                Style = SeriesStyle.LineAndPoints,
            });
        var plot = new LinePlot("Score on the held-out seizure", new Axis("Rank"), new Axis("Score"), [.. lines])
        {
            Width = FigureWidth.Full,
            Marks = [new Mark(choice.Problem.Rank, "chosen")],
        };
        var text =
            "For each candidate the edges were clustered without one seizure, and scored by how much of that "
            + "seizure's changes the clusters explain, times how well they agree with those found without the other "
            + "seizures. The simplest candidate within one standard error of the best was kept: "
            + $"{Chosen(model, choice)}.";
        report.Section("Choice of the model", text).Figures(plot);
    }
}
