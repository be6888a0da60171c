using System.CommandLine;
using System.Text.Json;
using Polyad.Client.Display;
using Polyad.Formats.Arrays;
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
            file.Open(
                parsed,
                parsed.GetValue(json) ? recording => Terminal.Json(writer => Write(writer, recording)) : Describe,
                parsed.GetValue(json) ? array => Terminal.Json(writer => Write(writer, array)) : Describe
            )
        );
        return command;
    }

    /// <summary>For each trial, where there are trials.</summary>
    private static long Samples(Recording recording) =>
        recording.Trials is null ? recording.Samples : recording.Segments[0].Length;

    private static string Kind(Channel channel) => channel.Kind.ToString().ToLowerInvariant();

    private static void Describe(ArrayFile array) =>
        Terminal.Answer($"An array of shape {string.Join(" x ", array.Shape)}. Name its axes with input.axes.");

    private static void Describe(FileRecording recording)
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
        foreach (var kind in recording.Channels.GroupBy(channel => channel.IsBad ? "bad" : Kind(channel)))
        {
            Terminal.Answer(
                Invariant(
                    $"Channels, {kind.Key} ({kind.Count()}): {string.Join(", ", kind.Select(channel => channel.Name))}"
                )
            );
        }

        var labels = recording
            .Events.CountBy(item => item.Label)
            .Select(label => Invariant($"{label.Key} ({label.Value})"));
        Terminal.Answer($"Events: {string.Join(", ", labels.DefaultIfEmpty("none"))}");
    }

    private static void Write(Utf8JsonWriter json, ArrayFile array)
    {
        json.WriteStartObject();
        json.WritePropertyName("shape");
        json.WriteRawValue($"[{string.Join(", ", array.Shape)}]");
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, FileRecording recording)
    {
        json.WriteStartObject();
        json.WriteString("format", recording.Format);
        json.WriteTexts("channels", recording.Channels.Select(channel => channel.Name));
        json.WriteTexts("types", recording.Channels.Select(Kind));
        json.WriteTexts(
            "bad_channels",
            recording.Channels.Where(channel => channel.IsBad).Select(channel => channel.Name)
        );
        json.WriteNumber("rate", recording.Rate);
        json.WriteNumber("samples", Samples(recording));
        json.WriteNumber(recording.Trials is null ? "segments" : "trials", recording.Segments.Count);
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
        json.WriteTexts("warnings", recording.Warnings);
        json.WriteEndObject();
    }
}
