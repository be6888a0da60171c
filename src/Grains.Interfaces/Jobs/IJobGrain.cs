namespace Polyad.Grains.Interfaces.Jobs;

/// <summary>
/// One study with its inputs. It runs the workflow, records how it ended, and takes it up again after any loss.
/// </summary>
[Alias("Job")]
public interface IJobGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the job, or starts it again if it failed, was cancelled, has lost a result, was finished by another
    /// release or is to be recomputed. Otherwise it changes nothing.
    /// </summary>
    [Alias("Submit")]
    Task SubmitAsync(JobRequest request);

    /// <summary>
    /// Answers when the job ends or after <paramref name="patience"/>. Any call wakes an unfinished job.
    /// </summary>
    [Alias("Status")]
    Task<JobStatus> StatusAsync(TimeSpan patience);

    /// <summary>Null unless the job is done.</summary>
    [Alias("Output")]
    Task<JobOutput?> OutputAsync();

    [Alias("Cancel")]
    Task CancelAsync();

    /// <summary>Cancels the job and clears its state.</summary>
    [Alias("Forget")]
    Task ForgetAsync();
}
