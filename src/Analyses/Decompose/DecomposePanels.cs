using Polyad.Analyses.Framework;
using Polyad.Reports;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Decompose;

/// <summary>The figures of one tensor's decomposition.</summary>
internal static class DecomposePanels
{
    private const int ComponentsDrawn = 30;
    private const int ColumnsDrawn = 6;
    private const int CoreEntriesDrawn = 16;
    private const int FiguresInARow = 3;
    private const int HalfRowHeight = 190;

    private static readonly Axis RankAxis = new("Rank");
    private static readonly Axis FitAxis = new("Fit", "1 − relative error");

    public static void Model(Decomposition fit, Section section)
    {
        if (fit.Core is null)
        {
            Components(fit, section);
        }
        else
        {
            Bases(fit, section);
        }
    }

    /// <summary>How the fit grew with the rank and with the sweeps.</summary>
    public static IEnumerable<Figure> Evidence(Decomposition fit)
    {
        List<Figure> figures = [];
        if (fit.Evidence is not null)
        {
            figures.Add(HiddenErrors(fit.Evidence));
        }

        if (fit.FitsByRank.Length > 0)
        {
            figures.Add(new LinePlot("Fit at each rank", RankAxis, FitAxis, ByRank("", fit.FitsByRank)));
        }

        if (fit.Rho is not null)
        {
            var explained = ByRank("", fit.Rho.VarianceExplained.Select(share => 100 * share));
            figures.Add(new LinePlot("Variance explained", RankAxis, new Axis("Variance explained", "%"), explained));
        }

        if (fit.History.Length > 1)
        {
            figures.Add(new LinePlot("Convergence", new Axis("Sweep"), FitAxis, Series.Indexed("", fit.History, 1)));
        }

        var width = figures.Count == FiguresInARow ? FigureWidth.Third : FigureWidth.Half;
        return figures.Select(figure => figure with { Width = width });
    }

    private static void Components(Decomposition fit, Section section)
    {
        section.Text(
            "Each component is the outer product of its columns, drawn here at unit length. "
                + "They are numbered from 0, as in the factor files."
        );
        var names = TensorAxes.Names(fit.Tensor);
        foreach (var component in fit.Components().Take(ComponentsDrawn))
        {
            var figures = names.Select((_, axis) => Column(component.Index, axis));
            section.Panel($"Component {component.Index}", Describe(fit, component), figures);
        }

        if (fit.Ranks[0] > ComponentsDrawn)
        {
            section.Text($"The first {ComponentsDrawn} are drawn; factors/ has them all.");
        }

        Figure Column(int component, int axis)
        {
            var column = fit.Factors[axis].Column(component);
            var figure = TensorAxes.Plot(Capitalized(names[axis]), fit.Tensor, axis, column, component);
            return names.Length is 2 or 4 ? figure with { Width = FigureWidth.Half, Height = HalfRowHeight } : figure;
        }
    }

    private static string Describe(Decomposition fit, Component component)
    {
        if (component.Share == 0)
        {
            return "It is zero.";
        }

        string[] penalties = [.. ChosenPenalties(fit, component)];
        return Paragraph(
            $"Its norm is {Percent(component.Share)} of the tensor's.",
            $"It peaks at {DecomposeFindings.Peaks(fit, component)}.",
            component.Verdict.Supported switch
            {
                true => "It predicts hidden entries.",
                false => "It is not supported: it does not clearly help to predict hidden entries.",
                null => null,
            },
            penalties.Length > 0 ? $"Penalties: {List(penalties, 12)}." : null
        );
    }

    private static IEnumerable<string> ChosenPenalties(Decomposition fit, Component component)
    {
        var names = TensorAxes.Names(fit.Tensor);
        foreach (
            var (axis, penalty) in fit.Tensor.StoredOrder().Zip(fit.Rho?.Components[component.Index].Penalties ?? [])
        )
        {
            if (penalty.Sparsity > 0)
            {
                yield return $"{names[axis]} sparsity {Number(penalty.Sparsity)}";
            }

            if (penalty.Smoothness > 0)
            {
                yield return $"{names[axis]} smoothness {Number(penalty.Smoothness)}";
            }
        }
    }

    private static void Bases(Decomposition fit, Section section)
    {
        section.Text(
            "Each axis has a basis of orthonormal columns, numbered from 0, "
                + "and the core says how strongly each combination of columns is present."
        );
        var names = TensorAxes.Names(fit.Tensor);
        foreach (var (axis, factor) in fit.Factors.Index())
        {
            var text = factor.Columns > ColumnsDrawn ? $"The first {ColumnsDrawn} of {factor.Columns} columns." : "";
            var figures = Enumerable
                .Range(0, Math.Min(factor.Columns, ColumnsDrawn))
                .Select(column => TensorAxes.Plot($"Column {column}", fit.Tensor, axis, factor.Column(column), axis));
            section.Panel(Capitalized(names[axis]), text, figures);
        }

        section.Panel("Core", $"Entries are named by their columns of {List(names, 8)}.", Core(fit));
    }

    private static BarPlot Core(Decomposition fit)
    {
        CoreEntry[] largest = [.. fit.CoreEntries().Take(CoreEntriesDrawn)];
        string[] names = [.. largest.Select(entry => string.Join(',', entry.Columns))];
        double[] percents = [.. largest.Select(entry => 100 * entry.Explained)];
        return new BarPlot("The largest entries", "Core entry", names, new Axis("Explained", "%"), percents)
        {
            Width = FigureWidth.Full,
        };
    }

    private static LinePlot HiddenErrors(RankEvidence evidence)
    {
        var unexplained = new Axis("Unexplained", "%")
        {
            Log = evidence.Steps.All(step => step is { HeldOut: > 0, Training: > 0 }),
        };
        var hidden = ByRank("hidden", evidence.Steps.Select(step => 100 * step.HeldOut));
        var fitted = ByRank("fitted", evidence.Steps.Select(step => 100 * step.Training));
        return new LinePlot("Error on hidden entries", RankAxis, unexplained, hidden, fitted with { Colour = -1 })
        {
            Marks = [new(evidence.Rank, "this model")],
            Caption = "Parts of the data were hidden from the fit. Only a real component helps to predict them.",
        };
    }

    private static Series ByRank(string label, IEnumerable<double> values)
    {
        var series = Series.Indexed(label, [.. values], 1);
        return series with { Style = SeriesStyle.LineAndPoints };
    }
}
