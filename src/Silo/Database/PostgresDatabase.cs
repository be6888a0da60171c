using Microsoft.Extensions.Logging;
using Npgsql;
using Polyad.Numerics;

namespace Polyad.Silo.Database;

/// <summary>
/// A cluster's membership, reminders and grain state. No message here repeats the connection string, which holds a
/// password.
/// </summary>
internal static partial class PostgresDatabase
{
    public const string Invariant = "Npgsql";

    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // The lock's number is arbitrary: "Polyad" in ASCII.
    private static readonly Schema Schema = new(
        "SELECT pg_advisory_xact_lock(x'506F6C796164'::bigint);",
        [GrainStateSql.Tables("BYTEA") + ClusterSql.Tables],
        GrainStateSql.Queries.Concat(ClusterSql.Queries).ToDictionary()
    );

    /// <summary>Takes Npgsql's <c>Host=...;Database=...</c> or a <c>postgresql://</c> address.</summary>
    public static NpgsqlDataSource Open(string connection)
    {
        try
        {
            var settings =
                Uri.TryCreate(connection, UriKind.Absolute, out var uri) && uri.Scheme is "postgres" or "postgresql"
                    ? FromUri(uri)
                    : new(connection);
            SetUnlessGiven(settings, "Timeout", 5);
            SetUnlessGiven(settings, "Command Timeout", 10);
            SetUnlessGiven(settings, "Maximum Pool Size", 10);
            SetUnlessGiven(settings, "GSS Encryption Mode", "Disable");
            return NpgsqlDataSource.Create(settings);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException(
                "--database is not a PostgreSQL connection string. "
                    + "Write it as Host=HOST;Username=USER;Password=PASSWORD;Database=NAME."
            );
        }
    }

    /// <summary>Creates or migrates the schema, waiting a while for a server that is still starting.</summary>
    public static async Task PrepareAsync(NpgsqlDataSource database, ILogger logger, CancellationToken cancellation)
    {
        for (var started = TimeProvider.System.GetTimestamp(); ; await Task.Delay(Retry, cancellation))
        {
            try
            {
                await using var connection = await database.OpenConnectionAsync(cancellation);
                Schema.Apply(connection, "The database");
                return;
            }
            catch (Exception exception) when (exception is NpgsqlException or System.Net.Sockets.SocketException)
            {
                if (
                    exception is NpgsqlException { IsTransient: false }
                    || TimeProvider.System.GetElapsedTime(started) > Patience
                )
                {
                    throw new InputException(
                        $"--database: PostgreSQL cannot be used ({exception.Message}). "
                            + "Check that it runs, and the host, user, password and database."
                    );
                }

                WaitingForDatabase(logger, exception.Message);
            }
        }
    }

    private static void SetUnlessGiven(NpgsqlConnectionStringBuilder settings, string key, object value)
    {
        if (!settings.ShouldSerialize(key))
        {
            settings[key] = value;
        }
    }

    private static NpgsqlConnectionStringBuilder FromUri(Uri uri)
    {
        var user = uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
            Database = Uri.UnescapeDataString(uri.AbsolutePath.Trim('/')),
        };
        foreach (
            var pair in uri
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            settings[pair[0]] = Uri.UnescapeDataString(pair[^1]);
        }

        return settings;
    }

    [LoggerMessage(20, LogLevel.Warning, "Waiting for PostgreSQL: {Cause}")]
    private static partial void WaitingForDatabase(ILogger logger, string cause);
}
