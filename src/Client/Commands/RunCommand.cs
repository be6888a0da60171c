using System.CommandLine;
using Polyad.Client.Display;
using Polyad.Client.Jobs;
using Polyad.Numerics;

namespace Polyad.Client.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var study = CommonOptions.Study();
        var set = CommonOptions.Set();
        var overwrite = CommonOptions.Overwrite();
        var threads = CommonOptions.Threads();
        var output = CommonOptions.Out("The results folder. Default: 'results' beside the study file.");
        Option<bool> detach = new("--detach")
        {
            Description = "With --cluster: prints the job's name and returns at once.",
        };
        Option<bool> recompute = new("--recompute")
        {
            Description = "Ignores finished work, and computes everything again.",
        };
        var json = CommonOptions.Json();
        PolyadCommand command = new(
            "run",
            "Runs a study. The same command again resumes it.",
            "polyad run study.toml --set model.rank=8 --out rank-8"
        )
        {
            study,
            output,
            set,
            threads,
            overwrite,
            recompute,
            json,
            detach,
        };
        var cluster = new ClusterFlags(command, required: false);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var remote = parsed.GetValue(cluster.Gateways) is not null;
                var detached = parsed.GetValue(detach);
                if (remote)
                {
                    Refuse(parsed, [threads], "does not apply with --cluster, where each silo has its own");
                }
                else
                {
                    Refuse(parsed, [detach, cluster.Tls, cluster.Patience], "needs --cluster HOST:PORT");
                }

                var threadCount = CommonOptions.ThreadCount(parsed.GetValue(threads));
                var prepared = PreparedStudy.Load(parsed.GetRequiredValue(study), parsed.GetValue(set) ?? []);
                var folder = parsed.GetValue(output)
                    ?? Path.Combine(Path.GetDirectoryName(prepared.FileName) ?? "", "results");
                var runner = new StudyRunner(prepared, folder, parsed.GetValue(overwrite), cancellation)
                {
                    Recompute = parsed.GetValue(recompute),
                    Json = parsed.GetValue(json),
                };
                Func<JobClient, Task> onCluster = detached ? runner.DetachAsync : runner.RunOnClusterAsync;
                await (
                    remote ? cluster.UseAsync(parsed, onCluster, cancellation) : runner.RunEmbeddedAsync(threadCount)
                );
                if (detached && (parsed.GetValue(output) is not null || parsed.GetValue(overwrite)))
                {
                    var flags = $"--out {folder}{(parsed.GetValue(overwrite) ? " --overwrite" : "")}";
                    Terminal.Note(
                        $"Nothing is written while detached. Fetch the results with 'polyad results JOB {flags}'."
                    );
                }
            }
        );
        return command;
    }

    private static void Refuse(ParseResult parsed, Option[] options, string reason)
    {
        if (options.FirstOrDefault(parsed.IsGiven) is { } given)
        {
            throw new InputException($"{given.Name} {reason}.");
        }
    }
}
