using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Decoding;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>
/// One subject's part of the report: its held-out results, then each component as in Geyer et al.'s Table I and Figure
/// 3.
/// </summary>
internal sealed class SubjectSection(DecodedSubject decoded)
{
    private const double ShareWorthNaming = 0.25;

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

    private Axis Frequency => FrequencyAxis(subject);

    private Mark[] Onset => subject.HasTimes && subject.Times[0] < 0 && subject.Times[^1] > 0 ? [new(0, "event")] : [];

    public static Axis FrequencyAxis(Subject subject) =>
        subject.HasFrequencies ? Axis.Frequency : new("Frequency", "index");

    /// <summary>Such as "C3 and C4, near 12 Hz and 0.8 s". An axis of one entry has no peak.</summary>
    public static string Peaks(DecodedSubject decoded, int component)
    {
        var subject = decoded.Subject;
        var frequency = Words.Number(decoded.Peak(component, 1));
        var time = Words.Number(decoded.Peak(component, 2));
        List<string> places = [];
        if (subject.Frequencies.Length > 1)
        {
            places.Add(subject.HasFrequencies ? $"{frequency} Hz" : $"frequency bin {frequency}");
        }

        if (subject.Times.Length > 1)
        {
            places.Add(subject.HasTimes ? $"{time} s" : $"time step {time}");
        }

        var electrodes = Words.List(decoded.Electrodes(component, ShareWorthNaming).Take(3).Select(Words.Channel));
        return places.Count > 0 ? $"{electrodes}, near {Words.List(places)}" : electrodes;
    }

    public void Write(Report report)
    {
        var caution =
            decoded.Verdict.Supported == true
                ? ""
                : " Decoding is not supported here, so the components should not be interpreted.";
        var section = report.Section(
            subject.Members.Length > 0 ? "The group" : subject.Name,
            $"{subject.DescribeClasses()}; {Words.Count(channelNames.Length, "electrode")}.{caution}"
        );
        section.Panel("Held-out trials", "", HeldOut());
        section.Panel(
            "Trial scores",
            "From here on, everything is from one fit to all trials, which is also the saved model."
                + (
                    Decoder.IsSupervised(method)
                        ? " It has seen these labels, so the classes lie further apart here than new trials "
                            + "will, even in noise."
                        : ""
                ),
            Scatters()
        );
        for (var index = 0; index < Math.Min(decoded.Views.Length, DecodeResult.MostComponentsShown); index++)
        {
            section.Panel(
                $"Component {Words.Number(index)}",
                Describe(index),
                decoded.IsEmpty(index)
                    ? []
                    : [.. Views(decoded.Views[index]), .. decoded.Responses[index].Select(Responses)]
            );
        }

        section.Text(
            decoded.Views.Length > DecodeResult.MostComponentsShown
                ? $"All {Words.Count(decoded.Views.Length, "component")} are in the factors folder."
                : ""
        );
    }

