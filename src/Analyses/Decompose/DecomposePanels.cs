using Polyad.Reports;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Decompose;

/// <summary>The figures of one tensor's decomposition.</summary>
internal static class DecomposePanels
{
    private const int ComponentsDrawn = 30;
    private const int ColumnsDrawn = 6;
    private const int CoreEntriesDrawn = 16;

    private static readonly Axis FitAxis = new("Fit", "1 − relative error");

    public static string Peaks(Decomposition fit, int component) =>
        $"peaks at {List(fit.Factors.Select((factor, axis) => TensorAxes.Peak(fit.Tensor, axis, factor.Column(component))), 8)}";

    public static void Model(Decomposition fit, Section section)
    {
        var tensor = fit.Tensor;
        var names = TensorAxes.Names(fit.Tensor);
        if (fit.Sum is null)
        {
            section.Text(
                "Each axis has a basis of orthonormal columns, numbered from 0, and the core says how strongly each combination of "
                    + "columns is present."
            );
            foreach (var (axis, factor) in fit.Factors.Index())
            {
                var columns = Enumerable.Range(0, Math.Min(factor.Columns, ColumnsDrawn));
                section.Panel(
                    TensorAxes.Title(names[axis]),
                    factor.Columns > ColumnsDrawn ? $"The first {ColumnsDrawn} of {factor.Columns} columns." : "",
                    columns.Select(column =>
                        TensorAxes.Plot($"Column {column}", tensor, axis, factor.Column(column), axis)
                    )
                );
            }

            section.Panel("Core", $"Entries are named by their columns of {List(names, 8)}.", Core(fit));
            return;
        }

        section.Text(
            "Each component is the outer product of its columns, drawn here at unit length. They are numbered from 0, as in the factor "
                + "files."
        );
        foreach (var (component, weight) in fit.Sum.Weights.Take(ComponentsDrawn).Index())
        {
            var text =
                weight > 0
                    ? $"Its norm is {Percent(weight / tensor.Norm())} of the tensor's. It {Peaks(fit, component)}.{Chosen(fit, component)}"
                    : "It is zero.";
            section.Panel(
                $"Component {component}",
                text,
                fit.Factors.Select(
                        (factor, axis) =>
                            TensorAxes.Plot(
                                TensorAxes.Title(names[axis]),
                                tensor,
                                axis,
                                factor.Column(component),
                                component
                            )
                    )
                    .Select(figure =>
                        names.Length is 2 or 4 ? figure with { Width = FigureWidth.Half, Height = 190 } : figure
                    )
            );
        }

        section.Text(
            fit.Ranks[0] > ComponentsDrawn ? $"The first {ComponentsDrawn} are drawn; factors/ has them all." : ""
        );
    }

    public static void Evidence(Decomposition fit, Section section)
    {
        double[] ranks = [.. fit.HeldOut.Select(step => (double)step.Rank)];
        Figure?[] figures =
        [
            ranks.Length == 0
                ? null
                : new LinePlot(
                    "Error on hidden entries",
                    new Axis("Rank"),
                    new Axis("Unexplained", "%")
                    {
                        Log = fit.HeldOut.All(step => step is { HeldOut: > 0, Training: > 0 }),
                    },
                    Errors("hidden", step => step.HeldOut),
                    Errors("fitted", step => step.Training) with
                    {
                        Colour = -1,
                    }
                )
                {
                    Marks = [new(HeldOutRank.Choose(fit.HeldOut), "chosen")],
                },
            ByRank("Fit at each rank", FitAxis, fit.FitsByRank),
            ByRank(
                "Variance explained",
                new Axis("Variance explained", "%"),
                [.. fit.Rho?.VarianceExplained.Select(share => 100 * share) ?? []]
            ),
            fit.History.Length < 2
                ? null
                : new LinePlot("Convergence", new Axis("Sweep"), FitAxis, Series.Indexed("", fit.History, 1)),
        ];
        Figure[] drawn = [.. figures.OfType<Figure>()];
        section.Figures(drawn.Select(figure => drawn.Length == 3 ? figure : figure with { Width = FigureWidth.Half }));

        Series Errors(string label, Func<HeldOutStep, double> share) =>
            new(label, ranks, [.. fit.HeldOut.Select(step => 100 * share(step))]) { Style = SeriesStyle.LineAndPoints };

        static LinePlot? ByRank(string title, Axis axis, double[] values) =>
            values.Length == 0
                ? null
                : new(
                    title,
                    new Axis("Rank"),
                    axis,
                    Series.Indexed("", values, 1) with
                    {
                        Style = SeriesStyle.LineAndPoints,
                    }
                );
    }

    private static string Chosen(Decomposition fit, int component)
    {
        var names = TensorAxes.Names(fit.Tensor);
        var stored = fit.Tensor.StoredOrder();
        string[] active =
        [
            .. (fit.Rho?.Components[component].Penalties ?? []).SelectMany(
                (penalty, axis) =>
                    new[]
                    {
                        (Name: "sparsity", Value: penalty.Sparsity),
                        (Name: "smoothness", Value: penalty.Smoothness),
                    }
                        .Where(one => one.Value > 0)
                        .Select(one => $"{names[stored[axis]]} {one.Name} {Number(one.Value)}")
            ),
        ];
        return active.Length == 0 ? "" : $" Penalties: {List(active, 12)}.";
    }

    private static BarPlot Core(Decomposition fit)
    {
        var core = fit.Core!;
        var ranks = fit.Ranks;
        var norm = fit.Tensor.Norm();
        int[] largest =
        [
            .. Enumerable
                .Range(0, core.Length)
                .OrderByDescending(entry => Math.Abs(core[entry]))
                .Take(CoreEntriesDrawn),
        ];
        string[] names =
        [
            .. largest.Select(entry =>
                string.Join(
                    ',',
                    ranks.Select((rank, axis) => entry / ranks.Skip(axis + 1).Aggregate(1, (a, b) => a * b) % rank)
                )
            ),
        ];
        return new BarPlot(
            "The largest entries",
            "Core entry",
            names,
            new Axis("Explained", "%"),
            [.. largest.Select(entry => norm > 0 ? 100 * Math.Pow(core[entry] / norm, 2) : 0)]
        )
        {
            Width = FigureWidth.Full,
        };
    }
}
