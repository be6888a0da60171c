using System.Globalization;
using System.Text.Json;
using Polyad.Grains.Interfaces.Jobs;

namespace Polyad.Client.Display;

/// <summary>Jobs as text or as JSON.</summary>
internal static class JobDisplay
{
    public static void List(JobStatus[] jobs, bool asJson)
    {
        if (asJson)
        {
            Terminal.Json(json =>
            {
                json.WriteStartArray();
                Array.ForEach(jobs, job => Write(json, job));
                json.WriteEndArray();
            });
            return;
        }

        Terminal.Table([
            ["job", "status", "analysis", "submitted (UTC)", "study"],
            .. jobs.Select(string[] (job) => [job.Id, Phase(job), job.Analysis, Submitted(job), job.StudyFile]),
        ]);
    }

    public static void Show(JobStatus job, bool asJson)
    {
        if (asJson)
        {
            Terminal.Json(json => Write(json, job));
            return;
        }

        List([job], asJson: false);
        foreach (var stage in job.Stages)
        {
            Terminal.Answer(
                FormattableString.Invariant($"  {stage.Stage}: {Math.Floor(100 * stage.Done / stage.Total)}%")
            );
        }

        if (job.Waiting is { } reason)
        {
            Terminal.Answer($"Waiting: {reason}");
        }

        if (job.Failure is { } failure)
        {
            Terminal.Answer($"Cause: {failure.Message}");
        }
    }

    private static string Submitted(JobStatus job) =>
        job.Submitted.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string Phase(JobStatus job) => job.Phase.ToString().ToLowerInvariant();

    private static void Write(Utf8JsonWriter json, JobStatus job)
    {
        json.WriteStartObject();
        json.WriteString("id", job.Id);
        json.WriteString("status", Phase(job));
        json.WriteString("analysis", job.Analysis);
        json.WriteString("study", job.StudyFile);
        json.WriteString("submitted", job.Submitted);
        json.WriteString("ended", job.Ended?.ToString("O", CultureInfo.InvariantCulture));
        json.WriteString("error", job.Failure?.Message);
        json.WriteString("waiting", job.Waiting);
        json.WriteStartArray("stages");
        foreach (var stage in job.Stages)
        {
            json.WriteStartObject();
            json.WriteString("name", stage.Stage);
            json.WriteNumber("done", stage.Done);
            json.WriteNumber("total", stage.Total);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
