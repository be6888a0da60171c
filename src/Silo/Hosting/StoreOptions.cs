using Polyad.Numerics;
using Polyad.Silo.Buckets;

namespace Polyad.Silo.Hosting;

/// <summary>The flags of <c>polyad silo</c> that concern the store.</summary>
/// <param name="Address">A folder, or s3://BUCKET/PREFIX.</param>
internal sealed record StoreOptions(string Address)
{
    public Uri? Endpoint { get; init; }

    public string? Cache { get; init; }

    public long? CacheBytes { get; init; }

    public long? LimitBytes { get; init; }

    public TimeSpan? Retention { get; init; }

    public bool IsBucket => Address.StartsWith(Bucket.Scheme, StringComparison.OrdinalIgnoreCase);

    public void Validate()
    {
        if (!IsBucket && Address.Contains("://", StringComparison.Ordinal))
        {
            throw new InputException(
                "--store takes a folder or s3://BUCKET/PREFIX. Give a server's address as --store-endpoint."
            );
        }

        if (!IsBucket && (Endpoint is not null || Cache is not null || CacheBytes is not null))
        {
            throw new InputException(
                $"--store-endpoint, --cache and --cache-size are for a bucket, and --store {Address} is a folder. "
                    + "Leave them out, or give --store s3://BUCKET/PREFIX."
            );
        }
    }
}
