using System.Data.Common;
using Microsoft.Extensions.Logging;
using Npgsql;
using Polyad.Numerics;
using Polyad.Silo.Buckets;

namespace Polyad.Silo.Database;

/// <summary>
/// A cluster's membership, reminders and grain state. No message here repeats the connection string, which holds a
/// password.
/// </summary>
internal static partial class PostgresDatabase
{
    public const string Invariant = "Npgsql";

    /// <summary>Queries are brief, and an ordinary server takes only 100 connections.</summary>
    private const int MostConnections = 3;

    /// <summary>Shorter than the 4 s between a silo's signs of life, so that idle silos take turns.</summary>
    private const int IdleSeconds = 2;

    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static Schema Schema { get; } =
        new(
            ClusterSql.Lock,
            [GrainStateSql.Tables("BYTEA") + ClusterSql.Tables, StoreClaim.Table],
            GrainStateSql.Queries.Concat(ClusterSql.Queries).ToDictionary()
        )
        {
            Additions = BucketIndex.Tables,
            BeforeMigrating = RefuseWhileSilosLive,
        };

    /// <summary>Takes Npgsql's <c>Host=...;Database=...</c> or a <c>postgresql://</c> address.</summary>
    public static NpgsqlDataSource Open(string connection)
    {
        try
        {
            return NpgsqlDataSource.Create(Settings(connection));
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException(
                "--database is not a PostgreSQL connection string. "
                    + "Write it as Host=HOST;Username=USER;Password=PASSWORD;Database=NAME."
            );
        }
    }

    /// <summary>What was given, with a silo's defaults for the rest.</summary>
    public static NpgsqlConnectionStringBuilder Settings(string connection)
    {
        var settings = PostgresAddress.IsOne(connection) ? PostgresAddress.Parse(connection) : new(connection);
        SetUnlessGiven(settings, "Application Name", "polyad");
        SetUnlessGiven(settings, "Timeout", 5);
        SetUnlessGiven(settings, "Command Timeout", 10);
        SetUnlessGiven(settings, "GSS Encryption Mode", "Disable");
        SetUnlessGiven(settings, "Maximum Pool Size", Math.Max(MostConnections, settings.MinPoolSize));
        SetUnlessGiven(settings, "Connection Pruning Interval", 1);
        SetUnlessGiven(settings, "Connection Idle Lifetime", Math.Max(IdleSeconds, settings.ConnectionPruningInterval));
        if (settings.Host?.Contains(',') == true)
        {
            // A standby would refuse every write.
            SetUnlessGiven(settings, "Target Session Attributes", "read-write");
        }
        else
        {
            // Npgsql refuses this where there is no choice of server.
            settings.Remove("Target Session Attributes");
        }

        string?[] files = [settings.RootCertificate, settings.SslCertificate, settings.SslKey];
        return files.FirstOrDefault(file => !string.IsNullOrEmpty(file) && !File.Exists(file)) is { } absent
            ? throw new InputException($"--database: there is no certificate or key file {absent}. Check its path.")
            : settings;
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
            catch (EarlierSilosException earlier)
            {
                // Silos that were killed a moment ago still look alive.
                if (TimeProvider.System.GetElapsedTime(started) > ClusterSql.SignOfLife + Retry)
                {
                    throw new InputException(earlier.Message);
                }
            }
            catch (Exception exception) when (exception is NpgsqlException or System.Net.Sockets.SocketException)
            {
                if (
                    exception is NpgsqlException { IsTransient: false }
                    || TimeProvider.System.GetElapsedTime(started) > Patience
                )
                {
                    throw new InputException(
                        $"--database: PostgreSQL cannot be used ({Cause(exception)}). "
                            + "Check that it runs, and the host, user, password, database and any certificates."
                    );
                }

                WaitingForDatabase(logger, Cause(exception));
            }
        }
    }

    private static void RefuseWhileSilosLive(DbTransaction transaction)
    {
        if (transaction.Scalar($"SELECT silo_name {ClusterSql.LivingSilos}") is string silo)
        {
            throw new EarlierSilosException(
                $"--database: the silo {silo} runs a release before 0.3.0, which cannot work beside this one. "
                    + "Stop all silos, then start the new release. Later upgrades can be rolling."
            );
        }
    }

    private static void SetUnlessGiven(NpgsqlConnectionStringBuilder settings, string key, object value)
    {
        if (!settings.ShouldSerialize(key))
        {
            settings[key] = value;
        }
    }

    /// <summary>The outer message says only that a handshake or a connection failed.</summary>
    private static string Cause(Exception exception) =>
        exception.InnerException is null
            ? exception.Message
            : $"{exception.Message}: {exception.GetBaseException().Message}";

    [LoggerMessage(20, LogLevel.Warning, "Waiting for PostgreSQL: {Cause}")]
    private static partial void WaitingForDatabase(ILogger logger, string cause);

    private sealed class EarlierSilosException(string message) : Exception(message);
}
