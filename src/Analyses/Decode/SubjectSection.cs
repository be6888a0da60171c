using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>
/// One subject's part of the report: its held-out results, then each component as in Geyer et al.'s Table I and Figure
/// 3.
/// </summary>
internal sealed class SubjectSection(DecodedSubject decoded, bool zScored)
{
    private const int MostComponentsShown = 6;

    private static readonly Axis Weight = new("Weight", "a.u.");
    private static readonly Axis Difference = new("Difference", "a.u.");

    private readonly Subject subject = decoded.Subject;
    private readonly DecodeMethod method = decoded.Validation.Options.Method;
    private readonly Features features = decoded.Features;
    private readonly string[] channelNames =
    [
        .. decoded.Subject.Channels.Select(channel => Words.Channel(channel.Name)),
    ];

    private Axis Time => subject.HasTimes ? Axis.Time : new("Time", "index");

    private Axis Frequency => subject.HasFrequencies ? Axis.Frequency : new("Frequency", "index");

    private Mark[] Onset => subject.HasTimes && subject.Times[0] < 0 && subject.Times[^1] > 0 ? [new(0, "event")] : [];

    /// <summary>Such as "C3 and C4, near 12 Hz and 0.8 s".</summary>
    public static string Peaks(DecodedSubject decoded, int component)
    {
        var frequency = Words.Number(decoded.Peak(component, 1));
        var time = Words.Number(decoded.Peak(component, 2));
        return $"{Words.List(decoded.Electrodes(component).Take(3).Select(Words.Channel))}, near "
            + $"{(decoded.Subject.HasFrequencies ? $"{frequency} Hz" : $"frequency bin {frequency}")} and "
            + $"{(decoded.Subject.HasTimes ? $"{time} s" : $"time step {time}")}";
    }

    public void Write(Report report)
    {
        var section = report.Section(
            subject.Name,
            $"{subject.DescribeClasses()}; {Words.Count(channelNames.Length, "electrode")}."
        );
        section.Panel("Held-out trials", "", HeldOut());
        section.Panel(
            "Trial scores",
            "From here on, everything is from one fit to all trials, which is also the saved model."
                + (
                    Decoder.IsSupervised(method)
                        ? " It has seen these labels, so the classes lie further apart here than new trials will, even in noise."
                        : ""
                ),
            Scatters()
        );
        for (var index = 0; index < Math.Min(decoded.Views.Length, MostComponentsShown); index++)
        {
            section.Panel(
                $"Component {Words.Number(index)}",
                Describe(index),
                decoded.IsEmpty(index) ? [] : Views(decoded.Views[index])
            );
        }

        section.Text(
            decoded.Views.Length > MostComponentsShown
                ? $"All {Words.Count(decoded.Views.Length, "component")} are in the factors folder."
                : ""
        );
    }

    private Figure[] HeldOut()
    {
        var validation = decoded.Validation;
        string[] splits = [.. validation.Splits.Select((_, index) => Words.Number(index))];
        double[] accuracies = [.. validation.Performances.Select(split => split.Accuracy)];
        Figure accuracy =
            validation.Shuffled.Length > 0
                ? new Histogram("Accuracy with shuffled labels", new Axis("Accuracy"), validation.Shuffled)
                {
                    Counted = "Permutations",
                    Marks = [new(validation.Accuracy, "true labels")],
                }
                : new BarPlot("Accuracy of each split", "Split", splits, DecodeReport.Accuracy, accuracies)
                {
                    Levels = [new(validation.Chance, "chance")],
                };
        var confusion = new HeatMap(
            "Confusion matrix",
            new Cells("Predicted", subject.Classes),
            new Cells("True", subject.Classes),
            new Axis("Trials") { Min = 0 },
            validation.Confusion()
        );
        Figure[] figures =
        [
            accuracy,
            confusion,
            .. new[] { 1, features.Components.Length }.Take(features.Components.Length).Select(Selection),
        ];
        return
        [
            .. figures.Select(figure =>
                figure with
                {
                    Width = figures.Length == 3 ? FigureWidth.Third : FigureWidth.Half,
                }
            ),
        ];

        ChannelMap Selection(int components) =>
            new(
                $"Electrodes chosen by {(components == 1 ? "the first" : "any")} component",
                subject.Channels,
                validation.Selection(components)
            )
            {
                Value = new Axis("Share of splits") { Min = 0, Max = 1 },
                Caption = "Chosen means a nonzero weight in that split's fit.",
            };
    }

