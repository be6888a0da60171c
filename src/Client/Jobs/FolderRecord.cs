using System.Text.Json.Serialization;
using Polyad.Analyses.Catalog;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Studies;

namespace Polyad.Client.Jobs;

/// <summary>The study that a folder's results, or its unfinished run, belong to.</summary>
/// <param name="Data">A hash of all its inputs.</param>
internal sealed record FolderOwner(string Job, string Study, string Data)
{
    public static FolderOwner Of(string job, JobRequest request) =>
        new(job, request.Study, PreparedStudy.JobOf(request with { Study = "" }));

    /// <summary>
    /// Studies are compared as this release resolves them, since a later one may spell out more settings.
    /// </summary>
    public bool IsSameAs(FolderOwner other) =>
        Data == other.Data && (Study == other.Study || Document().ToToml() == other.Document().ToToml());

    public StudyDocument Document() => AnalysisCatalog.Parse(Study, "the folder's earlier study", []);
}

/// <param name="Files">What Polyad has written here, and may therefore replace or remove.</param>
internal sealed record FolderRecord(int Format, FolderOwner? Results, FolderOwner? Unfinished, string[] Files);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(FolderRecord))]
internal sealed partial class FolderJson : JsonSerializerContext;
