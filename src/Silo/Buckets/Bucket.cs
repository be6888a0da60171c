using System.Net;
using System.Net.Sockets;
using System.Text;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Polyad.Numerics;
using Polyad.Tasks.Storage;

namespace Polyad.Silo.Buckets;

/// <summary>
/// The objects under one prefix of an S3-compatible bucket. The SDK tries each request again after a passing error;
/// what outlasts that is a <see cref="StoreUnavailableException"/>, and a refusal is an <see cref="IOException"/>.
/// </summary>
internal sealed class Bucket : IStorePlace, IDisposable
{
    public const string Scheme = "s3://";

    /// <summary>Larger objects go in parts of this size. S3 wants at least 5 MB.</summary>
    public const int PartBytes = 8 << 20;

    private const int MostParts = 10_000;
    private const int PartsAtOnce = 4;
    private const int Retries = 3;
    private const double SlowestBytesPerSecond = 50_000;
    private const int LongestNote = 1024;
    private const string NoMetadataVariable = "AWS_EC2_METADATA_DISABLED";

    private static readonly TimeSpan RequestLimit = TimeSpan.FromSeconds(30);

    private readonly AmazonS3Client client;
    private readonly string bucket;
    private readonly string prefix;

    /// <param name="address">s3://BUCKET/PREFIX.</param>
    /// <param name="endpoint">Null for Amazon's own service.</param>
    public Bucket(string address, Uri? endpoint)
    {
        var parts = address[Scheme.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length == 0)
        {
            throw new InputException($"--store {address} names no bucket. Write it as s3://BUCKET/PREFIX.");
        }

        Name = address;
        bucket = parts[0];
        prefix = string.Concat(parts.Skip(1).Select(part => part + "/"));

        // A silo without keys would otherwise ask the network for them, wherever it runs.
        Environment.SetEnvironmentVariable(NoMetadataVariable, Variable(NoMetadataVariable) ?? "true");
        try
        {
            client = new AmazonS3Client(Configure(endpoint));
        }
        catch (AmazonClientException)
        {
            throw new InputException($"--store {address}: {NoKeys}");
        }
    }

    public string Name { get; }

    private static string NoKeys => "there are no credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.";

    public Task<string?> ReadNoteAsync(string name) =>
        AskAsync(async cancellation =>
        {
            using var response = await client.GetObjectAsync(bucket, prefix + name, cancellation);
            using var reader = new StreamReader(response.ResponseStream);
            return response.ContentLength <= LongestNote ? await reader.ReadToEndAsync(cancellation) : null;
        });

    public Task WriteNoteAsync(string name, string text) =>
        WriteAsync(name, new MemoryStream(Encoding.UTF8.GetBytes(text)));

    /// <summary>The object's length and entity tag; null if there is none.</summary>
    public Task<(long Bytes, string Tag)?> DescribeAsync(string name) =>
        AskAsync<(long, string)?>(async cancellation =>
        {
            var head = await client.GetObjectMetadataAsync(bucket, prefix + name, cancellation);
            return (head.ContentLength, head.ETag);
        });

    /// <summary>Null if the object is absent, or ends before that part does.</summary>
    public Task<byte[]?> ReadAsync(string name, long offset, int count) =>
        AskAsync(
            async cancellation =>
            {
                var request = new GetObjectRequest
                {
                    BucketName = bucket,
                    Key = prefix + name,
                    ByteRange = new ByteRange(offset, offset + count - 1),
                };
                using var response = await client.GetObjectAsync(request, cancellation);
                if (response.ContentLength != count)
                {
                    return null;
                }

                var bytes = GC.AllocateUninitializedArray<byte>(count);
                await response.ResponseStream.ReadExactlyAsync(bytes, cancellation);
                return bytes;
            },
            count
        );

    /// <summary>
    /// Copies an object of known length, several parts at a time. False if it is absent or too short.
    /// </summary>
    public async Task<bool> CopyAsync(string name, long length, Stream destination)
    {
        foreach (var batch in PartsOf(length).Chunk(PartsAtOnce))
        {
            foreach (var bytes in await Task.WhenAll(batch.Select(part => ReadAsync(name, part.Offset, part.Count))))
            {
                if (bytes is null)
                {
                    return false;
                }

                destination.Write(bytes);
            }
        }

        return true;
    }

    /// <summary>Stores all of a stream that can seek. The object appears only when it is whole.</summary>
    public async Task WriteAsync(string name, Stream content)
    {
        if (content.Length > PartBytes)
        {
            await WriteInPartsAsync(prefix + name, content);
            return;
        }

        var request = new PutObjectRequest
        {
            BucketName = bucket,
            Key = prefix + name,
            InputStream = Slice(content, 0, (int)content.Length),
            UseChunkEncoding = false,
        };
        await RequireAsync(cancellation => client.PutObjectAsync(request, cancellation), content.Length);
    }

    public Task RemoveAsync(string name) =>
        AskAsync(cancellation => client.DeleteObjectAsync(bucket, prefix + name, cancellation));

