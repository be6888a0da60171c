using System.Data.Common;
using System.Globalization;
using Polyad.Numerics;

namespace Polyad.Silo.Database;

/// <summary>
/// A database's tables as a list of migrations, and the queries that Orleans's ADO.NET providers read from it.
/// </summary>
/// <param name="Lock">Run first in the transaction, so that silos that start together take turns.</param>
/// <param name="Migrations">
/// Migration i takes the schema from version i to i + 1. A released one is never changed.
/// </param>
internal sealed record Schema(string Lock, string[] Migrations, IReadOnlyDictionary<string, string> Queries)
{
    private const string SetQuery =
        "INSERT INTO OrleansQuery (QueryKey, QueryText) VALUES (@p0, @p1) "
        + "ON CONFLICT (QueryKey) DO UPDATE SET QueryText = excluded.QueryText";

    public void Apply(DbConnection connection, string name)
    {
        using var transaction = connection.BeginTransaction();
        Execute($"{Lock} CREATE TABLE IF NOT EXISTS polyad_schema (version INTEGER NOT NULL)");
        var version = Convert.ToInt32(
            Execute("SELECT COALESCE(MAX(version), 0) FROM polyad_schema"),
            CultureInfo.InvariantCulture
        );
        if (version > Migrations.Length)
        {
            throw new InputException(
                $"{name} has schema version {version}, and this Polyad knows up to version {Migrations.Length}. "
                    + "Upgrade Polyad."
            );
        }

        for (; version < Migrations.Length; version++)
        {
            Execute(Migrations[version]);
            Execute("INSERT INTO polyad_schema (version) VALUES (@p0)", version + 1);
        }

        foreach (var (key, text) in Queries)
        {
            Execute(SetQuery, key, text);
        }

        transaction.Commit();

        object? Execute(string sql, params object[] values)
        {
            using var command = connection.CreateCommand();
            command.CommandText = sql;
            command.Transaction = transaction;
            foreach (var (index, value) in values.Index())
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = FormattableString.Invariant($"p{index}");
                parameter.Value = value;
                command.Parameters.Add(parameter);
            }

            return command.ExecuteScalar();
        }
    }
}
