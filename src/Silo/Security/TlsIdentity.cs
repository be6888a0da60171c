using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Polyad.Silo.Security;

/// <summary>A certificate with its key, and the authorities whose certificates its holder accepts.</summary>
internal sealed class TlsIdentity
{
    public const string ServerPurpose = "1.3.6.1.5.5.7.3.1";
    public const string ClientPurpose = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2Collection authorities;
    private readonly X509Certificate2Collection intermediates;

    /// <exception cref="CryptographicException">A file is cut short, or the key is another certificate's.</exception>
    public TlsIdentity(TlsFiles files)
    {
        Files = files;
        authorities = ReadAll(files.Authorities, TlsFiles.AuthorityFile);
        intermediates = [.. ReadAll(files.Certificate, TlsFiles.CertificateFile).Skip(1)];
        Own = WithKey(files);
        Context = SslStreamCertificateContext.Create(Own, intermediates, offline: true);
        SuitsSilos = Own.MatchesHostname(Certificates.SiloName) && IsTrusted(ServerPurpose) && IsTrusted(ClientPurpose);
    }

    public TlsFiles Files { get; }

    public X509Certificate2 Own { get; }

    public SslStreamCertificateContext Context { get; }

    /// <summary>Whether two silos with these same files would accept each other, as of when they were read.</summary>
    public bool SuitsSilos { get; }

    public bool HasExpired => Own.NotAfter < DateTime.Now;

    /// <summary>A certificate that names no purposes has them all.</summary>
    public bool HasPurpose(string purpose) =>
        Own.Extensions.OfType<X509EnhancedKeyUsageExtension>().All(uses => uses.EnhancedKeyUsages[purpose] is not null);

    /// <summary>What a peer's certificate must meet.</summary>
    public X509ChainPolicy Policy(string purpose)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        policy.ApplicationPolicy.Add(new Oid(purpose));
        return policy;
    }

    private static X509Certificate2Collection ReadAll(string text, string file)
    {
        X509Certificate2Collection found = [];
        found.ImportFromPem(text);

        // The import passes over a certificate that is only half written.
        return found.Count > 0 && found.Count == text.AsSpan().Count("-----BEGIN CERTIFICATE-----")
            ? found
            : throw new CryptographicException($"{file} is empty, cut short or not in PEM format");
    }

    private static X509Certificate2 WithKey(TlsFiles files)
    {
        try
        {
            // Windows cannot use a key for TLS straight from PEM.
            using var pem = X509Certificate2.CreateFromPem(files.Certificate, files.Key);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception exception) when (exception is CryptographicException or ArgumentException)
        {
            throw new CryptographicException(
                $"{TlsFiles.KeyFile} is not the whole, unencrypted key of {TlsFiles.CertificateFile}",
                exception
            );
        }
    }

    private bool IsTrusted(string purpose)
    {
        using var chain = new X509Chain { ChainPolicy = Policy(purpose) };
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        return chain.Build(Own);
    }
}
