using System.CommandLine;
using System.Text.Json;
using Polyad.Client.Display;
using Polyad.Formats.Arrays;
using Polyad.Formats.Channels;
using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Client.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        Option<bool> json = new("--json") { Description = "Prints JSON: channels, rate, samples, events and more." };
        PolyadCommand command = new(
            "inspect",
            "Shows what a recording or an array file holds.",
            "polyad inspect S001R03.edf --json"
        );
        var file = new FileFlags(command);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var asJson = parsed.GetValue(json);
            var arrays = file.ListArrays(parsed);
            if (arrays.Count > 1 || arrays.Exists(array => array.Name.Contains('{', StringComparison.Ordinal)))
            {
                Show(arrays, file.ShapeOfOnlyArray(parsed), asJson);
                return;
            }

            file.Open(
                parsed,
                recording => Show(recording, asJson),
                asJson ? array => Terminal.Json(writer => Write(writer, array)) : Describe
            );
        });
        return command;
    }

    /// <summary>For each trial, where there are trials.</summary>
    private static long Samples(Recording recording) =>
        recording.Trials is null ? recording.Samples : recording.Segments[0].Length;

    private static string Kind(Channel channel) => channel.Kind.ToString().ToLowerInvariant();

    /// <param name="chosen">The shape of the array that is read when no variable is named, if one is.</param>
    private static void Show(List<(string Name, int[] Shape)> arrays, int[]? chosen, bool asJson)
    {
        if (asJson)
        {
            var listed = arrays.Select(array => new { variable = array.Name, shape = array.Shape });
            Terminal.Json(json => JsonSerializer.Serialize(json, new { shape = chosen, arrays = listed }));
            return;
        }

        if (chosen is not null)
        {
            Terminal.Answer($"An array of shape {string.Join(" x ", chosen)}. Name its axes with input.axes.");
        }

        Terminal.Answer("Its arrays, of which input.variable chooses one:");
        Terminal.Table([
            ["variable", "shape"],
            .. arrays.Select(string[] (array) => [array.Name, string.Join(" x ", array.Shape)]),
        ]);
    }

    private static void Show(FileRecording recording, bool asJson)
    {
        var screen = new SignalScreen(recording, recording.Path, isMeant: _ => false);
        Terminal.Warn(screen.Warnings);
        if (asJson)
        {
            Terminal.Json(writer => Write(writer, recording, screen));
        }
        else
        {
            Describe(recording, screen.Channels);
        }
    }

    private static string Counted(IEnumerable<string> labels) =>
        string.Join(
            ", ",
            labels
                .CountBy(label => label)
                .Select(label => Invariant($"{label.Key} ({label.Value})"))
                .DefaultIfEmpty("none")
        );

    private static void Describe(ArrayFile array) =>
        Terminal.Answer($"An array of shape {string.Join(" x ", array.Shape)}. Name its axes with input.axes.");

    private static void Describe(FileRecording recording, Channel[] channels)
    {
        var pieces = recording switch
        {
            { Trials: not null } => Invariant($" in each of {recording.Segments.Count} trials"),
            { Segments.Count: > 1 } => Invariant($" in {recording.Segments.Count} stretches"),
            _ => "",
        };
        var length = Invariant($"{Samples(recording)} samples ({Samples(recording) / recording.Rate:0.###} s){pieces}");
        Terminal.Answer(
            Invariant($"{recording.Format}: {recording.Channels.Count} channels at {recording.Rate:0.###} Hz, {length}")
        );
        foreach (var kind in channels.GroupBy(channel => channel.IsBad ? "bad" : Kind(channel)))
        {
            Terminal.Answer(
                Invariant(
                    $"Channels, {kind.Key} ({kind.Count()}): {string.Join(", ", kind.Select(channel => channel.Name))}"
                )
            );
        }

        if (recording.Trials is { } trials)
        {
            Terminal.Answer(
                $"Trials: {Counted(trials.Labels.Select(label => label.Length > 0 ? label : "without a label"))}"
            );
        }

        Terminal.Answer($"Events: {Counted(recording.Events.Select(item => item.Label))}");
    }

    private static void Write(Utf8JsonWriter json, ArrayFile array)
    {
        json.WriteStartObject();
        json.WritePropertyName("shape");
        json.WriteRawValue($"[{string.Join(", ", array.Shape)}]");
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, FileRecording recording, SignalScreen screen)
    {
        json.WriteStartObject();
        json.WriteString("format", recording.Format);
        json.WriteTexts("channels", recording.Channels.Select(channel => channel.Name));
        json.WriteTexts("types", screen.Channels.Select(Kind));
        json.WriteTexts(
            "bad_channels",
            recording.Channels.Where(channel => channel.IsBad).Select(channel => channel.Name)
        );
        json.WriteNumber("rate", recording.Rate);
        json.WriteNumber("samples", Samples(recording));
        json.WriteNumber(recording.Trials is null ? "segments" : "trials", recording.Segments.Count);
        if (recording.Trials is { } trials)
        {
            json.WriteTexts("labels", trials.Labels);
        }

        json.WriteStartArray("events");
        foreach (var item in recording.Events)
        {
            json.WriteStartObject();
            json.WriteNumber("onset", item.Onset);
            json.WriteNumber("duration", item.Duration);
            json.WriteString("label", item.Label);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteTexts("warnings", recording.Warnings.Concat(screen.Warnings));
        json.WriteEndObject();
    }
}
