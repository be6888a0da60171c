using System.CommandLine;
using System.Globalization;
using Polyad.Numerics;
using Polyad.Silo.Hosting;

namespace Polyad.Client.Commands;

/// <summary>The flags of <c>polyad silo</c> that say where the store is, and what bounds it.</summary>
internal sealed class StoreFlags
{
    private const long Megabyte = 1_000_000;
    private const double MostDays = 36_500;

    private readonly Option<string> store = new("--store")
    {
        HelpName = "DIR",
        Description = "A folder that all silos share, or a bucket as s3://BUCKET/PREFIX.",
    };

    private readonly Option<string> endpoint = new("--store-endpoint")
    {
        HelpName = "URL",
        Description = "The bucket's server, if it is not Amazon's. Keys and region come from the AWS_* variables.",
    };

    private readonly Option<string> cache = new("--cache")
    {
        HelpName = "DIR",
        Description = "A local folder for copies of the bucket's files. Default: the system's temporary folder.",
    };

    private readonly Option<string> cacheSize = new("--cache-size")
    {
        HelpName = "MB",
        Description = "The most that the cache holds. Default: half of its disk's free space.",
    };

    private readonly Option<string> limit = new("--store-limit")
    {
        HelpName = "MB",
        Description = "The most that the store holds. Default: no limit.",
    };

    private readonly Option<string> retainDays = new("--retain-days")
    {
        HelpName = "N",
        Description = "Deletes a job so many days after it has ended. Default: never.",
    };

    public Option<string> Store => store;

    public IEnumerable<Option> Others => [endpoint, cache, cacheSize, limit, retainDays];

    public StoreOptions Read(ParseResult parsed, string address) =>
        new(address)
        {
            Endpoint = Endpoint(parsed),
            Cache = parsed.GivenOrEnvironment(cache),
            CacheBytes = Bytes(parsed, cacheSize),
            LimitBytes = Bytes(parsed, limit),
            Retention = Retention(parsed),
        };

    private static long? Bytes(ParseResult parsed, Option<string> option) =>
        parsed.GivenOrEnvironment(option) is { } text
            ? Megabyte * CommonOptions.WholeNumber(parsed.SourceOf(option), text, 0, int.MaxValue)
            : null;

    private Uri? Endpoint(ParseResult parsed)
    {
        if (parsed.GivenOrEnvironment(endpoint) is not { } text)
        {
            return null;
        }

        return Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", UserInfo: "" }
            ? uri
            : throw new InputException(
                $"{parsed.SourceOf(endpoint)} must be an address such as https://HOST:9000, with no keys in it."
            );
    }

    private TimeSpan? Retention(ParseResult parsed)
    {
        if (parsed.GivenOrEnvironment(retainDays) is not { } text)
        {
            return null;
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var days)
            && days is > 0 and <= MostDays
            ? TimeSpan.FromDays(days)
            : throw new InputException(
                $"{parsed.SourceOf(retainDays)} {text}: it must be a number of days above 0, such as 30."
            );
    }
}
