using System.CommandLine;
using Polyad.Analyses.Decode;
using Polyad.Client.Display;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Threading;

namespace Polyad.Client.Commands;

internal static class PredictCommand
{
    public static Command Create()
    {
        Argument<string> model = new("MODEL")
        {
            Description = "A saved decoder: models/<subject>.json in the results of a decoding study.",
        };
        Argument<string[]> recordings = new("FILE")
        {
            Description = "New recordings or arrays, of the kind that it was trained on.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = new("--out")
        {
            Description = "Gets a row for each trial. Default: standard output.",
            HelpName = "FILE.csv",
        };
        var changes = CommonOptions.Set();
        var threads = CommonOptions.Threads();
        changes.Description = "Changes how the files are read, as in --set epochs.events=cue. May be repeated.";
        PolyadCommand command = new(
            "predict",
            "Classifies the trials of new recordings with a saved decoder.",
            "polyad predict results/models/S001.json new.edf --out new.csv"
        )
        {
            model,
            recordings,
            output,
            changes,
            threads,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetValue(output);
                var files = new DiskFiles("");
                using var pool = new ComputePool(CommonOptions.ThreadCount(parsed.GetValue(threads)));
                var prediction = await new ComputeScheduler(new ComputeLane(pool), cancellation).RunAsync(() =>
                    Prediction.OfAsync(
                        parsed.GetRequiredValue(model),
                        [
                            .. parsed
                                .GetRequiredValue(recordings)
                                .Select(file => file.Replace(Path.DirectorySeparatorChar, '/')),
                        ],
                        parsed.GetValue(changes) ?? [],
                        files
                    )
                );
                Terminal.Warn(prediction.Warnings);
                if (path is null)
                {
                    using var stream = Console.OpenStandardOutput();
                    prediction.WriteCsv(stream);
                }
                else
                {
                    Write(prediction, path, files);
                }

                Terminal.Note(prediction.Describe());
            }
        );
        return command;
    }

    private static void Write(Prediction prediction, string path, DiskFiles inputs)
    {
        var isInput = inputs
            .Opened.Select(inputs.FullPath)
            .Select(UserFiles.Identity)
            .Contains(UserFiles.Identity(path));
        if (isInput || !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"--out {path}: it must be another file than the inputs, and its name must end in .csv."
            );
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        WholeFile.Write(path, prediction.WriteCsv);
        Terminal.Note($"Wrote {path}");
    }
}
