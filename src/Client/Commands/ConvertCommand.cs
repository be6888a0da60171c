using System.CommandLine;
using Polyad.Client.Display;
using Polyad.Formats.Arrays;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Client.Commands;

internal static class ConvertCommand
{
    private const int ValuesAtOnce = 1 << 21;

    public static Command Create()
    {
        Argument<string> output = new("OUT.npy")
        {
            Description = "Gets channel x time, or trial x channel x time, in microvolts.",
        };
        PolyadCommand command = new(
            "convert",
            "Writes a recording's channels as a NumPy array.",
            "polyad convert S001R03.edf S001R03.npy"
        );
        var file = new FileFlags(command);
        command.Add(output);
        command.SetAction(
            (parsed, cancellation) =>
            {
                var source = parsed.GetRequiredValue(file.File);
                var path = parsed.GetRequiredValue(output);
                if (
                    !path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase)
                    || UserFiles.Identity(path) == UserFiles.Identity(source)
                )
                {
                    throw new InputException(
                        $"{path}: the output must be another file than the input, and its name must end in .npy."
                    );
                }

                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                file.Open(
                    parsed,
                    recording => WholeFile.Write(path, stream => Write(stream, recording, source, cancellation)),
                    array => WholeFile.Write(path, stream => NpyWriter.Write(stream, array.Shape, array.ReadAll()))
                );
                Terminal.Note($"Wrote {path}");
                return Task.CompletedTask;
            }
        );
        return command;
    }

    private static void Write(Stream stream, Recording recording, string source, CancellationToken cancellation)
    {
        int[] channels = [.. Enumerable.Range(0, recording.Channels.Count)];
        if (channels.Length == 0)
        {
            throw new InputException(
                $"{source} holds annotations but no signals, so there is nothing to convert. "
                    + "'polyad inspect --json' lists them."
            );
        }

        var trials = recording.Trials is null ? [new Segment(0, recording.Samples, 0)] : recording.Segments;
        var length = trials[0].Length;
        var piece = Math.Max(1, ValuesAtOnce / channels.Length);
        var writer = new NpyWriter(
            stream,
            recording.Trials is null ? [channels.Length, length] : [trials.Count, channels.Length, length]
        );
        var buffer = new double[channels.Length * Math.Min(piece, length)];
        for (var trial = 0; trial < trials.Count; trial++)
        {
            for (var start = 0L; start < length; start += piece)
            {
                cancellation.ThrowIfCancellationRequested();
                var count = (int)Math.Min(piece, length - start);
                recording.Read(channels, trials[trial].Start + start, count, buffer);
                foreach (var channel in channels)
                {
                    writer.WriteAt(
                        ((long)trial * channels.Length + channel) * length + start,
                        buffer.AsSpan(channel * count, count)
                    );
                }
            }
        }
    }
}
