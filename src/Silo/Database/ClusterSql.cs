namespace Polyad.Silo.Database;

/// <summary>Membership and reminders on PostgreSQL. Times are UTC.</summary>
internal static class ClusterSql
{
    public const string Tables = """
        CREATE TABLE membership_version (cluster TEXT PRIMARY KEY, version INTEGER NOT NULL);
        CREATE TABLE member (
            cluster TEXT NOT NULL, address TEXT NOT NULL, port INTEGER NOT NULL, generation INTEGER NOT NULL,
            silo_name TEXT NOT NULL, host_name TEXT NOT NULL,
            status INTEGER NOT NULL, gateway_port INTEGER NOT NULL, suspicions TEXT,
            started TIMESTAMPTZ NOT NULL, alive TIMESTAMPTZ NOT NULL,
            PRIMARY KEY (cluster, address, port, generation));
        CREATE TABLE reminder (
            service TEXT NOT NULL, grain TEXT NOT NULL, name TEXT NOT NULL,
            starts TIMESTAMPTZ NOT NULL, period_ms BIGINT NOT NULL,
            grain_hash INTEGER NOT NULL, version INTEGER NOT NULL,
            PRIMARY KEY (service, grain, name));
        """;

    /// <summary>Makes silos that start together take turns. The number is arbitrary: "Polyad" in ASCII.</summary>
    public const string Lock = "SELECT pg_advisory_xact_lock(x'506F6C796164'::bigint);";

    /// <summary>A silo notes every 4 s that it is alive, so one that has been silent for this long is not.</summary>
    public static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(15);

    public static readonly string LivingSilos = FormattableString.Invariant(
        $"FROM member WHERE status <> {Dead} AND alive > now() - interval '{SignOfLife.TotalSeconds} s'"
    );

    private const int Dead = 6;
    private const string ThisSilo =
        "member.cluster = @DeploymentId AND address = @Address AND port = @Port AND generation = @Generation";
    private const string ThisReminder = "service = @ServiceId AND grain = @GrainId AND name = @ReminderName";

    private const string Members = """
        SELECT address, port, generation, silo_name AS SiloName, host_name AS HostName, status,
            gateway_port AS ProxyPort, suspicions AS SuspectTimes, started AS StartTime,
            alive AS IAmAliveTime, version
        FROM membership_version LEFT JOIN member ON
        """;

    private const string Reminders =
        "SELECT grain AS GrainId, name AS ReminderName, starts AS StartTime, period_ms AS Period, version "
        + "FROM reminder WHERE service = @ServiceId";

    // Raising the version locks its row, so of two silos that read the same version only one can change the table.
    private const string RaiseVersion =
        "UPDATE membership_version SET version = version + 1 WHERE cluster = @DeploymentId AND version = @Version";

    public static Dictionary<string, string> Queries =>
        new()
        {
            ["InsertMembershipVersionKey"] = Changed(
                "INSERT INTO membership_version VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING"
            ),
            ["MembershipReadAllKey"] =
                $"{Members} member.cluster = @DeploymentId WHERE membership_version.cluster = @DeploymentId",
            ["MembershipReadRowKey"] = $"{Members} {ThisSilo} WHERE membership_version.cluster = @DeploymentId",
            ["InsertMembershipKey"] = Changed(
                """
                INSERT INTO member
                SELECT @DeploymentId, @Address, @Port, @Generation, @SiloName, @HostName,
                    @Status, @ProxyPort, NULL, @StartTime, @IAmAliveTime
                FROM raised
                """,
                $"raised AS ({RaiseVersion} AND NOT EXISTS (SELECT 1 FROM member WHERE {ThisSilo}) RETURNING 1),"
            ),
            ["UpdateMembershipKey"] = Changed(
                "UPDATE member SET status = @Status, suspicions = @SuspectTimes, "
                    + "alive = GREATEST(alive, @IAmAliveTime) "
                    + $"FROM raised WHERE {ThisSilo}",
                $"raised AS ({RaiseVersion} AND EXISTS (SELECT 1 FROM member WHERE {ThisSilo}) RETURNING 1),"
            ),
            ["UpdateIAmAlivetimeKey"] = $"UPDATE member SET alive = GREATEST(alive, @IAmAliveTime) WHERE {ThisSilo}",
            ["GatewaysQueryKey"] =
                "SELECT address, gateway_port AS ProxyPort, generation FROM member "
                + "WHERE cluster = @DeploymentId AND status = @Status AND gateway_port > 0",
            ["DeleteMembershipTableEntriesKey"] =
                "DELETE FROM member WHERE cluster = @DeploymentId; "
                + "DELETE FROM membership_version WHERE cluster = @DeploymentId",
            ["CleanupDefunctSiloEntriesKey"] = FormattableString.Invariant(
                $"DELETE FROM member WHERE cluster = @DeploymentId AND status = {Dead} AND alive < @IAmAliveTime"
            ),
            ["ReadReminderRowsKey"] = $"{Reminders} AND grain = @GrainId",
            ["ReadReminderRowKey"] = $"{Reminders} AND {ThisReminder}",
            ["ReadRangeRows1Key"] = $"{Reminders} AND grain_hash > @BeginHash AND grain_hash <= @EndHash",
            ["ReadRangeRows2Key"] = $"{Reminders} AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)",
            ["UpsertReminderRowKey"] = """
                INSERT INTO reminder VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)
                ON CONFLICT (service, grain, name)
                DO UPDATE SET starts = excluded.starts, period_ms = excluded.period_ms, version = reminder.version + 1
                RETURNING version
                """,
            ["DeleteReminderRowKey"] = Changed($"DELETE FROM reminder WHERE {ThisReminder} AND version = @Version"),
            ["DeleteReminderRowsKey"] = "DELETE FROM reminder WHERE service = @ServiceId",
        };

    /// <summary>One statement that makes a change and answers whether it touched a row.</summary>
    private static string Changed(string change, string before = "") =>
        $"WITH {before} changed AS ({change} RETURNING 1) SELECT EXISTS (SELECT 1 FROM changed)";
}
