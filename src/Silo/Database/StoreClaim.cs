using Npgsql;
using Polyad.Tasks.Storage;

namespace Polyad.Silo.Database;

/// <summary>
/// Makes sure that all silos of a cluster use one store. A store has a random identity in a note, and the database
/// holds that of the store in use. It can change only while no silo runs, as after a store was lost.
/// </summary>
internal static class StoreClaim
{
    public const string Table = "CREATE TABLE store_claim (identity TEXT NOT NULL, claimed TIMESTAMPTZ NOT NULL);";

    private const string IdentityNote = "identity";
    private const string ProbeNote = "probe";

    /// <summary>A silo that has claimed a store but not yet joined counts as running.</summary>
    private static readonly string InUse =
        $"SELECT EXISTS (SELECT 1 {ClusterSql.LivingSilos}) OR EXISTS (SELECT 1 FROM store_claim "
        + "WHERE claimed > now() - interval '1 minute' AND NOT EXISTS (SELECT 1 FROM member WHERE started >= claimed))";

    /// <summary>Returns the identity of this store, which is now the cluster's.</summary>
    public static async Task<string> ClaimAsync(NpgsqlDataSource database, IStorePlace place)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        transaction.Scalar(ClusterSql.Lock);
        var identity = await ReadIdentityAsync(place);
        var claimed = transaction.Scalar("SELECT identity FROM store_claim") as string;
        if (claimed is not null && identity == claimed)
        {
            return claimed;
        }

        if (claimed is not null && transaction.Scalar(InUse) is true)
        {
            throw NotTheStore(place);
        }

        if (identity is null)
        {
            identity = Guid.NewGuid().ToString("N");
            await place.WriteNoteAsync(IdentityNote, identity + "\n");
        }

        transaction.Scalar("DELETE FROM store_claim; INSERT INTO store_claim VALUES (@p0, now())", identity);
        await transaction.CommitAsync();
        return identity;
    }

    /// <summary>Throws unless this is still that store, and can be written.</summary>
    public static async Task ProbeAsync(IStorePlace place, string identity)
    {
        if (await ReadIdentityAsync(place) != identity)
        {
            throw NotTheStore(place);
        }

        await place.WriteNoteAsync(ProbeNote, "Silos write this to see that they can.\n");
    }

    private static async Task<string?> ReadIdentityAsync(IStorePlace place) =>
        Guid.TryParse(await place.ReadNoteAsync(IdentityNote), out var identity) ? identity.ToString("N") : null;

    private static IOException NotTheStore(IStorePlace place) =>
        new($"{place.Name} is not the store that the cluster's other silos use, or its volume is not mounted.");
}
