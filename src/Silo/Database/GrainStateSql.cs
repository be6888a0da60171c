namespace Polyad.Silo.Database;

/// <summary>
/// Grain storage, in SQL that both SQLite and PostgreSQL accept. A write that expects another version returns no row.
/// </summary>
internal static class GrainStateSql
{
    private const string Extension = "COALESCE(CAST(@GrainIdExtensionString AS TEXT), '')";
    private const string Expected = "CAST(@GrainStateVersion AS INTEGER)";

    private const string ThisGrain =
        "service = @ServiceId AND state_name = @GrainTypeString "
        + $"AND id0 = @GrainIdN0 AND id1 = @GrainIdN1 AND extension = {Extension}";

    public static Dictionary<string, string> Queries =>
        new()
        {
            ["ReadFromStorageKey"] =
                $"SELECT payload AS PayloadBinary, version AS Version FROM grain_state WHERE {ThisGrain}",
            ["WriteToStorageKey"] = $"""
                INSERT INTO grain_state (service, state_name, id0, id1, extension, payload, version)
                SELECT @ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, {Extension}, @PayloadBinary, 1
                WHERE {Expected} IS NULL OR EXISTS (SELECT 1 FROM grain_state WHERE {ThisGrain})
                ON CONFLICT (service, state_name, id0, id1, extension)
                DO UPDATE SET payload = excluded.payload, version = grain_state.version + 1
                WHERE grain_state.version = {Expected}
                RETURNING version AS NewGrainStateVersion
                """,
            ["ClearStorageKey"] =
                "UPDATE grain_state SET payload = NULL, version = version + 1 "
                + $"WHERE {ThisGrain} AND version = {Expected} RETURNING version",
            ["DeleteStorageKey"] =
                $"DELETE FROM grain_state WHERE {ThisGrain} AND version = {Expected} RETURNING version + 1",
        };

    public static string Tables(string binaryType) =>
        $"""
            CREATE TABLE OrleansQuery (QueryKey TEXT PRIMARY KEY, QueryText TEXT NOT NULL);
            CREATE TABLE grain_state (
                service TEXT NOT NULL, state_name TEXT NOT NULL,
                id0 BIGINT NOT NULL, id1 BIGINT NOT NULL, extension TEXT NOT NULL,
                payload {binaryType}, version INTEGER NOT NULL,
                PRIMARY KEY (service, state_name, id0, id1, extension));
            """;
}
