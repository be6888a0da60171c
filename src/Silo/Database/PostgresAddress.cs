using System.Globalization;
using Npgsql;
using Polyad.Numerics;

namespace Polyad.Silo.Database;

/// <summary>
/// Reads libpq's <c>postgresql://USER:PASSWORD@HOST:PORT,.../DATABASE?NAME=VALUE&amp;...</c> as Npgsql's settings.
/// No message repeats a value, as a password with a special character can end up in any of them.
/// </summary>
internal static class PostgresAddress
{
    private const int LongestTimeout = 1024;

    /// <summary>As Npgsql spells them.</summary>
    private static readonly string[] AuthenticationMethods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    /// <summary>libpq's parameters that Npgsql has under another name.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["client_encoding"] = "Client Encoding",
        ["dbname"] = "Database",
        ["gssencmode"] = "GSS Encryption Mode",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["krbsrvname"] = "Kerberos Service Name",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["target_session_attrs"] = "Target Session Attributes",
        ["user"] = "Username",
    };

    public static bool IsOne(string text) =>
        text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase);

    public static NpgsqlConnectionStringBuilder Parse(string address)
    {
        var afterScheme = address.Trim().Split("://", 2)[1];
        var at = Cut(afterScheme, '/').Before.LastIndexOf('@');
        var (user, password) = Cut(afterScheme[..Math.Max(at, 0)], ':');
        var (location, query) = Cut(afterScheme[(at + 1)..], '?');
        var (servers, database) = Cut(location, '/');
        var settings = new NpgsqlConnectionStringBuilder
        {
            Username = Unescape(user),
            Password = Unescape(password),
            Database = Unescape(database.TrimEnd('/')),
        };

        var endpoints = servers.Split(',').Select(CutOffPort).ToArray();
        var hosts = string.Join(',', endpoints.Select(endpoint => Unescape(endpoint.Host)));
        var ports = string.Join(',', endpoints.Select(endpoint => endpoint.Port));
        var mayBeSecret = afterScheme[(at + 1)..].Contains('@');
        foreach (var (index, pair) in query.Split('&', StringSplitOptions.RemoveEmptyEntries).Index())
        {
            var (escapedName, escapedValue) = Cut(pair, '=');
            var name = Uri.UnescapeDataString(escapedName);
            var value = Uri.UnescapeDataString(escapedValue);
            if (name == "host" || (name == "hostaddr" && hosts.Length == 0))
            {
                hosts = value;
            }
            else if (name == "port")
            {
                ports = value;
            }
            else
            {
                Apply(settings, name, value, mayBeSecret ? $"number {index + 1}" : $"'{name}'");
            }

            mayBeSecret |= name.Contains("password", StringComparison.OrdinalIgnoreCase);
        }

        SetServers(settings, hosts.Split(','), ports.Split(','));
        FollowRootCertificate(settings);
        return settings;
    }

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");

    private static string? Unescape(string text) => text.Length == 0 ? null : Uri.UnescapeDataString(text);

    private static (string Host, string Port) CutOffPort(string server)
    {
        if (!server.StartsWith('['))
        {
            return Cut(server, ':');
        }

        var (ipv6, rest) = Cut(server[1..], ']');
        return (ipv6, rest.TrimStart(':'));
    }

    /// <param name="label">What a message may call the parameter.</param>
    private static void Apply(NpgsqlConnectionStringBuilder settings, string name, string value, string label)
    {
        try
        {
            if (Translate(settings, name, value))
            {
                return;
            }
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or OverflowException)
        {
            var choices = name == "sslmode" ? "Give disable, allow, prefer, require, verify-ca or verify-full" : null;
            throw new InputException(
                $"--database: the address's parameter {label} has a value that cannot be used. "
                    + $"{choices ?? "Give one that PostgreSQL's manual lists for it, or leave it out"}."
            );
        }

        throw new InputException(
            $"--database: the address's parameter {label} is not one that Polyad knows. Check its spelling or leave "
                + "it out, and percent-escape any / or & in a password."
        );
    }

    /// <summary>False for an unknown name. Npgsql's own names will also do.</summary>
    private static bool Translate(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name)
        {
            case "sslmode":
                settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal);
                return true;
            case "ssl" when value == "true":
                settings.SslMode = SslMode.Require;
                return true;
            case "connect_timeout":
                settings.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeout);
                return true;
            case "fallback_application_name":
                settings.ApplicationName ??= value;
                return true;
            case "keepalives":
                settings.TcpKeepAlive = int.Parse(value, CultureInfo.InvariantCulture) != 0;
                return true;
            case "load_balance_hosts":
                settings.LoadBalanceHosts = value is "random" or "disable"
                    ? value == "random"
                    : throw new FormatException();
                return true;
            case "require_auth":
                settings.RequireAuth = AuthenticationMethods.Aggregate(
                    value.Replace("-", "", StringComparison.Ordinal),
                    (list, method) => list.Replace(method, method, StringComparison.OrdinalIgnoreCase)
                );
                return true;
            case "sslcompression" when value == "0":
            case "sslsni" when value == "1":
                // Npgsql never does otherwise.
                return true;
            default:
                var key = Renamed.GetValueOrDefault(name, name);
                if (!settings.ContainsKey(key))
                {
                    return false;
                }

                settings[key] = value;
                return true;
        }
    }

    private static void SetServers(NpgsqlConnectionStringBuilder settings, string[] hosts, string[] ports)
    {
        var numbers = Array.ConvertAll(ports, PortNumber);
        if (hosts.Contains("") || (ports.Length > 1 && ports.Length != hosts.Length) || numbers.Contains(null))
        {
            throw new InputException(
                "--database: the address lacks a host, or has a port that is no number or has no host. Write it as "
                    + "postgresql://USER:PASSWORD@HOST:PORT/NAME, and percent-escape any / in the password."
            );
        }

        if (hosts.Length == 1)
        {
            settings.Host = hosts[0];
            settings.Port = numbers[0]!.Value;
            return;
        }

        var servers = hosts
            .Select(host => host.Contains(':') ? $"[{host}]" : host)
            .Select((host, index) => FormattableString.Invariant($"{host}:{numbers[index % numbers.Length]}"));
        settings.Host = string.Join(',', servers);
    }

    private static int? PortNumber(string text)
    {
        if (text.Length == 0)
        {
            return NpgsqlConnection.DefaultPort;
        }

        return ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) && port > 0 ? port : null;
    }

    /// <summary>For libpq, naming the authority also asks that the server be checked against it.</summary>
    private static void FollowRootCertificate(NpgsqlConnectionStringBuilder settings)
    {
        if (settings.RootCertificate == "system")
        {
            settings.RootCertificate = null;
            settings.SslMode = SslMode.VerifyFull;
        }
        else if (settings is { RootCertificate.Length: > 0, SslMode: SslMode.Require })
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }
}
