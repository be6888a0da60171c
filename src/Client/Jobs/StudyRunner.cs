using Polyad.Client.Display;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics;
using Polyad.Silo.Hosting;
using Polyad.Tasks.Storage;

namespace Polyad.Client.Jobs;

/// <summary>Takes a checked study to its results folder, through an embedded silo or a cluster.</summary>
internal sealed class StudyRunner(PreparedStudy study, string output, bool overwrite, CancellationToken cancellation)
{
    /// <summary>Looked at before they are hashed, so that any later change shows.</summary>
    private readonly Dictionary<string, FileInfo> inputs = study.Files.Opened.ToDictionary(
        path => path,
        path => Observe(study.Files.FullPath(path))
    );
    private readonly JobRequest request = study.ToRequest();

    /// <summary>Whether finished work is ignored.</summary>
    public bool Recompute { get; init; }

    /// <summary>Whether the answer is JSON rather than sentences.</summary>
    public bool Json { get; init; }

    private string Job => PreparedStudy.JobOf(request);

    /// <summary>Downloads a finished job, and tells the user what it found.</summary>
    public static async Task DeliverAsync(
        JobClient client,
        JobOutput result,
        ResultsFolder folder,
        IEnumerable<string> alreadyWarned,
        bool asJson = false
    )
    {
        await folder.WriteAsync(result, client.DownloadAsync);
        Terminal.Warn(result.Warnings.Except(alreadyWarned));
        if (asJson)
        {
            StudyJson.WriteResults(folder.SummaryPath, folder.ReportPath);
            return;
        }

        Array.ForEach(result.Findings, Terminal.Answer);
        Terminal.Answer($"Report: {folder.ReportPath}");
    }

    public async Task RunEmbeddedAsync(int threads)
    {
        using var folder = ResultsFolder.Claim(output, Job, request, overwrite);
        using var silo = await EmbeddedSilo.StartAsync(folder.Hidden, threads, cancellation);
        foreach (var input in request.Inputs)
        {
            silo.Store.Lend(StoreKey.OfInput(input.Sha256), inputs[input.Path]);
        }

        var client = new JobClient(silo.Grains, gateways: null, cancellation);
        var submitted = request with { StudyFolder = "" };
        await RunAsync(client, submitted, folder, "Interrupted. The same command resumes where this one stopped.");
        foreach (var replaced in (await client.ListAsync()).Where(job => job != folder.Job))
        {
            await client.DeleteAsync(replaced);
        }
    }

    public async Task RunOnClusterAsync(JobClient client)
    {
        using var folder = ResultsFolder.Claim(output, Job, request, overwrite);
        Terminal.Note($"Job {folder.Job}");
        var hint =
            $"Interrupted. Job {folder.Job} carries on: the same command attaches to it, and 'polyad cancel' stops it.";
        await RunAsync(client, request, folder, hint);
    }

    /// <summary>Prints nothing but the job's name on standard output, for scripts.</summary>
    public async Task DetachAsync(JobClient client)
    {
        Terminal.Warn(study.Plan.Warnings);
        await client.SubmitAsync(Job, AsSubmitted(request), study.Files);
        if (Json)
        {
            StudyJson.WriteJob(Job);
        }
        else
        {
            Terminal.Answer(Job);
        }
    }

    private static FileInfo Observe(string path)
    {
        var file = new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path);
        file.Refresh();
        return file;
    }

    private async Task RunAsync(JobClient client, JobRequest submitted, ResultsFolder folder, string whenInterrupted)
    {
        Terminal.Warn(study.Plan.Warnings);
        submitted = AsSubmitted(submitted);
        HashSet<StoreKey> remade = [];
        while (true)
        {
            try
            {
                await client.SubmitAsync(folder.Job, submitted, study.Files);

                // The study may have moved since the job was first submitted.
                var result = await client.FollowAsync(folder.Job) with { Request = request };
                await DeliverAsync(client, result, folder, study.Plan.Warnings, Json);
                return;
            }
            catch (StoreDamagedException damaged) when (remade.Add(damaged.Key))
            {
                Terminal.Note($"{damaged.Message} It is being made again.");
            }
            catch (InputException)
            {
                folder.Disown();
                throw;
            }
            catch (OperationCanceledException)
            {
                Terminal.Note(whenInterrupted);
                throw;
            }
        }
    }

    private JobRequest AsSubmitted(JobRequest plain) =>
        Recompute ? plain with { Recomputation = Guid.NewGuid().ToString("N") } : plain;
}
