using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using Polyad.Numerics;

namespace Polyad.Silo.Security;

/// <summary>
/// A certificate, and the one authority whose certificates it accepts. Pods have no stable names, so every silo
/// goes by the same one, and a peer is trusted for its issuer and purpose.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public const string AuthorityFile = "ca.crt";
    public const string CertificateFile = "tls.crt";
    public const string KeyFile = "tls.key";
    public const string ServerPurpose = "1.3.6.1.5.5.7.3.1";
    public const string ClientPurpose = "1.3.6.1.5.5.7.3.2";

    public static MutualTls Load(string folder)
    {
        try
        {
            using var pem = X509Certificate2.CreateFromPemFile(
                Path.Combine(folder, CertificateFile),
                Path.Combine(folder, KeyFile)
            );
            if (pem.NotAfter < DateTime.Now)
            {
                throw new InputException(
                    $"--tls {folder}: the certificate has expired. Make new ones with 'polyad certificates'."
                );
            }

            X509Certificate2Collection authorities = [];
            authorities.ImportFromPemFile(Path.Combine(folder, AuthorityFile));

            // Windows cannot use a key for TLS straight from PEM.
            return new MutualTls(
                X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null),
                authorities
            );
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException
            )
        {
            throw new InputException(
                $"--tls {folder}: it must hold {AuthorityFile}, {CertificateFile} and {KeyFile} ({exception.Message}). "
                    + "Make them with 'polyad certificates'."
            );
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, connection) =>
        {
            connection.TargetHost = Certificates.SiloName;
            Demand(connection.SslClientAuthenticationOptions, ServerPurpose);
        };
        options.OnAuthenticateAsServer = (_, connection) =>
            Demand(connection.SslServerAuthenticationOptions, ClientPurpose);
    }

    private void Demand(object settings, string purpose)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        policy.ApplicationPolicy.Add(new Oid(purpose));
        (settings as SslClientAuthenticationOptions)?.CertificateChainPolicy = policy;
        (settings as SslServerAuthenticationOptions)?.CertificateChainPolicy = policy;
    }
}
