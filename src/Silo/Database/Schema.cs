using System.Data.Common;
using System.Globalization;
using Polyad.Numerics;

namespace Polyad.Silo.Database;

/// <summary>
/// A database's tables as a list of migrations, and the queries that Orleans's ADO.NET providers read from it.
/// </summary>
/// <param name="Lock">Run first in the transaction, so that silos that start together take turns.</param>
/// <param name="Migrations">
/// Migration i takes the schema from version i to i + 1. A released one is never changed. Earlier releases refuse the
/// new version, so a change that must allow a rolling upgrade goes into <see cref="Additions"/> instead.
/// </param>
internal sealed record Schema(string Lock, string[] Migrations, IReadOnlyDictionary<string, string> Queries)
{
    private const string SetQuery =
        "INSERT INTO OrleansQuery (QueryKey, QueryText) VALUES (@p0, @p1) "
        + "ON CONFLICT (QueryKey) DO UPDATE SET QueryText = excluded.QueryText";

    /// <summary>
    /// Statements that only add, and are run at every start, so each says IF NOT EXISTS. The version stays, as silos of
    /// the release before work on beside them.
    /// </summary>
    public string Additions { get; init; } = "";

    /// <summary>May throw to leave an older database as it is.</summary>
    public Action<DbTransaction>? BeforeMigrating { get; init; }

    public void Apply(DbConnection connection, string name)
    {
        using var transaction = connection.BeginTransaction();
        transaction.Scalar($"{Lock} CREATE TABLE IF NOT EXISTS polyad_schema (version INTEGER NOT NULL)");
        var version = Convert.ToInt32(
            transaction.Scalar("SELECT COALESCE(MAX(version), 0) FROM polyad_schema"),
            CultureInfo.InvariantCulture
        );
        if (version > Migrations.Length)
        {
            throw new InputException(
                $"{name} has schema version {version}, and this Polyad knows up to version {Migrations.Length}. "
                    + "Upgrade Polyad."
            );
        }

        if (version > 0 && version < Migrations.Length)
        {
            BeforeMigrating?.Invoke(transaction);
        }

        for (; version < Migrations.Length; version++)
        {
            transaction.Scalar(Migrations[version]);
            transaction.Scalar("INSERT INTO polyad_schema (version) VALUES (@p0)", version + 1);
        }

        if (Additions.Length > 0)
        {
            transaction.Scalar(Additions);
        }

        foreach (var (key, text) in Queries)
        {
            transaction.Scalar(SetQuery, key, text);
        }

        transaction.Commit();
    }
}
