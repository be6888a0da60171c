using System.IO.Hashing;
using Polyad.Client.Display;
using Polyad.Formats.Sources;
using Polyad.Grains;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics;
using Polyad.Silo.Gateways;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Client.Jobs;

/// <summary>
/// Talks to a silo, embedded or remote, in the same way. Every call can safely be repeated, and is, while the cluster
/// recovers from a loss.
/// </summary>
/// <param name="gateways">Null for an embedded silo.</param>
internal sealed class JobClient(IGrainFactory grains, GatewayRoutes? gateways, CancellationToken cancellation)
{
    private const int SubmissionAttempts = 3;
    private const int UploadAttempts = 5;

    private static readonly TimeSpan PollPatience = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan WithdrawalPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5);

    /// <summary>Uploads the inputs that the store lacks, and starts the job or attaches to it.</summary>
    public async Task SubmitAsync(string job, JobRequest request, DiskFiles files)
    {
        if (request.Recomputation is not null && gateways?.Releases.Contains(Release.Untold) == true)
        {
            throw new InputException(
                "--recompute: the cluster's release may ignore it. Upgrade the cluster, or free the finished work "
                    + "with 'polyad delete'."
            );
        }

        // Deleting another job may free an input between the upload and the submission.
        for (var attempt = 0; attempt < SubmissionAttempts; attempt++)
        {
            await SupplyAsync(request.Inputs, files);

            if (await CallAsync(() => grains.Catalog().SubmitAsync(job, request)))
            {
                return;
            }
        }

        throw new IOException(
            "The inputs were uploaded, but a silo cannot see them; all silos must share one --store."
        );
    }

    public Task<string[]> ListAsync() => CallAsync(grains.Catalog().ListAsync);

    public Task<JobStatus> StatusAsync(string job) => CallAsync(() => grains.Job(job).StatusAsync(TimeSpan.Zero));

    /// <summary>A job by its name, or by enough of the start of it.</summary>
    public async Task<string> FindAsync(string name)
    {
        var jobs = await ListAsync();
        return Array.FindAll(jobs, job =>
            name.Length > 0 && job.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        ) switch
        {
            [var only] => only,
            [] => throw new InputException($"The cluster has no job '{name}'. 'polyad jobs' lists those that it has."),
            var several => throw new InputException(
                $"'{name}' could be {string.Join(" or ", several)}. Give more of the name."
            ),
        };
    }

    /// <summary>Shows the job's progress until it ends, and returns its output or throws its failure.</summary>
    public async Task<JobOutput> FollowAsync(string job)
    {
        var ended = await ProgressDisplay.ShowAsync(async show =>
        {
            var waits = new WaitNotes();
            while (true)
            {
                var status = await CallAsync(() => grains.Job(job).StatusAsync(PollPatience));
                show(status.Stages);
                waits.Show(status.Waiting);
                if (status.Phase != JobPhase.Running)
                {
                    return status;
                }
            }
        });
        return await CallAsync(grains.Job(job).OutputAsync)
            ?? throw ended.Failure?.ToException()
                ?? new WorkFailedException($"Job {job} was cancelled. Run its study again to resume it.");
    }

    public Task CancelAsync(string job) => CallAsync(grains.Job(job).CancelAsync);

    public Task<long> DeleteAsync(string job) => CallAsync(() => grains.Catalog().DeleteAsync(job));

    /// <summary>Copies a result file out of the store, checking it against its name.</summary>
    public async Task DownloadAsync(JobFile file, Stream destination)
    {
        var hash = new XxHash128();
        var more = true;
        for (var offset = 0L; more; offset += ITransferGrain.ChunkBytes)
        {
            var chunk = (await CallAsync(() => grains.Transfer().DownloadAsync(file.Key, offset))).Value;
            hash.Append(chunk);
            await destination.WriteAsync(chunk, cancellation);
            more = chunk.Length == ITransferGrain.ChunkBytes;
        }

        if (StoreKey.OfObject(hash.GetCurrentHash()).Text != file.Key)
        {
            await CallAsync(() => grains.Transfer().DiscardIfDamagedAsync(file.Key));
            throw new StoreDamagedException(new StoreKey(file.Key));
        }
    }

    /// <summary>If one cannot be uploaded, those before it are freed, as no job exists that could be deleted.</summary>
    private async Task SupplyAsync(JobInput[] inputs, DiskFiles files)
    {
        try
        {
            foreach (var input in inputs.DistinctBy(input => input.Sha256))
            {
                await SupplyAsync(input, files);
            }
        }
        catch (IOException) when (gateways?.Releases.Contains(Release.Untold) == false)
        {
            await grains.Catalog().WithdrawAsync(inputs).EndsWithinAsync(WithdrawalPatience);
            throw;
        }
    }

    /// <summary>
    /// A silo may take the part that it was sent with it, so an upload that lost one may start again.
    /// </summary>
    private async Task SupplyAsync(JobInput input, DiskFiles files)
    {
        for (var attempt = 1; !await CallAsync(() => grains.Transfer().HasAsync(input.Sha256)); attempt++)
        {
            var loss = gateways?.NextLoss;
            if (await UploadAsync(input, files) is not { } failure)
            {
                return;
            }

            if (loss?.IsCompleted != true || attempt == UploadAttempts)
            {
                throw failure.ToException();
            }
        }
    }

    private async Task<Failure?> UploadAsync(JobInput input, DiskFiles files)
    {
        await using var stream = files.Open(input.Path);
        Terminal.Note($"Uploading {input.Path} ({Terminal.Bytes(stream.Length)})");
        var upload = Guid.NewGuid();
        do
        {
            var offset = stream.Position;
            var chunk = new byte[Math.Min(ITransferGrain.ChunkBytes, stream.Length - stream.Position)];
            await stream.ReadExactlyAsync(chunk, cancellation);
            if (await CallAsync(() => grains.Transfer().UploadAsync(upload, offset, chunk)) is { } refused)
            {
                return refused;
            }
        } while (stream.Position < stream.Length);

        return await CallAsync(() => grains.Transfer().CommitAsync(upload, input.Sha256));
    }

    private async Task CallAsync(Func<Task> call) =>
        await CallAsync(async () =>
        {
            await call();
            return true;
        });

    private async Task<T> CallAsync<T>(Func<Task<T>> call)
    {
        for (long? firstFailure = null; ; firstFailure ??= TimeProvider.System.GetTimestamp())
        {
            try
            {
                return await CallOnceAsync(call);
            }
            catch (Exception exception) when (exception.IsTransient() || IsFromStoppingSilo(exception))
            {
                if (gateways is null && exception is not TimeoutException)
                {
                    throw new IOException(exception.GetBaseException().Message, exception);
                }

                if (firstFailure is { } since && TimeProvider.System.GetElapsedTime(since) > LongestOutage)
                {
                    var cause = gateways?.Problem?.Cause ?? exception.GetType().Name;
                    throw new ClusterUnreachableException(
                        $"The cluster has not answered for {Terminal.Duration(LongestOutage)} ({cause}). "
                            + "Its jobs carry on once it is back; give the same command again then."
                    );
                }

                if (gateways is not null && firstFailure is null)
                {
                    Terminal.Note("Waiting for the cluster to answer");
                }

                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    /// <summary>
    /// Orleans would wait out the call's whole timeout, up to two minutes, though its connection is gone.
    /// </summary>
    private async Task<T> CallOnceAsync<T>(Func<Task<T>> call)
    {
        var loss = gateways?.NextLoss;
        var answer = call();
        await Task.WhenAny(answer, loss ?? answer).WaitAsync(cancellation);
        return answer.IsCompleted ? await answer : throw new TimeoutException("The connection to a gateway closed.");
    }

    private bool IsFromStoppingSilo(Exception exception) =>
        gateways is not null
        && !cancellation.IsCancellationRequested
        && exception is OperationCanceledException or ObjectDisposedException;
}
