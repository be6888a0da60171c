using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using Polyad.Analyses.Results;

namespace Polyad.Analyses.Catalog;

/// <summary>The JSON Schema of summary.json, made from the types that are written to it.</summary>
internal static class SummarySchema
{
    private static readonly JsonSchemaExporterOptions Exporting = new()
    {
        TreatNullObliviousAsNonNullable = true,
        TransformSchemaNode = Refine,
    };

    // The exporter can say nothing of a type that has a converter of its own, as numbers do.
    private static readonly JsonSerializerOptions Describing = WithOnlyEnumConverters();

    public static string Text()
    {
        JsonArray branches =
        [
            .. AnalysisCatalog.All.Select(analysis => new JsonObject
            {
                ["if"] = new JsonObject
                {
                    ["properties"] = new JsonObject { ["analysis"] = new JsonObject { ["const"] = analysis.Name } },
                    ["not"] = HasSweep(),
                },
                ["then"] = Of(analysis.SummaryType),
            }),
            new JsonObject { ["if"] = HasSweep(), ["then"] = Of(typeof(SweepSummary)) },
        ];
        var schema = Of(typeof(CommonSummary));
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", "Polyad's summary.json");
        schema["allOf"] = branches;
        return schema.ToJsonString(Summary.Options) + "\n";
    }

    private static JsonObject HasSweep() => new() { ["required"] = new JsonArray("sweep") };

    private static JsonObject Of(Type type)
    {
        var schema = Describing.GetJsonSchemaAsNode(type, Exporting) as JsonObject ?? [];
        Inline(schema, schema);
        return schema;
    }

    /// <summary>Replaces references by copies, since they start from a root that is about to become a branch.</summary>
    private static void Inline(JsonNode? node, JsonObject root)
    {
        if (node is not JsonObject schema)
        {
            return;
        }

        if (schema.Remove("$ref", out var reference))
        {
            var target = ((string)reference!)
                .Split('/')
                .Skip(1)
                .Aggregate((JsonNode)root, (parent, key) => parent[key]!);
            foreach (var (key, value) in target.AsObject())
            {
                schema.TryAdd(key, value?.DeepClone());
            }
        }

        foreach (var (_, child) in schema)
        {
            Inline(child, root);
        }
    }

    private static JsonNode Refine(JsonSchemaExporterContext context, JsonNode node)
    {
        if (node is not JsonObject schema)
        {
            return node;
        }

        if (context.TypeInfo.Type == typeof(double))
        {
            // A number that is not finite is written as null.
            schema["type"] = new JsonArray("number", "null");
        }

        if (schema.ContainsKey("properties"))
        {
            var written = context.TypeInfo.Properties.Where(property =>
                !property.AttributeProvider!.IsDefined(typeof(JsonIgnoreAttribute), inherit: true)
            );
            schema["required"] = new JsonArray([.. written.Select(property => (JsonNode)property.Name)]);
        }

        schema.Remove("default");
        if (
            context.PropertyInfo?.AttributeProvider?.GetCustomAttributes(typeof(DescriptionAttribute), inherit: true)
            is [DescriptionAttribute meaning]
        )
        {
            schema.Insert(0, "description", meaning.Description);
        }

        return schema;
    }

    private static JsonSerializerOptions WithOnlyEnumConverters()
    {
        var options = new JsonSerializerOptions(Summary.Options);
        options.Converters.Clear();
        options.Converters.Add(Summary.Options.Converters.OfType<JsonStringEnumConverter>().Single());
        return options;
    }
}
