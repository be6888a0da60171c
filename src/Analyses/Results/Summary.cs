using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Polyad.Analyses.Results;

/// <summary>summary.json: the fields of every analysis, then the analysis's own.</summary>
internal sealed class Summary
{
    /// <summary>
    /// Raised when a field or file of the results changes its meaning or goes; not when one is added.
    /// </summary>
    public const int Format = 1;

    public static JsonSerializerOptions Options { get; } =
        new()
        {
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
            NewLine = "\n",
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new FiniteConverter() },
        };

    private readonly OrderedDictionary<string, JsonNode?> own = [];

    public static string Version { get; } = typeof(Summary).Assembly.GetName().Version!.ToString(3);

    public OrderedDictionary<string, object> Axes { get; } =
        new() { ["channel"] = Array.Empty<string>(), ["frequency"] = Array.Empty<double>() };

    public void Add(object fields)
    {
        foreach (var (key, value) in FieldsOf(fields))
        {
            own[key] = value;
        }
    }

    public void Write(Stream stream, CommonSummary common)
    {
        var all = FieldsOf(common).Concat(own);
        JsonSerializer.Serialize(stream, new OrderedDictionary<string, JsonNode?>(all), Options);
        stream.WriteByte((byte)'\n');
    }

    private static JsonObject FieldsOf(object fields) =>
        JsonSerializer.SerializeToNode(fields, fields.GetType(), Options)!.AsObject();

    // JSON has no NaN, and readers refuse a file that holds one.
    private sealed class FiniteConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
