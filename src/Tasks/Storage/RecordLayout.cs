using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Polyad.Tasks.Storage;

/// <summary>
/// Which properties go into a record's name, and in what order. One that is at its default is left out, so that adding
/// a setting loses no work. Format 1 hashed every property that there was then, and those stay as they were.
/// </summary>
internal static class RecordLayout
{
    /// <summary>By a task's stable name, or another type's own name without its namespace.</summary>
    public static IReadOnlyDictionary<string, (string Label, string[] Properties)> FormatOne { get; } = ReadFormatOne();

    public static string LabelOf(string kind) => FormatOne.TryGetValue(kind, out var layout) ? layout.Label : kind;

    public static string KeyOf(Type type) => type.GetCustomAttribute<RecordedAttribute>()?.Name ?? type.Name;

    /// <param name="decoding">The options that records are read with.</param>
    public static void Arrange(JsonTypeInfo type, JsonSerializerOptions decoding)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        var always = FormatOne.TryGetValue(KeyOf(type.Type), out var layout) ? layout.Properties : [];
        var blank = new Lazy<object?>(() => Blank(type.Type, decoding));
        foreach (var (place, property) in type.Properties.OrderBy(one => one.Name, StringComparer.Ordinal).Index())
        {
            var placeInFormatOne = Array.IndexOf(always, property.Name);
            property.Order = placeInFormatOne >= 0 ? placeInFormatOne : always.Length + place;
            if (placeInFormatOne < 0 && property.Get is { } get)
            {
                property.ShouldSerialize = (_, value) =>
                    !IsComputed(property) && !AreSame(value, blank.Value is { } record ? get(record) : null);
            }
        }
    }

    private static bool IsComputed(JsonPropertyInfo property) =>
        property.Set is null && property.AssociatedParameter is null;

    /// <summary>A record with every property at its default; null for a type that cannot do without some.</summary>
    private static object? Blank(Type type, JsonSerializerOptions decoding)
    {
        try
        {
            return JsonSerializer.Deserialize("{}", type, decoding);
        }
        catch (Exception exception) when (exception is JsonException or ArgumentException or NullReferenceException)
        {
            return null;
        }
    }

    private static bool AreSame(object? value, object? usual) =>
        value is IEnumerable items && usual is IEnumerable usualItems
            ? items.Cast<object>().SequenceEqual(usualItems.Cast<object>())
            : Equals(value, usual);

    private static Dictionary<string, (string, string[])> ReadFormatOne()
    {
        using var text = new StreamReader(
            typeof(RecordLayout).Assembly.GetManifestResourceStream("format-1-records.txt")!
        );
        Dictionary<string, (string, string[])> layouts = [];
        while (text.ReadLine() is { } line)
        {
            if (!line.StartsWith('#') && line.Split(": ") is [var head, var properties])
            {
                var names = head.Split(" = ");
                layouts[names[0]] = (names[^1], properties.Split(' '));
            }
        }

        return layouts;
    }
}