    private Figure[] HeldOut()
    {
        var validation = decoded.Validation;
        var counted = validation.Folds.Scorer.Scoring == Scoring.EachPersonOnce ? "People" : "Trials";
        var confusion = new HeatMap(
            "Confusion matrix",
            new Cells("Predicted", subject.Classes),
            new Cells("True", subject.Classes),
            new Axis(counted) { Min = 0 },
            validation.Confusion()
        );
        var scores = validation.Shuffled.Length > 0 ? AgainstShuffles(validation) : BySplit(validation);
        var selections = new[] { 1, features.Components.Length }.Take(features.Components.Length).Select(Selection);
        return [.. scores, confusion, .. selections];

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

    private static Figure[] AgainstShuffles(SubjectValidation validation)
    {
        double[] accuracies = [.. validation.Shuffled.Select(scores => scores.Performance.Accuracy)];
        return
        [
            Of("AUC", validation.NullStatistics(), validation.Scores.Statistic),
            Of("Accuracy", accuracies, validation.Accuracy),
        ];

        static Histogram Of(string name, double[] shuffled, double observed) =>
            new($"{name} with shuffled labels", new Axis(name), shuffled)
            {
                Counted = "Permutations",
                Marks = [new(observed, "true labels")],
            };
    }

    private static Figure[] BySplit(SubjectValidation validation)
    {
        string[] splits = [.. validation.Splits.Select((_, index) => Words.Number(index))];
        return
        [
            Of("AUC", split => split.Auc, new(Performance.GuessingAuc, "guessing")),
            Of("Accuracy", split => split.Accuracy, new(validation.Chance, "largest class")),
        ];

        BarPlot Of(string name, Func<Performance, double> score, Mark level) =>
            new(
                $"{name} of each split",
                "Split",
                splits,
                new Axis(name) { Min = 0, Max = 1 },
                [.. validation.Performances.Select(score)]
            )
            {
                Levels = [level],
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
        var others = subject.Classes.Length == 2 ? subject.Classes[1 - target] : "the other classes";
        var text =
            $"{Words.Count(electrodes.Length, "electrode")}, strongest at {Peaks(decoded, index)}. "
            + $"The heat maps show the mean of {subject.Classes[target]} less that of {others}"
            + (
                subject.Frequencies.Length > 1 && subject.Times.Length > 1
                    ? ", summed over the third axis by its weights, whose strongest counts as positive."
                    : "."
            );
        if (features.Components.ElementAtOrDefault(index)?.Penalties is { } penalties)
        {
            var explainer = index == 0 ? "It" : "With the earlier components it";
            var whole = method == DecodeMethod.RhoPls ? "that difference" : "the trials' sum of squares";
            return $"{text} {DescribePenalties(penalties)} "
                + $"{explainer} explains {Words.Percent(features.VarianceExplained[index])} of {whole}.";
        }

        if (method == DecodeMethod.Lda)
        {
            return $"{text} The three vectors are the leading pattern of that difference, and not the "
                + "decoder's weights.";
        }

        return method is DecodeMethod.Cp or DecodeMethod.CpPls or DecodeMethod.NPls
            ? text
            : $"{text} This method has a weight for every entry of a trial; the three vectors are only "
                + "their leading pattern.";
    }

    /// <summary>An axis of one entry has none.</summary>
    private string DescribePenalties(AxisPenalty[] penalties)
    {
        List<string> parts = [$"Sparsity {Words.Number(penalties[0].Sparsity)} on electrodes"];
        if (subject.Frequencies.Length > 1)
        {
            var sparsity = Words.Number(penalties[1].Sparsity);
            parts.Add($"sparsity {sparsity} and smoothness {Words.Number(penalties[1].Smoothness)} on frequencies");
        }

        if (subject.Times.Length > 1)
        {
            parts.Add($"smoothness {Words.Number(penalties[2].Smoothness)} on time");
        }

        return string.Join("; ", parts) + ".";
    }

    private IEnumerable<Figure> Views(ComponentView view)
    {
        var electrodes = new Cells("Electrode", channelNames);
        var frequencies = new Cells(Frequency, subject.Frequencies);
        var times = new Cells(Time, subject.Times);
        // A waveform has a single frequency, and a spectrum a single time.
        var hasFrequencies = subject.Frequencies.Length > 1;
        var hasTimes = subject.Times.Length > 1;
        yield return new ChannelMap("Electrodes", subject.Channels, view.Factors[0]) { Value = Weight };
        if (hasFrequencies)
        {
            var spectrum = new Series("", subject.Frequencies, view.Factors[1]) { Style = SeriesStyle.LineAndPoints };
            yield return new LinePlot("Frequencies", Frequency, Weight, spectrum) { Levels = [new(0)] };
        }

        if (hasTimes)
        {
            var course = new Series("", subject.Times, view.Factors[2]);
            yield return new LinePlot("Time course", Time, Weight, course) { Marks = Onset, Levels = [new(0)] };
            yield return new HeatMap("Electrodes by time", times, electrodes, Difference, Upright(1)) { Marks = Onset };
        }

        if (hasFrequencies)
        {
            yield return new HeatMap("Electrodes by frequency", frequencies, electrodes, Difference, Upright(2));
        }

        if (hasFrequencies && hasTimes)
        {
            yield return new HeatMap("Frequency by time", times, frequencies, Difference, Upright(0)) { Marks = Onset };
        }

        // A vector's sign is arbitrary, and would otherwise show a fall in power as a rise.
        Matrix Upright(int axis)
        {
            var projection = view.Projections[axis];
            var sign = view.Factors[axis].MaxBy(Math.Abs) < 0 ? -1 : 1;
            return Matrix.Create(projection.Rows, projection.Columns, (row, column) => sign * projection[row, column]);
        }
    }

    private LinePlot Responses(BandResponse response)
    {
        var (means, margins) = response.Classes;
        var (axis, reference) = response.Unit switch
        {
            ResponseUnit.PercentFromBaseline => (new Axis("Power", "% change"), "Change from the baseline, with"),
            ResponseUnit.PercentFromMean => (
                new Axis("Power", "% change"),
                "Change from the mean of all trials, as they have no baseline, with"
            ),
            ResponseUnit.Microvolts => (new Axis("Amplitude", "µV"), "With"),
            _ => (new Axis("Power", "a.u."), "With"),
        };
        var band = subject.Frequencies.Length > 1 ? $", {response.Band.Name}" : "";
        var series = subject.Classes.Select(
            (name, target) =>
                new Series(name, response.Times, Course(target, 0))
                {
                    Low = Course(target, -1),
                    High = Course(target, 1),
                }
        );
        return new($"Mean response at {channelNames[response.Electrode]}{band}", Time, axis, [.. series])
        {
            Marks = Onset,
            Levels = [new(0)],
            Caption = $"{reference} 95% confidence over trials.",
        };

        double[] Course(int target, int side) =>
            [.. response.Times.Select((_, time) => means[target, time] + side * margins[target, time])];
    }
}
