using Polyad.Reports.Drawing;

namespace Polyad.Reports;

internal sealed record Lane(string Label, params Stretch[] Stretches)
{
    /// <summary>Whiskers under the stretches, such as where each boundary may lie.</summary>
    public Stretch[] Uncertain { get; init; } = [];
}

/// <summary>Labelled stretches of time, in lanes from the top down.</summary>
internal sealed record Timeline : Figure
{
    private readonly Axis x;
    private readonly Lane[] lanes;

    public Timeline(string title, Axis x, params Lane[] lanes)
        : base(title)
    {
        this.x = x;
        this.lanes = lanes;
        Width = FigureWidth.Full;
        Height = Math.Min(60 + 44 * lanes.Length, 600);
    }

    public Mark[] Marks { get; init; } = [];

    public override Table Data() =>
        new(
            ["lane", "kind", "label", $"{x.Text()} from", "to"],
            lanes.SelectMany(lane =>
                lane.Stretches.Select(stretch => Row(lane, "stretch", stretch))
                    .Concat(lane.Uncertain.Select(range => Row(lane, "uncertainty", range)))
            )
        )
        {
            Name = "timeline",
        };

    public override void Draw(Svg svg)
    {
        var ends = lanes
            .SelectMany(lane => lane.Stretches.Concat(lane.Uncertain))
            .SelectMany(stretch => new[] { stretch.From, stretch.To });
        var frame = new Frame(
            svg,
            new Scale(x, ends, padded: false),
            new Scale("", [.. lanes.Select(lane => lane.Label).Reverse()]),
            []
        );
        var half = Math.Min(0.28 * (frame.Y(0) - frame.Y(1)), 12);
        foreach (var (index, lane) in lanes.Index())
        {
            var middle = frame.Y(lanes.Length - 1 - index);
            foreach (var (place, stretch) in lane.Stretches.Index())
            {
                var from = frame.X(stretch.From);
                var to = frame.X(stretch.To);
                svg.Rectangle(
                    from,
                    middle - half,
                    Math.Max(to - 1, from + 1),
                    middle + half,
                    Palette.Colour(stretch.Colour ?? place),
                    0.4
                );
                svg.Text((from + to) / 2, middle, to - from > 14 ? Svg.Shorten(stretch.Label, to - from) : "");
            }

            // Neighbouring ranges often overlap, so they take turns at three heights.
            foreach (var (place, range) in lane.Uncertain.Index())
            {
                var from = frame.X(range.From);
                var to = frame.X(range.To);
                var at = middle + half + 4 + 5 * (place % 3);
                var whisker = new PathData()
                    .Move(from, at - 2)
                    .Line(from, at + 2)
                    .Move(from, at)
                    .Line(to, at)
                    .Move(to, at - 2)
                    .Line(to, at + 2);
                svg.Stroke(whisker, Palette.Ink, 1.3);
            }
        }

        frame.Rule(Marks, []);
    }

    private static object?[] Row(Lane lane, string kind, Stretch stretch) =>
        [lane.Label, kind, stretch.Label, stretch.From, stretch.To];
}