    public void Dispose() => client.Dispose();

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static AmazonS3Config Configure(Uri? endpoint)
    {
        var region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION");
        var config = new AmazonS3Config
        {
            RetryMode = RequestRetryMode.Standard,
            MaxErrorRetry = Retries,

            // Many compatible servers would store the trailing checksum as content. The signature covers the bytes.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if (endpoint is null)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(
                region ?? throw new InputException("--store: a bucket needs AWS_REGION, or else --store-endpoint.")
            );
            return config;
        }

        config.ServiceURL = endpoint.AbsoluteUri;
        config.ForcePathStyle = true;
        config.AuthenticationRegion = region ?? "us-east-1";
        return config;
    }

    private static IEnumerable<(int Number, long Offset, int Count)> PartsOf(long length)
    {
        var size = Math.Max(PartBytes, length / MostParts + 1);
        for (var index = 0; index * size < length; index++)
        {
            yield return (index + 1, index * size, (int)Math.Min(size, length - index * size));
        }
    }

    private static MemoryStream Slice(Stream content, long offset, int count)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(count);
        content.Position = offset;
        content.ReadExactly(bytes);
        return new MemoryStream(bytes, writable: false);
    }

    private static bool IsAbsence(AmazonS3Exception error) =>
        error.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.RequestedRangeNotSatisfiable
        && error.ErrorCode != "NoSuchBucket";

    private static bool IsFull(AmazonServiceException error) =>
        error.StatusCode == HttpStatusCode.InsufficientStorage
        || error.ErrorCode?.Contains("Quota", StringComparison.Ordinal) == true;

    private static bool MayPass(Exception error) =>
        error switch
        {
            AmazonServiceException { StatusCode: 0 or >= HttpStatusCode.InternalServerError } => true,
            AmazonServiceException { StatusCode: HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests } =>
                true,
            AmazonServiceException { ErrorCode: "RequestTimeout" or "ExpiredToken" } => true,
            AmazonUnmarshallingException or HttpRequestException or IOException or SocketException => true,
            _ => false,
        };

    private async Task WriteInPartsAsync(string key, Stream content)
    {
        var begun = await RequireAsync(cancellation => client.InitiateMultipartUploadAsync(bucket, key, cancellation));
        try
        {
            var whole = new CompleteMultipartUploadRequest
            {
                BucketName = bucket,
                Key = key,
                UploadId = begun.UploadId,
                PartETags = [],
            };
            foreach (var batch in PartsOf(content.Length).Chunk(PartsAtOnce))
            {
                whole.PartETags.AddRange(await Task.WhenAll(batch.Select(SendAsync)));
            }

            await RequireAsync(cancellation => client.CompleteMultipartUploadAsync(whole, cancellation), PartBytes);
        }
        catch (Exception exception) when (exception.MayBeOfStore())
        {
            // Parts are paid for until their upload is aborted. If that fails too, the first error says more.
            Task aborting = AskAsync(token => client.AbortMultipartUploadAsync(bucket, key, begun.UploadId, token));
            await aborting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        async Task<PartETag> SendAsync((int Number, long Offset, int Count) part)
        {
            var request = new UploadPartRequest
            {
                BucketName = bucket,
                Key = key,
                UploadId = begun.UploadId,
                PartNumber = part.Number,
                InputStream = Slice(content, part.Offset, part.Count),
                UseChunkEncoding = false,
            };
            var sent = await RequireAsync(cancellation => client.UploadPartAsync(request, cancellation), part.Count);
            return new PartETag(part.Number, sent.ETag);
        }
    }

    private async Task<T> RequireAsync<T>(Func<CancellationToken, Task<T>> request, long bytes = 0) =>
        await AskAsync(request, bytes) ?? throw new IOException($"{Name} has lost an upload that was under way.");

    /// <summary>The default value if the object is absent.</summary>
    /// <param name="bytes">Those that it moves, for which it is given more time.</param>
    private async Task<T?> AskAsync<T>(Func<CancellationToken, Task<T>> request, long bytes = 0)
    {
        using var limit = new CancellationTokenSource(
            RequestLimit + TimeSpan.FromSeconds(bytes / SlowestBytesPerSecond)
        );
        try
        {
            return await request(limit.Token);
        }
        catch (AmazonS3Exception error) when (IsAbsence(error))
        {
            return default;
        }
        catch (AmazonServiceException error) when (IsFull(error))
        {
            throw new IOException($"{Name} is full: {error.Message}", StoreErrors.NoSpace);
        }
        catch (Exception error) when (error is OperationCanceledException or TimeoutException)
        {
            throw new StoreUnavailableException($"{Name} did not answer in time.", error);
        }
        catch (Exception error) when (MayPass(error))
        {
            throw new StoreUnavailableException($"{Name} cannot be reached: {error.Message}", error);
        }
        catch (AmazonServiceException error)
        {
            throw new IOException($"{Name} refuses this silo ({error.ErrorCode}): {error.Message}", error);
        }
        catch (AmazonClientException error)
        {
            throw new IOException($"{Name}: {NoKeys}", error);
        }
    }
}
