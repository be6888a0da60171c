using System.CommandLine;
using Polyad.Analyses;
using Polyad.Client.Display;
using Polyad.Client.Jobs;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Client.Commands;

/// <summary>The commands that manage a cluster's jobs.</summary>
internal static class JobCommands
{
    private const string ExampleJob = "3fa9c1d2e07b --cluster 127.0.0.1:30000";

    public static Command Jobs()
    {
        var json = CommonOptions.Json();
        PolyadCommand command = new("jobs", "Lists a cluster's jobs.", "polyad jobs --cluster 127.0.0.1:30000")
        {
            json,
        };
        var cluster = new ClusterFlags(command, required: true);
        command.SetAction(
            (parsed, cancellation) =>
                cluster.UseAsync(parsed, client => ListAsync(client, parsed.GetValue(json)), cancellation)
        );
        return command;

        static async Task ListAsync(JobClient client, bool asJson) =>
            JobDisplay.List(await Task.WhenAll((await client.ListAsync()).Select(client.StatusAsync)), asJson);
    }

    public static Command Status()
    {
        var json = CommonOptions.Json();
        return OnOneJob(
            new("status", "Shows how far a job has come, or why it failed.", $"polyad status {ExampleJob}") { json },
            async (parsed, client, job) => JobDisplay.Show(await client.StatusAsync(job), parsed.GetValue(json))
        );
    }

    public static Command Results()
    {
        var output = CommonOptions.Out("The results folder.");
        var overwrite = CommonOptions.Overwrite();
        output.Required = true;
        return OnOneJob(
            new(
                "results",
                "Downloads a job's results, waiting for it if it is still running.",
                $"polyad results {ExampleJob} --out results"
            )
            {
                output,
                overwrite,
            },
            async (parsed, client, job) =>
            {
                var result = await client.FollowAsync(job);
                if (result.Release != StudyWorkflows.Instance.Release)
                {
                    Terminal.Warn([
                        "Another release computed these results. Run the job's study again to bring them up to date.",
                    ]);
                }

                using var folder = ResultsFolder.Claim(
                    parsed.GetRequiredValue(output),
                    job,
                    result.Request,
                    parsed.GetValue(overwrite)
                );
                try
                {
                    await StudyRunner.DeliverAsync(client, result, folder, []);
                }
                catch (StoreDamagedException damaged)
                {
                    throw new WorkFailedException(
                        $"{damaged.Message} Run the job's study again, which makes only that anew."
                    );
                }
            }
        );
    }

    public static Command Cancel() =>
        OnOneJob(
            new("cancel", "Stops a job. Running its study again resumes it.", $"polyad cancel {ExampleJob}"),
            async (_, client, job) =>
            {
                await client.CancelAsync(job);
                Terminal.Answer(
                    (await client.StatusAsync(job)).Phase == JobPhase.Cancelled
                        ? $"Job {job} is cancelled."
                        : $"Job {job} had already ended."
                );
            }
        );

    public static Command Delete() =>
        OnOneJob(
            new("delete", "Stops and forgets a job, and frees what no other job uses.", $"polyad delete {ExampleJob}"),
            async (_, client, job) =>
                Terminal.Answer($"Job {job} is deleted, which freed {Terminal.Bytes(await client.DeleteAsync(job))}.")
        );

    private static PolyadCommand OnOneJob(PolyadCommand command, Func<ParseResult, JobClient, string, Task> action)
    {
        Argument<string> job = new("JOB") { Description = "The job's name, or the start of it." };
        command.Add(job);
        var cluster = new ClusterFlags(command, required: true);
        command.SetAction(
            (parsed, cancellation) =>
                cluster.UseAsync(
                    parsed,
                    async client => await action(parsed, client, await client.FindAsync(parsed.GetRequiredValue(job))),
                    cancellation
                )
        );
        return command;
    }
}
