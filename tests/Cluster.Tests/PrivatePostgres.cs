using System.Net;
using System.Net.Sockets;

namespace Polyad.Cluster.Tests;

internal static class Ports
{
    private static int last = 20000 + Environment.ProcessId % 400 * 25;

    public static string[] Flags() =>
        ["--port", Free().Text(), "--gateway-port", Free().Text(), "--http-port", Free().Text()];

    /// <summary>
    /// Below the range that the system hands to outgoing connections, so that it stays free until it is used.
    /// </summary>
    public static int Free()
    {
        while (true)
        {
            try
            {
                using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(IPAddress.Loopback, Interlocked.Increment(ref last)));
                return ((IPEndPoint)socket.LocalEndPoint!).Port;
            }
            catch (SocketException) { }
        }
    }
}

/// <summary>A PostgreSQL of one test's own, on loopback, from the server programs on this machine.</summary>
internal sealed class PrivatePostgres : IDisposable
{
    public const string Password = "not-for-any-log";

    private readonly ScratchFolder folder = new();
    private readonly string programs;

    public PrivatePostgres()
    {
        var debian = Directory.Exists("/usr/lib/postgresql")
            ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => Path.Combine(version, "bin"))
            : [];
        var found = debian
            .Concat(Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator))
            .FirstOrDefault(path => File.Exists(Path.Combine(path, "initdb")));
        Prerequisite.Require(found is not null, "PostgreSQL's server programs are not installed");
        programs = found!;
        folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            Prerequisite.Run("chown", "-R", "nobody", folder.Root);
            Prerequisite.Run("chmod", "755", folder.Root);
        }

        Run(
            "initdb",
            "-D",
            folder["data"],
            "-U",
            "polyad",
            "--pwfile",
            folder["password"],
            "-A",
            "scram-sha-256",
            "--no-sync"
        );
        Start();
    }

    public int Port { get; } = Ports.Free();

    public string SocketFolder => folder.Root;

    public string Connection(string host = "127.0.0.1") =>
        $"Host={host};Port={Port.Text()};Username=polyad;Password={Password};Database=postgres";

    public void Start() =>
        Run(
            "pg_ctl",
            "start",
            "-w",
            "-D",
            folder["data"],
            "-l",
            folder["log"],
            "-o",
            $"-h 127.0.0.1 -p {Port.Text()} -k {folder.Root} -F"
        );

    public void Stop() => Run("pg_ctl", "stop", "-w", "-D", folder["data"], "-m", "immediate");

    /// <summary>Restarts it with TLS.</summary>
    public void UseTls(string certificate, string key)
    {
        folder.Write("data/server.crt", certificate);
        Prerequisite.Run("chmod", "600", folder.Write("data/server.key", key));
        if (Environment.IsPrivilegedProcess)
        {
            Prerequisite.Run("chown", "nobody", folder["data/server.key"]);
        }

        Query("ALTER SYSTEM SET ssl = on");
        Stop();
        Start();
    }

    public object? Query(string sql)
    {
        using var connection = new Npgsql.NpgsqlConnection(Connection() + ";Pooling=false");
        connection.Open();
        using var command = new Npgsql.NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public void Dispose()
    {
        if (File.Exists(folder["data/postmaster.pid"]))
        {
            Stop();
        }

        folder.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private void Run(string program, params string[] arguments)
    {
        var path = Path.Combine(programs, program);
        var (status, output, error) = Environment.IsPrivilegedProcess
            ? Prerequisite.Run(
                "setpriv",
                ["--reuid", "nobody", "--regid", "nogroup", "--clear-groups", path, .. arguments]
            )
            : Prerequisite.Run(path, arguments);
        Assert.True(status == 0, output + error);
    }
}
