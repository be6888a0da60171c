using Polyad.Formats.Metadata;
using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Signals.Epochs;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// The way from one subject's finished arrays to its tensor. Several files follow each other along trials, or else
/// along time.
/// </summary>
internal sealed class ArrayPlan : ITensorPlan
{
    private readonly TensorRequest request;
    private readonly ArrayPart[] parts;
    private readonly int[] order;
    private readonly int joinAxis;
    private readonly FrameSpan? window;
    private readonly FrameSpan? baseline;

    /// <param name="labels">For each file, its trials' labels.</param>
    private ArrayPlan(
        TensorRequest request,
        FoundSubject subject,
        string[][] labels,
        TrialClasses? classes,
        IFileSource files
    )
    {
        var input = request.Input;
        var first = subject.Runs[0].Array!;
        var axes = request.Axes ?? first.Axes();
        this.request = request;
        order = ArrayChecks.OrderOf(first, axes);
        joinAxis = ArrayChecks.JoinAxisOf(subject, axes);
        var (channels, keptChannels) = ArrayAxes.Channels(input, subject, files);
        var masks = subject.EachRun("input.mask", input.Mask, files);
        classes?.CheckOccur(subject.Name, [.. labels.SelectMany(run => run)]);
        int[][] trials =
        [
            .. labels.Select(run =>
                Enumerable.Range(0, run.Length).Where(trial => classes is null || classes.Of(run[trial]) >= 0).ToArray()
            ),
        ];
        parts = [.. subject.Runs.Select((run, number) => PartOf(run.Array!, number))];

        int[] shape =
        [
            .. order.Select(
                (axis, index) =>
                    index == joinAxis ? parts.Sum(part => part.Picks[axis].Length) : parts[0].Picks[axis].Length
            ),
        ];
        var timed = axes.Contains("trial") ? parts[..1] : parts;
        var times = ArrayAxes.Times(input, [.. timed.Select(part => part.Slice)]);
        if (request.Epochs is { } epochs && (epochs.Window ?? epochs.Baseline) is not null)
        {
            window = ArrayChecks.WindowOf(epochs, times, input.Rate, first.Path);
            baseline = TrialPlan.BaselineOf(request, times!);
            times = times![window.First..(window.First + window.Count)];
            shape[^1] = window.Count;
        }

        var outline = Outline(subject.Name, [.. subject.Runs.Select(run => run.Path)], axes, shape, request);
        Tensor = outline with
        {
            Channels = channels,
            SourceChannels = [.. channels.Select(channel => channel.Name)],
            Frequencies = ArrayAxes.Frequencies(input, first) ?? outline.Frequencies,
            FrequenciesAreIndices = input.Frequencies is null,
            Times = times,
            Runs = axes.Contains("time")
                ? [.. timed.SelectMany((part, run) => Enumerable.Repeat(run, window?.Count ?? part.Slice.Size("time")))]
                : [],
            Step = 1 / input.Rate ?? 0,
            Window = 1 / input.Rate ?? 0,
            Events =
            [
                .. subject
                    .EachRun("input.events", input.Events, files)
                    ?.Select(path => SeparateEvents.Read(files, path, input.LabelColumn, null, []))
                    ?? parts.Select(_ => Array.Empty<RecordedEvent>()),
            ],
            Trials = classes is null
                ? null
                : new TrialTable(
                    classes.Names,
                    [.. trials.SelectMany((kept, run) => kept.Select(trial => classes.Of(labels[run][trial])))],
                    [.. trials.SelectMany((kept, run) => kept.Select(_ => run))],
                    [.. trials.SelectMany(kept => kept.Select(_ => double.NaN))],
                    0
                ),
            Method = "The tensors were given as finished arrays." + TrialPlan.DescribeBaseline(request),
            Warnings =
            [
                .. classes?.Warnings(subject.Name, labels.SelectMany(run => run)) ?? [],
                .. input.Positions is null
                    ? []
                    : ChannelChoice.Unplaced(channels, subject.One("input.positions", input.Positions, files)),
            ],
        };

        ArrayPart PartOf(ArraySlice slice, int run)
        {
            var picks = slice
                .AllIndices()
                .Select(
                    (all, axis) =>
                        first.FileAxes[axis] switch
                        {
                            "channel" => keptChannels,
                            "trial" => trials[run],
                            _ => all,
                        }
                );
            return new ArrayPart(
                slice,
                [.. picks],
                masks is null ? null : ArrayChecks.CheckedMask(masks[run], slice, files)
            );
        }
    }

    public SubjectTensor Tensor { get; }

