using System.Net.Sockets;
using Npgsql;
using Polyad.Tasks.Storage;

namespace Polyad.Silo.Buckets;

/// <summary>What the database knows of one stored file.</summary>
/// <param name="Edition">
/// Changes each time that the file is written, so that no silo uses cached parts of another.
/// </param>
/// <param name="Content">A small file itself, which then has no object in the bucket.</param>
/// <param name="Tag">The entity tag that an input's object had when its hash was last checked.</param>
internal sealed record IndexedFile(long Bytes, Guid Edition, byte[]? Content, string? Tag);

/// <summary>
/// The part of a bucket's store that lies in PostgreSQL: a row for each file, and the lists of what jobs use. A row is
/// made before its object and removed after it, and is "whole" in between, so no crash leaves an object unaccounted
/// for.
/// </summary>
/// <param name="store">The store's identity. A database keeps the rows of each store that it has had apart.</param>
internal sealed class BucketIndex(NpgsqlDataSource database, string store) : IDisposable
{
    public const string Tables = """
        CREATE TABLE IF NOT EXISTS store_file (
            store TEXT NOT NULL, key TEXT NOT NULL, whole BOOLEAN NOT NULL, bytes BIGINT NOT NULL,
            edition UUID NOT NULL, content BYTEA, tag TEXT, written TIMESTAMPTZ NOT NULL,
            PRIMARY KEY (store, key));
        CREATE TABLE IF NOT EXISTS store_use (
            store TEXT NOT NULL, key TEXT NOT NULL, job TEXT NOT NULL,
            PRIMARY KEY (store, key, job));
        """;

    /// <summary>Fewer than the pool has, so that membership always finds a connection.</summary>
    private const int QueriesAtOnce = 2;

    /// <summary>Queries that go through a whole table get longer than the pool's usual limit.</summary>
    private const int ScanSeconds = 300;

    private const string ThisFile = "store = $1 AND key = $2";

    private readonly SemaphoreSlim turns = new(QueriesAtOnce);

    public async Task<bool> ContainsAsync(StoreKey key) =>
        (await QueryAsync($"SELECT 1 FROM store_file WHERE {ThisFile} AND whole", [key.Text], _ => true)).Count > 0;

    public async Task<IndexedFile?> FindAsync(StoreKey key)
    {
        var rows = await QueryAsync(
            $"SELECT bytes, edition, content, tag FROM store_file WHERE {ThisFile} AND whole",
            [key.Text],
            row => new IndexedFile(row.GetInt64(0), row.GetGuid(1), row[2] as byte[], row[3] as string)
        );
        return rows.SingleOrDefault();
    }

    /// <summary>Says that an object is about to be written.</summary>
    public Task AnnounceAsync(StoreKey key, long bytes) =>
        ExecuteAsync(
            "INSERT INTO store_file VALUES ($1, $2, FALSE, $3, $4, NULL, NULL, now()) "
                + "ON CONFLICT (store, key) DO UPDATE SET written = now()",
            key.Text,
            bytes,
            Guid.Empty
        );

    public Task PublishAsync(StoreKey key, IndexedFile file) =>
        ExecuteAsync(
            "INSERT INTO store_file VALUES ($1, $2, TRUE, $3, $4, $5, $6, now()) ON CONFLICT (store, key) DO UPDATE "
                + "SET whole = TRUE, bytes = $3, edition = $4, content = $5, tag = $6, written = now()",
            key.Text,
            file.Bytes,
            file.Edition,
            file.Content,
            file.Tag
        );

    /// <summary>Hides a file that is to be removed. Returns its length, and whether it has an object.</summary>
    public async Task<(long Bytes, bool HasObject)> WithdrawAsync(StoreKey key)
    {
        var rows = await QueryAsync(
            $"UPDATE store_file SET whole = FALSE WHERE {ThisFile} RETURNING bytes, content IS NULL",
            [key.Text],
            row => (row.GetInt64(0), row.GetBoolean(1))
        );
        return rows.SingleOrDefault();
    }

    /// <summary>Leaves a file that has been written again since it was withdrawn.</summary>
    public Task ForgetAsync(StoreKey key) =>
        ExecuteAsync($"DELETE FROM store_file WHERE {ThisFile} AND NOT whole", key.Text);

    public Task NoteUseAsync(string job, StoreKey key) =>
        ExecuteAsync("INSERT INTO store_use VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", key.Text, job);

    /// <summary>
    /// The files that none of these jobs uses. An input that no job has used yet is spared for a day, as its submission
    /// may still be under way.
    /// </summary>
    public Task<List<StoreKey>> UnusedAsync(string[] jobs) =>
        QueryAsync(
            """
            SELECT key FROM store_file LEFT JOIN store_use USING (store, key) WHERE store = $1 GROUP BY key, written
            HAVING CASE WHEN count(job) = 0 THEN written < now() - interval '1 day' ELSE NOT bool_or(job = ANY($2)) END
            """,
            [jobs],
            row => new StoreKey(row.GetString(0)),
            ScanSeconds
        );

    public Task KeepUsesAsync(string[] jobs) =>
        QueryAsync("DELETE FROM store_use WHERE store = $1 AND job <> ALL($2)", [jobs], _ => true, ScanSeconds);

    public async Task<long> MeasureAsync()
    {
        const string Sum = "SELECT COALESCE(sum(bytes), 0)::bigint FROM store_file WHERE store = $1";
        return (await QueryAsync(Sum, [], row => row.GetInt64(0), ScanSeconds)).Single();
    }

    public void Dispose() => turns.Dispose();

    private async Task ExecuteAsync(string sql, params object?[] values) => await QueryAsync(sql, values, _ => true);

    /// <param name="values">$2 and on; $1 is the store.</param>
    private async Task<List<T>> QueryAsync<T>(
        string sql,
        object?[] values,
        Func<NpgsqlDataReader, T> read,
        int? seconds = null
    )
    {
        await turns.WaitAsync();
        try
        {
            await using var command = database.CreateCommand(sql);
            command.CommandTimeout = seconds ?? command.CommandTimeout;
            foreach (var value in values.Prepend(store))
            {
                command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
            }

            await using var reader = await command.ExecuteReaderAsync();
            List<T> rows = [];
            while (await reader.ReadAsync())
            {
                rows.Add(read(reader));
            }

            return rows;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.DiskFull)
        {
            throw new IOException($"PostgreSQL's disk is full: {error.MessageText}", StoreErrors.NoSpace);
        }
        catch (PostgresException error) when (!error.IsTransient)
        {
            throw new IOException($"PostgreSQL refuses this silo: {error.MessageText}", error);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException)
        {
            throw new StoreUnavailableException($"PostgreSQL cannot be used: {error.Message}", error);
        }
        finally
        {
            turns.Release();
        }
    }
}
