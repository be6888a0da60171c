using System.Data.Common;
using Polyad.Grains.Jobs;

namespace Polyad.Silo.Database;

/// <param name="connect">Gives a connection, not yet open, to SQLite or PostgreSQL.</param>
internal sealed class CheckpointRows(Func<DbConnection> connect) : ICheckpointRows
{
    private const string Rows = "FROM grain_state WHERE state_name = 'coordinator'";

    public async Task KeepOnlyAsync(IReadOnlyCollection<string> jobs)
    {
        await using var connection = connect();
        await connection.OpenAsync();
        List<string> keys = [];
        await using (var select = connection.Command($"SELECT extension {Rows}"))
        await using (var reader = await select.ExecuteReaderAsync())
        {
            while (await reader.ReadAsync())
            {
                keys.Add(reader.GetString(0));
            }
        }

        foreach (var key in keys.Where(key => TaskKeys.JobOf(key) is { } job && !jobs.Contains(job)))
        {
            await using var delete = connection.Command($"DELETE {Rows} AND extension = @p0", key);
            await delete.ExecuteNonQueryAsync();
        }
    }
}
