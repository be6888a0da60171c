using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Polyad.Analyses.Results;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Studies;
using Decoder = Polyad.Numerics.Decoding.Decoder;

namespace Polyad.Analyses.Decode;

/// <summary>A decoder as a JSON file, with all that turns a recording into the trials that it expects.</summary>
/// <param name="Settings">
/// The study's [input], [clean], [preprocess], [epochs] and [transform], without its files.
/// </param>
/// <param name="Tables">The keys of [input] that named tables of the study's own, and mattered.</param>
/// <param name="Frequencies">Null where the trials had only indices; likewise the times.</param>
/// <param name="Shape">Channels, frequencies and times.</param>
/// <param name="Mean">
/// With <paramref name="Gain"/>: [channel][frequency], or null if trials are not standardised.
/// </param>
/// <param name="Weights">[class][filter].</param>
/// <param name="Release">The Polyad that saved it; null for 0.1.0.</param>
internal sealed record SavedModel(
    string Format,
    int Version,
    string Subject,
    DecodeMethod Method,
    string[] Classes,
    string Settings,
    string[] Tables,
    int[] Shape,
    string[] Channels,
    double[]? Frequencies,
    double[]? Times,
    double[][]? Mean,
    double[][]? Gain,
    TrialFilter[] Filters,
    double[][] Weights,
    double[] Offsets,
    string? Release = null
)
{
    /// <summary>Raised whenever an older Polyad would apply a newer file wrongly.</summary>
    public const int CurrentVersion = 1;

    private const string FormatName = "polyad-decoder";

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static SavedModel Of(DecodeStudy study, Subject subject, Decoder decoder)
    {
        var input = study.Input ?? new() { Axes = Decode.Subject.Axes };

        // An array's channels are known by their places. A recording must give the same channels, whatever else it
        // holds or marks as bad.
        var isArray = input.Axes is not null || input.Rate is not null;
        InputSettings kept = new()
        {
            Channels = isArray ? input.Channels : subject.Tensor.SourceChannels,
            Exclude = isArray ? input.Exclude : null,
            Kinds = input.Kinds,
            TriggerMask = input.TriggerMask,
            LabelColumn = input.LabelColumn,
            BadSpans = input.BadSpans,
            Axes = input.Axes,
            Variable = input.Variable,
            Rate = input.Rate,
            Start = input.Start,
            Frequencies = input.Frequencies,
        };
        var settings = new StringBuilder();
        (string, object)[] tables =
        [
            ("input", kept),
            ("preprocess", study.Preprocess with { Crop = null }),
            ("epochs", study.Cutting()),
            ("transform", study.Transform),
        ];
        foreach (var (name, table) in tables)
        {
            SettingWriter.Append(settings.Append('[').Append(name).Append("]\n"), table, null, null);
        }

        if (study.Clean is { } clean)
        {
            SettingWriter.Append(settings.Append("[clean]\n"), clean.ForAnyone(), null, null);
        }

        var isDensity = study.Preprocess.Reference is [var reference] && Spelling.Same(reference, "csd");
        var needsPositions = input.Positions is not null && (isDensity || study.Clean is not null);
        return new SavedModel(
            FormatName,
            CurrentVersion,
            subject.Name,
            study.Model.Method,
            subject.Classes,
            settings.ToString(),
            [.. new[] { input.Labels is null ? null : "labels", needsPositions ? "positions" : null }.OfType<string>()],
            subject.Tensor.Shape[1..],
            [.. subject.Channels.Select(channel => channel.Name)],
            subject.HasFrequencies ? subject.Frequencies : null,
            subject.Tensor.Times,
            Rows(decoder.Scaling?.Mean),
            Rows(decoder.Scaling?.Gain),
            decoder.Features.Filters,
            Rows(decoder.Classifier.Weights)!,
            decoder.Classifier.Offsets,
            Summary.Version
        );

        static double[][]? Rows(Matrix? matrix) => matrix?.Values.Chunk(matrix.Columns).ToArray();
    }

    public static SavedModel Read(Stream stream, string path)
    {
        const string Remedy = "Give a file from the models folder of a decoding study's results.";
        try
        {
            var header = JsonSerializer.Deserialize<Header>(stream, Options);
            if (header?.Format != FormatName)
            {
                throw new InputException($"{path} is not a saved decoder. {Remedy}");
            }

            if (header.Version > CurrentVersion)
            {
                throw new InputException(
                    $"{path} is a saved decoder of version {Words.Number(header.Version)}, from a newer "
                        + "Polyad; this one reads version "
                        + $"{Words.Number(CurrentVersion)}. Update Polyad, or run the study again with this one."
                );
            }

            stream.Position = 0;
            var model = JsonSerializer.Deserialize<SavedModel>(stream, Options)!;
            return model.IsConsistent() ? model : throw new JsonException("its sizes do not agree");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path} is not a saved decoder, or is damaged ({StudyValue.Excerpt(error.Message)}). {Remedy}",
                error
            );
        }
    }

    public void Write(Stream stream)
    {
        JsonSerializer.Serialize(stream, this, Options);
        stream.WriteByte((byte)'\n');
    }

    public FilterBank Bank() =>
        new(Filters, Mean is null ? null : new Scaling(Matrix.FromRows(Mean), Matrix.FromRows(Gain!)));

    public LinearClassifier Classifier() => new(Matrix.FromRows(Weights), Offsets);

    private bool IsConsistent()
    {
        return Shape is [> 0 and var channels, > 0 and var frequencies, > 0 and var times]
            && Channels.Length == channels
            && !Channels.Concat(Classes).Any(name => name is null)
            && (Frequencies?.Length ?? frequencies) == frequencies
            && (Times?.Length ?? times) == times
            && (
                (Mean is null && Gain is null)
                || (Fills(Mean, channels, frequencies) && Fills(Gain, channels, frequencies))
            )
            && Classes.Length > 1
            && Offsets.Length == Classes.Length
            && Filters.Length > 0
            && Fills(Weights, Classes.Length, Filters.Length)
            && Filters.All(filter =>
                filter?.Factors?.Select(vector => vector?.Length ?? 0).SequenceEqual(Shape)
                ?? filter?.Weights?.Length == (double)channels * frequencies * times
            );

        static bool Fills(double[][]? rows, int count, int length) =>
            rows?.Length == count && rows.All(row => row?.Length == length);
    }

    private sealed record Header(string? Format = null, int Version = 0);
}
