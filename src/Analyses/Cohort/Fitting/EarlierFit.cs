using System.Text.Json;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>The shared factors of the results folder that <c>model.from</c> names, at this study's channels.</summary>
/// <param name="Maps">Channel x component.</param>
/// <param name="Spectra">Frequency x component.</param>
internal sealed record EarlierFit(Matrix Maps, Matrix Spectra, string[] Warnings)
{
    public static EarlierFit Read(string folder, CohortData data, IFileSource files)
    {
        var (channels, frequencies, count, subject) = ReadSummary(folder, files);
        if (count == 0)
        {
            throw Refusal.Of(
                $"model.from: no component of {folder} has both a shared map and a shared spectrum",
                "Fit it with model.shared above 0."
            );
        }

        if (
            frequencies.Length != data.FrequencyAxis.Length
            || frequencies.Zip(data.FrequencyAxis).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-6)
        )
        {
            throw Refusal.Of(
                $"model.from: {folder} has {frequencies.Length} frequencies from {frequencies[0]} to {frequencies[^1]}, and this study has others",
                "Remove [transform], and that study's is used."
            );
        }

        int[] rows = [.. data.Channels.Select(channel => RowOf(channel.Name, channels))];
        if (
            data.Channels.Where((_, index) => rows[index] < 0).Select(channel => channel.Name).ToArray() is
            { Length: > 0 } unknown
        )
        {
            throw Refusal.Of(
                $"model.from: the maps of {folder} have no {Words.List(unknown, 12)}",
                "Leave those out with input.exclude."
            );
        }

        var maps = Factor(folder, $"factors/{subject}/channel.npy", channels.Length, count, files);
        var spectra = Factor(folder, $"factors/{subject}/frequency.npy", frequencies.Length, count, files);
        string[] absent = [.. channels.Where((_, row) => !rows.Contains(row))];
        return new EarlierFit(
            Matrix.Create(rows.Length, count, (channel, component) => maps[rows[channel], component]),
            spectra,
            absent.Length == 0
                ? []
                : [$"These subjects lack {Words.List(absent, 12)}, so the maps of {folder} are used without them."]
        );
    }

    /// <summary>By its name, or else by its site, so that "EEG T3" is "T7..".</summary>
    private static int RowOf(string name, string[] channels)
    {
        var named = Array.FindIndex(channels, other => Channel.Key(other) == Channel.Key(name));
        return named >= 0 || ElectrodeSystem.Find(name) is not { } site
            ? named
            : Array.FindIndex(channels, other => ElectrodeSystem.Find(other) == site);
    }

    private static (string[] Channels, double[] Frequencies, int Count, string Subject) ReadSummary(
        string folder,
        IFileSource files
    )
    {
        var path = EarlierStudy.PathInside(folder, "summary.json", files);
        try
        {
            using var stream = files.Open(path);
            using var json = JsonDocument.Parse(stream);
            var axes = json.RootElement.GetProperty("axes");
            return (
                [.. axes.GetProperty("channel").EnumerateArray().Select(name => name.ToString())],
                [.. axes.GetProperty("frequency").EnumerateArray().Select(hertz => hertz.GetDouble())],
                json.RootElement.GetProperty("shared").EnumerateArray().Min(count => count.GetInt32()),
                json.RootElement.GetProperty("folders").EnumerateObject().First().Value.ToString()
            );
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Refusal.Of($"model.from: {path} is not the summary of a cohort study", "Run that study again.");
        }
    }

    private static Matrix Factor(string folder, string name, int rows, int count, IFileSource files)
    {
        var path = EarlierStudy.PathInside(folder, name, files);
        using var array = ArrayFile.Open(files, path);
        var values =
            array.Shape is [var length, var rank] && length == rows && rank >= count
                ? array.Read([0, 0], [rows, count])
                : [];
        return values.Length > 0 && values.All(value => double.IsFinite(value) && value >= 0)
            ? new Matrix(rows, count, values)
            : throw Refusal.Of(
                $"model.from: {path} is not the factor that its summary describes",
                "Run that study again."
            );
    }
}