    /// <summary>Pairs of the first three components, or a lone one against the trial's number.</summary>
    private IEnumerable<Figure> Scatters()
    {
        (int X, int Y)[] pairs = features.Scores.Columns switch
        {
            1 => [(-1, 0)],
            2 => [(0, 1)],
            _ => [(0, 1), (0, 2), (1, 2)],
        };
        return pairs.Select(pair => new LinePlot(
            pair.X < 0 ? "Component 0" : $"Components {Words.Number(pair.X)} and {Words.Number(pair.Y)}",
            Label(pair.X),
            Label(pair.Y),
            [
                .. subject.Classes.Select(
                    (name, target) =>
                        new Series(name, Scores(pair.X, target), Scores(pair.Y, target)) { Style = SeriesStyle.Points }
                ),
            ]
        )
        {
            Width = pairs.Length == 1 ? FigureWidth.Full : FigureWidth.Third,
        });

        static Axis Label(int component) =>
            component < 0 ? new("Trial") : new($"Score {Words.Number(component)}", "a.u.");

        double[] Scores(int component, int target) =>
            [
                .. subject
                    .Labels.Index()
                    .Where(trial => trial.Item == target)
                    .Select(trial => component < 0 ? trial.Index : features.Scores[trial.Index, component]),
            ];
    }

    private string Describe(int index)
    {
        if (decoded.IsEmpty(index))
        {
            return "This component is zero; see the warnings.";
        }

        var electrodes = decoded.Electrodes(index);
        var target = decoded.Views[index].Class;
        var text =
            $"{Words.Count(electrodes.Length, "electrode")}, strongest at {Peaks(decoded, index)}. The heat maps show the mean of "
            + $"{subject.Classes[target]} less that of "
            + $"{(subject.Classes.Length == 2 ? subject.Classes[1 - target] : "the other classes")}, "
            + "summed over the third axis by its weights, whose strongest counts as positive.";
        if (features.Components.ElementAtOrDefault(index)?.Penalties is { } penalties)
        {
            return $"{text} Sparsity {Words.Number(penalties[0].Sparsity)} on electrodes and {Words.Number(penalties[1].Sparsity)} on "
                + "frequencies; smoothness "
                + $"{Words.Number(penalties[1].Smoothness)} on frequencies and {Words.Number(penalties[2].Smoothness)} on time. "
                + $"{(index == 0 ? "It" : "With the earlier components it")} explains "
                + $"{Words.Percent(features.VarianceExplained[index])} of "
                + $"{(method == DecodeMethod.RhoPls ? "that difference" : "the trials' sum of squares")}.";
        }

        return method is DecodeMethod.Cp or DecodeMethod.CpPls or DecodeMethod.NPls
            ? text
            : $"{text} This method has a weight for every entry of a trial; the three vectors are only their leading pattern.";
    }

    private IEnumerable<Figure> Views(ComponentView view)
    {
        var electrodes = new Cells("Electrode", channelNames);
        var frequencies = new Cells(Frequency, subject.Frequencies);
        var times = new Cells(Time, subject.Times);
        return
        [
            new ChannelMap("Electrodes", subject.Channels, view.Factors[0]) { Value = Weight },
            new LinePlot(
                "Frequencies",
                Frequency,
                Weight,
                new Series("", subject.Frequencies, view.Factors[1]) { Style = SeriesStyle.LineAndPoints }
            )
            {
                Levels = [new(0)],
            },
            new LinePlot("Time course", Time, Weight, new Series("", subject.Times, view.Factors[2]))
            {
                Marks = Onset,
                Levels = [new(0)],
            },
            new HeatMap("Electrodes by time", times, electrodes, Difference, Upright(1)) { Marks = Onset },
            new HeatMap("Electrodes by frequency", frequencies, electrodes, Difference, Upright(2)),
            new HeatMap("Frequency by time", times, frequencies, Difference, Upright(0)) { Marks = Onset },
            .. view.Responses.Select(Responses),
        ];

        // A vector's sign is arbitrary, and would otherwise show a fall in power as a rise.
        Matrix Upright(int axis)
        {
            var projection = view.Projections[axis];
            var sign = view.Factors[axis].MaxBy(Math.Abs) < 0 ? -1 : 1;
            return Matrix.Create(projection.Rows, projection.Columns, (row, column) => sign * projection[row, column]);
        }
    }

    private LinePlot Responses(ClassResponses responses)
    {
        var series = subject.Classes.Select(
            (name, target) =>
                new Series(name, subject.Times, Course(target, 0))
                {
                    Low = Course(target, -1),
                    High = Course(target, 1),
                }
        );
        return new(
            $"Mean response at {channelNames[responses.Electrode]}",
            Time,
            new Axis("Power", zScored ? "z" : "a.u."),
            [.. series]
        )
        {
            Marks = Onset,
            Caption = "In this band, with 95% confidence.",
        };

        double[] Course(int target, int margins) =>
            [
                .. subject.Times.Select(
                    (_, time) => responses.Means[target, time] + margins * responses.Margins[target, time]
                ),
            ];
    }
}