    public static ArrayPlan[] Of(TensorRequest request, FoundSubject[] subjects, IFileSource files)
    {
        var input = request.Input;
        var first = subjects[0].Runs[0].Array!;
        Refusal.IfSet("transform", request.Transform, $"does not apply to {first.Path}, which is a finished tensor");
        if (!request.AllowMissing)
        {
            Refusal.IfSet(
                "input",
                input,
                "does not apply to this analysis, which needs every entry",
                "missing",
                "mask"
            );
        }

        if (request.Axes is null && request.Epochs is not null)
        {
            Refusal.IfSet("epochs", request.Epochs, $"does not apply to {first.Path}, which is decomposed as it is");
        }

        if (request.Epochs is null)
        {
            Refusal.IfSet("input", input, "applies only to an analysis of trials", "labels");
        }
        else
        {
            var reason = $"does not apply to {first.Path}, which is cut into trials";
            Refusal.IfSet("input", input, reason, "events");
            Refusal.IfSet("epochs", request.Epochs, reason, "every");
        }

        ArrayChecks.OrderOf(first, request.Axes ?? first.Axes());
        var labels = Array.ConvertAll(subjects, subject => LabelsOf(input, subject, files));
        var classes = request.Epochs is null
            ? null
            : new TrialClasses(
                request.Epochs,
                [.. labels.SelectMany(runs => runs.SelectMany(run => run))],
                request.ClassesMayBeAbsent
            );
        ArrayPlan[] plans =
        [
            .. subjects.Select((subject, index) => new ArrayPlan(request, subject, labels[index], classes, files)),
        ];
        var joined = request.SameChannels && request.Axes is not null;
        ArrayChecks.CheckAlike([.. plans.Select(plan => plan.Tensor)], joined ? ["channel", "edge", "frequency"] : []);
        foreach (var together in subjects.Chunk(joined ? subjects.Length : 1))
        {
            ArrayAxes.CheckSameChannels(together.SelectMany(subject => subject.Runs));
        }

        return plans;
    }

    /// <summary>A tensor of which nothing is known but its axes.</summary>
    public static SubjectTensor Outline(string name, string[] files, string[] axes, int[] shape, TensorRequest request)
    {
        var blockAxis =
            request.BlockAxis is not null && axes.Contains(request.BlockAxis)
                ? Array.IndexOf(axes, request.BlockAxis)
                : Array.IndexOf(shape, shape.Max());
        return new SubjectTensor(name, files, axes, shape, blockAxis)
        {
            Channels = ChannelChoice.OfArray(Size("channel"), null),
            Frequencies = [.. Enumerable.Range(0, Size("frequency")).Select(index => (double)index)],
            FrequenciesAreIndices = true,
            Runs = new int[Size("time")],
        };

        int Size(string axis) => axes.Contains(axis) ? shape[Array.IndexOf(axes, axis)] : 0;
    }

    public async Task<SubjectTensor> PrepareAsync(Job job)
    {
        var stored = Tensor.StoredOrder();
        var blocks = await job.RunAllAsync(
            Tensor
                .Cuts(request.BlockEntries)
                .Select(cut =>
                {
                    ArrayPart[] needed =
                    [
                        .. Within(cut.First, cut.Count).Where(part => part.Picks.All(indices => indices.Length > 0)),
                    ];
                    var files = job.Files.Pin(
                        needed.SelectMany(part => new[] { part.Slice.Path, part.Mask }).OfType<string>()
                    );
                    return new ReadArrayBlock(
                        files,
                        needed,
                        [.. stored.Select(axis => order[axis])],
                        Array.IndexOf(stored, joinAxis),
                        request.Precision
                    )
                    {
                        Nonnegative = request.Nonnegative,
                        Masks = request.Input.MasksEntries(),
                        MayMask = request.AllowMissing,
                        Window = window,
                        Baseline = baseline,
                    };
                })
        );
        var missing = blocks.Sum(block => block.Missing);
        return missing < Tensor.Entries()
            ? await FindUnobserved.InAsync(
                Tensor with
                {
                    Blocks = [.. blocks.Select(block => block.Tensor)],
                    Missing = missing,
                },
                job
            )
            : throw Refusal.Of(
                $"{Tensor.Files[0]}: every entry is missing",
                "A mask is true where an entry is missing."
            );
    }

    private static string[][] LabelsOf(InputSettings input, FoundSubject subject, IFileSource files)
    {
        var tables = subject.EachRun("input.labels", input.Labels, files);
        return
        [
            .. subject.Runs.Select(
                (run, number) =>
                    tables is null
                        ? [.. Enumerable.Repeat("", run.Array!.Size("trial"))]
                        : LabelTable.Read(files, tables[number], run.Array!.Size("trial"), input.LabelColumn)
            ),
        ];
    }

    /// <summary>The parts, cut to a stretch of the block axis.</summary>
    private IEnumerable<ArrayPart> Within(int first, int count)
    {
        var cut = order[Tensor.BlockAxis];
        foreach (var part in parts)
        {
            var indices = part.Picks[cut];
            var length = part.Picks[cut].Length;
            var kept = indices[Math.Clamp(first, 0, length)..Math.Clamp(first + count, 0, length)];
            yield return part with
            {
                Picks = [.. part.Picks.Select((all, axis) => axis == cut ? kept : all)],
            };
            first -= joinAxis == Tensor.BlockAxis ? length : 0;
        }
    }
}
