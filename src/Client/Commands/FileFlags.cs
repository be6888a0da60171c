using System.CommandLine;
using Polyad.Client.Display;
using Polyad.Formats.Arrays;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Client.Commands;

/// <summary>How a command is given one data file.</summary>
internal sealed class FileFlags
{
    private const string RateSetting = "input.rate";

    private readonly Option<string> variable = new("--variable")
    {
        Description = "Which variable, in a file that holds several.",
        HelpName = "NAME",
    };
    private readonly Option<double?> rate = new("--rate")
    {
        Description = "The sampling rate of a text table without times.",
        HelpName = "HZ",
    };

    public FileFlags(Command command)
    {
        command.Add(File);
        command.Add(variable);
        command.Add(rate);
    }

    public Argument<string> File { get; } = new("FILE") { Description = "A recording or an array file." };

    public void Open(ParseResult parsed, Action<FileRecording> withRecording, Action<ArrayFile> withArray)
    {
        try
        {
            OpenEither(parsed, withRecording, withArray);
        }
        catch (InputException exception) when (exception.Message.Contains(RateSetting, StringComparison.Ordinal))
        {
            // The readers name a study's setting, and here there is no study.
            throw new InputException(
                exception.Message.Replace(RateSetting, rate.Name, StringComparison.Ordinal),
                exception
            );
        }
    }

    /// <summary>None for a recording, for a file of one bare array, and where the flags choose.</summary>
    public List<(string Name, int[] Shape)> ListArrays(ParseResult parsed)
    {
        var files = new DiskFiles("");
        var isChosen = parsed.GetValue(variable) is not null || parsed.GetValue(rate) is not null;
        return isChosen || RecordingFile.IsRecording(files, PathOf(parsed))
            ? []
            : ArrayFile.List(files, PathOf(parsed));
    }

    /// <summary>Null where a variable must be named.</summary>
    public int[]? ShapeOfOnlyArray(ParseResult parsed)
    {
        try
        {
            using var array = ArrayFile.Open(new DiskFiles(""), PathOf(parsed));
            return array.Shape;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string PathOf(ParseResult parsed) =>
        parsed.GetRequiredValue(File).Replace(Path.DirectorySeparatorChar, '/');

    private void OpenEither(ParseResult parsed, Action<FileRecording> withRecording, Action<ArrayFile> withArray)
    {
        var files = new DiskFiles("");
        var path = PathOf(parsed);
        if (RecordingFile.IsRecording(files, path, parsed.GetValue(variable)))
        {
            using var recording = RecordingFile.Open(files, path, parsed.GetValue(variable), parsed.GetValue(rate));
            Terminal.Warn(recording.Warnings);
            withRecording(recording);
        }
        else
        {
            using var array = parsed.GetValue(rate) is null
                ? ArrayFile.Open(files, path, parsed.GetValue(variable))
                : throw new InputException(
                    $"{path} is a plain array, which is shown and converted as it is. Leave --rate out."
                );
            withArray(array);
        }
    }
}
