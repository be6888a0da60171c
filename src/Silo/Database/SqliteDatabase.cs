using Microsoft.Data.Sqlite;

namespace Polyad.Silo.Database;

/// <summary>An embedded silo's grain state.</summary>
internal static class SqliteDatabase
{
    public const string Invariant = "System.Data.SQLite";

    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    private static readonly Schema Schema = new("", [GrainStateSql.Tables("BLOB")], GrainStateSql.Queries);

    public static string ConnectionString(string path) =>
        new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    /// <summary>
    /// Creates or migrates the file. A damaged one is replaced: finished work is in the store, so little is lost.
    /// </summary>
    public static void Prepare(string path)
    {
        try
        {
            if (!TryPrepare(path))
            {
                Close();
                Array.ForEach([path, path + "-wal", path + "-shm"], File.Delete);
                TryPrepare(path);
            }
        }
        catch (SqliteException exception)
        {
            throw new IOException($"{path}: {exception.Message}", exception);
        }
    }

    public static SqliteConnection Connect(string path) => new(ConnectionString(path));

    public static void Close() => SqliteConnection.ClearAllPools();

    private static bool TryPrepare(string path)
    {
        try
        {
            using var connection = Connect(path);
            connection.Open();
            using (var check = new SqliteCommand("PRAGMA quick_check", connection))
            {
                if (check.ExecuteScalar() is not "ok")
                {
                    return false;
                }
            }

            Schema.Apply(connection, path);
            return true;
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is Corrupt or NotADatabase)
        {
            return false;
        }
    }
}
