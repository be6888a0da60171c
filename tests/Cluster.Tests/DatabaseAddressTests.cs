using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Polyad.Numerics;
using Polyad.Silo.Database;

namespace Polyad.Cluster.Tests;

public class DatabaseAddressTests
{
    [Theory]
    [InlineData("u%40x:p%2F%3F%25+;@h/d%20b", "Username=u@x;Password='p/?%+;';Host=h;Port=5432;Database=d b")]
    [InlineData("u:p@?:#@[::1]:6/d", "Password=p@?:#;Host=::1;Port=6")]
    [InlineData("a:1,b,[::1]:3/d", "Host=a:1,b:5432,[::1]:3;Target Session Attributes=read-write")]
    [InlineData("/d?host=a,b&port=7&target_session_attrs=any", "Host=a:7,b:7;Target Session Attributes=any")]
    [InlineData("%2Frun%2Fpg/d", "Host=/run/pg")]
    [InlineData("h?user=u&password=p%26&dbname=d&port=9", "Username=u;Password=p&;Database=d;Port=9")]
    [InlineData("h/d?sslmode=verify-full&connect_timeout=30", "SSL Mode=VerifyFull;Timeout=30")]
    [InlineData("h/d?application_name=a%20b&fallback_application_name=c", "Application Name=a b")]
    [InlineData("h/d?sslrootcert=system&channel_binding=require", "SSL Mode=VerifyFull;Channel Binding=Require")]
    [InlineData(
        "h/d?options=-c%20search_path%3Dx&gssencmode=prefer",
        "Options=-c search_path=x;GSS Encryption Mode=Prefer"
    )]
    [InlineData("h/d?keepalives=1&keepalives_idle=9", "TCP Keepalive=true;TCP Keepalive Time=9")]
    [InlineData(
        "a,b/d?load_balance_hosts=random&sslnegotiation=direct",
        "Load Balance Hosts=true;SSL Negotiation=Direct"
    )]
    [InlineData("h/d?MaxPoolSize=20&sslmode=VerifyCA", "Maximum Pool Size=20;SSL Mode=VerifyCA")]
    public void AnAddressMeansWhatItDoesToLibpq(string address, string meaning)
    {
        var settings = PostgresDatabase.Settings("postgresql://" + address);
        var expected = new NpgsqlConnectionStringBuilder(meaning);
        Assert.All(expected.Keys, key => Assert.Equal(expected[key], settings[key]));
    }

    [Theory]
    [InlineData("u:secret@h/d?sslmod=require", "'sslmod'")]
    [InlineData("u:secret@h/d?sslmode=secret", "verify-full")]
    [InlineData("u:secret@h/d?connect_timeout=secret", "'connect_timeout'")]
    [InlineData("u:secret@h/d?sslrootcert=absent.crt", "absent.crt")]
    [InlineData("h/d?password=a&secret", "number 2")]
    [InlineData("u:1/a?secret=b@h/d", "number 1")]
    [InlineData("u:secret/secret@h/d", "percent-escape")]
    [InlineData("u:secret@/d", "lacks a host")]
    public void ABadAddressIsExplainedWithoutItsPassword(string address, string expected)
    {
        var error = Assert.Throws<InputException>(() => PostgresDatabase.Open("postgres://" + address));
        Assert.Contains(expected, error.Message);
        Assert.DoesNotContain("secret", error.ToString());
    }

    [Fact]
    public async Task ARealServerIsFoundAmongHostsAndCheckedAsTheModeSays()
    {
        using var server = new PrivatePostgres();
        using var folder = new ScratchFolder();
        var (certificate, key) = SelfSigned("localhost");
        server.UseTls(certificate, key);
        var ours = "sslrootcert=" + Uri.EscapeDataString(folder.Write("ours.crt", certificate));
        var theirs = "sslrootcert=" + Uri.EscapeDataString(folder.Write("theirs.crt", SelfSigned("other").Certificate));

        Assert.False(await IsEncryptedAsync("localhost", "sslmode=disable&target_session_attrs=read-write"));
        Assert.True(await IsEncryptedAsync("localhost", "sslmode=require&require_auth=scram-sha-256"));
        Assert.True(await IsEncryptedAsync("127.0.0.1", $"sslmode=verify-ca&{ours}"));
        Assert.True(
            await IsEncryptedAsync($"127.0.0.1:{Ports.Free().Text()},localhost", $"sslmode=verify-full&{ours}")
        );
        foreach (var query in new[] { $"sslmode=verify-full&{ours}", $"sslmode=require&{theirs}" })
        {
            var error = await Assert.ThrowsAsync<InputException>(() => IsEncryptedAsync("127.0.0.1", query));
            Assert.Contains("remote certificate", error.Message);
        }

        async Task<bool> IsEncryptedAsync(string hosts, string query)
        {
            await using var database = PostgresDatabase.Open(
                $"postgresql://polyad:{PrivatePostgres.Password}@{hosts}:{server.Port.Text()}/postgres?{query}"
            );
            await PostgresDatabase.PrepareAsync(database, NullLogger.Instance, TestContext.Current.CancellationToken);
            await using var command = database.CreateCommand(
                "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"
            );
            return (bool)(await command.ExecuteScalarAsync())!;
        }
    }

    [Fact]
    public async Task ABurstOfQueriesUsesFewConnectionsAndGivesThemBack()
    {
        using var server = new PrivatePostgres();
        await using var database = PostgresDatabase.Open(server.Connection() + ";Timeout=60");

        await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => SleepAsync()));

        PolyadProcess.WaitUntil(() => Open() == 0, "idle connections are closed", seconds: 30);

        long Open() => (long)server.Query("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'polyad'")!;

        async Task SleepAsync()
        {
            await using var command = database.CreateCommand(
                "SELECT count(*) FROM pg_stat_activity, pg_sleep(0.1) WHERE application_name = 'polyad'"
            );
            Assert.InRange((long)(await command.ExecuteScalarAsync())!, 1, 3);
        }
    }

    private static (string Certificate, string Key) SelfSigned(string host)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={host}", key, HashAlgorithmName.SHA256);
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        return (certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }
}
