using Polyad.Analyses.Catalog;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>
/// How new files are read for a saved decoder, and whether their trials are like those that it knows.
/// </summary>
internal static class NewTrials
{
    private static readonly string[] OpenTables = ["input", "clean", "preprocess", "epochs", "transform"];

    public static TensorRequest RequestOf(SavedModel model, string modelPath, string[] overrides)
    {
        var changes = overrides.Select(StudyOverride.Parse).ToArray();
        var closed = changes.FirstOrDefault(change =>
            OpenTables.All(table => change.KeyWithin(table) is null)
            || change.Key is "input.files" or "input.bids" or "epochs.standardize" or "epochs.target"
        );
        if (closed is not null)
        {
            throw new InputException(
                $"--set {closed.Key} does not apply to a saved decoder. Only how the files are read can change: "
                    + $"keys of {Words.List(OpenTables)}."
            );
        }

        var study = (DecodeStudy)
            AnalysisCatalog.Parse("analysis = \"decode\"\n" + model.Settings, modelPath, overrides).Study;
        if (model.Tables.Contains("positions") && study.Input?.Positions is null)
        {
            throw new InputException(
                $"{modelPath} was trained on signals that depend on measured positions. Give them "
                    + "with --set input.positions=FILE."
            );
        }

        // New trials need no labels, and events that are named now replace the saved classes.
        var epochs = study.Epochs;
        if (model.Tables.Contains("labels") && study.Input?.Labels is null)
        {
            epochs = epochs with { Events = null, Classes = null };
        }
        else if (changes.Any(change => change.Key == "epochs.events"))
        {
            epochs = epochs with { Classes = null };
        }
        else if (changes.Any(change => change.Key == "epochs.classes"))
        {
            epochs = epochs with { Events = null };
        }

        return Subject.RequestOf(study with { Epochs = epochs }) with
        {
            ClassesMayBeAbsent = true,
            ChannelsAreFixed = study.Clean is not null,
        };
    }

    public static void CheckFits(SavedModel model, SubjectTensor tensor)
    {
        var subject = new Subject(tensor);
        var path = tensor.Files[0];
        if (!tensor.Shape.AsSpan(1).SequenceEqual(model.Shape))
        {
            throw new InputException(
                $"{path} gives trials of {string.Join(" x ", tensor.Shape[1..])} (channel, frequency, time), "
                    + $"but the decoder needs {string.Join(" x ", model.Shape)}. "
                    + "Give data like those that it was trained on; another sampling rate needs --set "
                    + "preprocess.resample=RATE."
            );
        }

        // The channels of a bare array are only numbered, and stand in the decoder's order.
        var misplaced = tensor
            .Channels.Zip(model.Channels)
            .Where(pair =>
                Channel.Key(pair.First.Name) != Channel.Key(pair.Second) && !pair.First.Name.All(char.IsAsciiDigit)
            )
            .ToArray();
        if (misplaced is [var (found, wanted), ..])
        {
            throw new InputException(
                $"{path} has channel {found.Name} where the decoder has {wanted}. Name its channels, in its order, "
                    + "with --set input.channels=[...]."
            );
        }

        Compare("frequencies", "Hz", subject.HasFrequencies ? tensor.Frequencies : null, model.Frequencies);
        Compare("times", "s", tensor.Times, model.Times);

        void Compare(string axis, string unit, double[]? given, double[]? saved)
        {
            if (
                given is not null
                && saved is [var first, var second, ..]
                && given.Zip(saved).Any(pair => Math.Abs(pair.First - pair.Second) > Math.Abs(second - first) / 2)
            )
            {
                throw new InputException(
                    $"{path} gives {axis} from {Words.Number(given[0])} to {Words.Number(given[^1])} {unit}, "
                        + $"but the decoder has {Words.Number(first)} to "
                        + $"{Words.Number(saved[^1])} {unit}. Keep its epochs and transform; "
                        + "another sampling rate needs --set preprocess.resample=RATE."
                );
            }
        }
    }
}
