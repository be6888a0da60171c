using System.Net.Security;
using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Polyad.Numerics;

namespace Polyad.Silo.Security;

/// <summary>
/// Secures connections with the files of a --tls folder, which it reads again for each new connection. Pods have no
/// stable names, so every silo goes by the same one, and a peer is trusted for its issuer and purpose.
/// </summary>
internal sealed partial class MutualTls
{
    private readonly string folder;
    private readonly Lock reading = new();
    private TlsIdentity identity;
    private string? loggedFlaw;

    private MutualTls(string folder, TlsIdentity identity)
    {
        this.folder = folder;
        this.identity = identity;
    }

    /// <summary>Whether this end has turned a peer's certificate down, rather than been turned down.</summary>
    public bool HasRefusedAPeer { get; private set; }

    public ILogger Logger { get; set; } = NullLogger.Instance;

    public static MutualTls Load(string folder)
    {
        try
        {
            var identity = new TlsIdentity(TlsFiles.Read(folder));
            return identity.HasExpired
                ? throw new InputException(
                    $"--tls {folder}: the certificate has expired. Make new ones with 'polyad certificates'."
                )
                : new MutualTls(folder, identity);
        }
        catch (Exception exception) when (IsBadFile(exception))
        {
            throw new InputException(
                $"--tls {folder}: it must hold {TlsFiles.AuthorityFile}, {TlsFiles.CertificateFile} and "
                    + $"{TlsFiles.KeyFile} ({exception.Message}). Make them with 'polyad certificates'."
            );
        }
    }

    public void Secure(ISiloBuilder silo)
    {
        Require(TlsIdentity.ServerPurpose, "server", "silo");
        Require(TlsIdentity.ClientPurpose, "client", "silo");
        silo.UseTls(Configure);
        silo.Services.AddOptions<SiloConnectionOptions>().Configure<ILogger<MutualTls>>((_, logger) => Logger = logger);
    }

    public void Secure(IClientBuilder client)
    {
        Require(TlsIdentity.ClientPurpose, "client", "client");
        client.UseTls(Configure);
    }

    /// <summary>What the folder holds now, or what it last held that could be used.</summary>
    public TlsIdentity Current()
    {
        lock (reading)
        {
            var flaw = TryReplace();
            if (flaw is not null && flaw != loggedFlaw)
            {
                NotReplaced(Logger, folder, flaw);
            }

            loggedFlaw = flaw;
            return identity;
        }
    }

    private static bool IsBadFile(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;

    [LoggerMessage(
        41,
        LogLevel.Information,
        "New connections use the new certificates in {Folder}, valid until {End:u}"
    )]
    private static partial void Replaced(ILogger logger, string folder, DateTime end);

    [LoggerMessage(
        42,
        LogLevel.Warning,
        "The earlier certificates stay in use, as those in {Folder} will not do: {Flaw}"
    )]
    private static partial void NotReplaced(ILogger logger, string folder, string flaw);

    [LoggerMessage(
        43,
        LogLevel.Warning,
        "The certificate of {Peer} was refused: it must be in date, and from an authority in the ca.crt of {Folder}. "
            + "While the authority changes, every ca.crt must hold both"
    )]
    private static partial void Refused(ILogger logger, string peer, string folder);

    private void Require(string purpose, string name, string holder)
    {
        if (!identity.HasPurpose(purpose))
        {
            throw new InputException(
                $"--tls {folder}: the certificate lacks the {name} purpose, which a {holder} needs. "
                    + $"Give the folder '{holder}' of 'polyad certificates'."
            );
        }
    }

    /// <summary>Returns why the files cannot be used, if so. They may be in the middle of being copied.</summary>
    private string? TryReplace()
    {
        try
        {
            var files = TlsFiles.Read(folder);
            if (files == identity.Files)
            {
                return null;
            }

            var next = new TlsIdentity(files);
            if (next.HasExpired)
            {
                return $"{TlsFiles.CertificateFile} has expired";
            }

            if (identity.SuitsSilos && !next.SuitsSilos)
            {
                return $"{TlsFiles.CertificateFile} is not a silo's certificate, valid now, "
                    + $"from an authority in {TlsFiles.AuthorityFile}";
            }

            identity = next;
            var end = next.Own.NotAfter.ToUniversalTime();
            Replaced(Logger, folder, end);
            return null;
        }
        catch (Exception exception) when (IsBadFile(exception))
        {
            return exception.Message;
        }
    }

    private void Configure(TlsOptions options)
    {
        // Orleans insists on one here. Each connection then takes the current one.
        options.LocalCertificate = identity.Own;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, _, errors) => Accepts(peer.Subject, errors);
        options.OnAuthenticateAsClient = (_, connection) =>
            Call((SslClientAuthenticationOptions)connection.SslClientAuthenticationOptions);
        options.OnAuthenticateAsServer = (_, connection) =>
            Answer((SslServerAuthenticationOptions)connection.SslServerAuthenticationOptions);
    }

    private void Call(SslClientAuthenticationOptions connection)
    {
        var current = Current();
        connection.TargetHost = Certificates.SiloName;
        connection.ClientCertificates = null;
        connection.ClientCertificateContext = current.Context;
        connection.CertificateChainPolicy = current.Policy(TlsIdentity.ServerPurpose);
        connection.AllowTlsResume = false;
    }

    private void Answer(SslServerAuthenticationOptions connection)
    {
        var current = Current();
        connection.ServerCertificate = null;
        connection.ServerCertificateSelectionCallback = null;
        connection.ServerCertificateContext = current.Context;
        connection.CertificateChainPolicy = current.Policy(TlsIdentity.ClientPurpose);

        // A resumed session would carry on under certificates that have since been replaced.
        connection.AllowTlsResume = false;
    }

    private bool Accepts(string peer, SslPolicyErrors errors)
    {
        if (errors != SslPolicyErrors.None)
        {
            HasRefusedAPeer = true;
            Refused(Logger, peer, folder);
        }

        return errors == SslPolicyErrors.None;
    }
}
