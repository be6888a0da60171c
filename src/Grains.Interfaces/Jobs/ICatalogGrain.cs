namespace Polyad.Grains.Interfaces.Jobs;

/// <summary>
/// The list of all jobs. Submitting and deleting take turns here, so that a deletion cannot free a new job's inputs.
/// </summary>
[Alias("Catalog")]
public interface ICatalogGrain : IGrainWithStringKey
{
    /// <summary>False if the store lacks one of the inputs.</summary>
    [Alias("Submit")]
    Task<bool> SubmitAsync(string job, JobRequest request);

    [Alias("List")]
    Task<string[]> ListAsync();

    /// <summary>Returns the bytes freed.</summary>
    [Alias("Delete"), ResponseTimeout("00:10:00")]
    Task<long> DeleteAsync(string job);

    /// <summary>Frees the inputs of a submission that has failed, unless a job uses them.</summary>
    [Alias("Withdraw"), ResponseTimeout("00:10:00")]
    Task WithdrawAsync(JobInput[] inputs);

    /// <summary>Makes sure that every unfinished job is running somewhere.</summary>
    [Alias("Wake")]
    Task WakeAsync();
}
