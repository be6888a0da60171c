using System.Text.Json;
using System.Text.Json.Nodes;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;

namespace Polyad.Client.Display;

/// <summary>The answers of <c>run</c> and <c>check</c> under <c>--json</c>: one object on standard output.</summary>
internal static class StudyJson
{
    /// <summary>The summary, with the report's place added.</summary>
    public static void WriteResults(string summaryPath, string reportPath)
    {
        var summary = JsonNode.Parse(File.ReadAllBytes(summaryPath))!.AsObject();
        summary["report"] = reportPath;
        Write(summary);
    }

    public static void WriteJob(string job) => Write(new JsonObject { ["job"] = job });

    public static void WritePlan(string analysis, StudyPlan plan)
    {
        var fields = JsonSerializer.SerializeToNode(plan, Summary.Options)!.AsObject();
        fields.Insert(0, "analysis", analysis);
        Write(fields);
    }

    private static void Write(JsonObject answer) => Terminal.Json(json => answer.WriteTo(json));
}
