using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Epochs;
using Polyad.Studies;

namespace Polyad.Inputs.Tensors;

/// <summary>Whether finished arrays suit the study and each other, and how they fit together if they do.</summary>
internal static class ArrayChecks
{
    /// <summary>How far a window may reach past the centres of a trial's first and last frames.</summary>
    private const double FramesOfSlack = 1.5;

    /// <summary>For each wanted axis, the file's.</summary>
    public static int[] OrderOf(ArraySlice slice, string[] axes)
    {
        if (!slice.Axes().Order().SequenceEqual(axes.Order()) || axes.Length < 2)
        {
            throw Refusal.Of(
                $"input.axes gives {slice.Path} the axes {string.Join(", ", slice.Axes())}",
                axes.Length < 2
                    ? "A tensor needs two or more."
                    : $"A finished tensor for this analysis has {Words.List(axes)}, in any order."
            );
        }

        return
        [
            .. axes.Select(
                (axis, index) =>
                    Array.IndexOf(axes, axis) == index
                        ? Array.IndexOf(slice.FileAxes, axis)
                        : Array.LastIndexOf(slice.FileAxes, axis)
            ),
        ];
    }

    public static int JoinAxisOf(FoundSubject subject, string[] axes)
    {
        var first = subject.Runs[0].Array!;
        var name = axes.Contains("trial") ? "trial" : "time";
        bool Differs(ArraySlice slice) =>
            slice.FileShape.Where((size, axis) => size != first.FileShape[axis] && MustAgree(axis)).Any();

        bool MustAgree(int axis) => first.FileAxes[axis] != name && axis != first.SplitAxis;

        var later = subject.Runs.Skip(1).Select(run => run.Array!);
        var other = later.FirstOrDefault(slice => !axes.Contains(name) || Differs(slice));
        return other is null
            ? Math.Max(0, Array.IndexOf(axes, name))
            : throw Refusal.Of(
                $"{first.Describe()} and {other.Describe()} are both named {subject.Name}, and cannot be joined",
                "Runs are joined along a trial or time axis, and must agree on the others."
            );
    }

    public static string CheckedMask(string path, ArraySlice slice, IFileSource files)
    {
        using var mask = ArrayFile.Open(files, path);
        var fits =
            mask.Shape.SequenceEqual(slice.FileShape.Take(mask.Shape.Length))
            && slice.FileShape.Skip(mask.Shape.Length).All(size => size == 1);
        return fits
            ? path
            : throw Refusal.Of(
                $"input.mask: {path} is {string.Join(" x ", mask.Shape)}, unlike {slice.Describe()}",
                "Give a mask of the same shape."
            );
    }

    public static FrameSpan WindowOf(EpochSettings epochs, double[]? times, double? rate, string path)
    {
        if (times is null)
        {
            throw Refusal.Of(
                $"input.rate is missing, so the times in [epochs] cannot be found in {path}",
                "Give the frames each second, and input.start."
            );
        }

        var (from, to) = epochs.Window ?? new(times[0], times[^1]);
        var frames = FrameSpan.Within(times, from, to);
        var slack = FramesOfSlack / rate;
        if (frames.Count > 0 && from > times[0] - slack && to < times[^1] + slack)
        {
            return frames;
        }

        var extent = FormattableString.Invariant($"from {times[0]:0.####} to {times[^1]:0.####} s");
        throw Refusal.Of(
            $"epochs.window = [{from}, {to}] is not within the trials of {path}, which run {extent}",
            "Check input.start."
        );
    }

    public static void CheckAlike(SubjectTensor[] tensors, string[] axes)
    {
        var first = tensors[0];
        foreach (var other in tensors)
        {
            var (axis, expected, found) = first
                .Axes.Zip(first.Shape, other.Shape)
                .FirstOrDefault(sizes => axes.Contains(sizes.First) && sizes.Second != sizes.Third);
            if (axis is not null)
            {
                var counts = FormattableString.Invariant(
                    $"{expected} in {first.Files[0]}, and {found} in {other.Files[0]}"
                );
                throw Refusal.Of(
                    $"The subjects have different {axis} counts: {counts}",
                    "Give arrays that agree on this axis."
                );
            }
        }
    }
}
