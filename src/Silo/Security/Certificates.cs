using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Polyad.Numerics;

namespace Polyad.Silo.Security;

/// <summary>Makes a private authority, and from it one certificate for the silos and one for their clients.</summary>
internal static class Certificates
{
    public const string SiloName = "polyad-silo";

    private const int SerialNumberBytes = 16;

    /// <summary>
    /// Writes <c>silo/</c> and <c>client/</c>. The authority's key is not kept, so nothing more can ever be signed with
    /// it.
    /// </summary>
    public static void Create(string folder, int days)
    {
        var silo = Path.Combine(folder, "silo");
        var client = Path.Combine(folder, "client");
        if (new[] { silo, client }.FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new InputException(
                $"{existing} exists, and certificates in use must not be replaced by accident. Choose another --out."
            );
        }

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Polyad authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        using var authority = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(days)
        );
        Issue(authority, silo, SiloName, TlsIdentity.ServerPurpose, TlsIdentity.ClientPurpose);
        Issue(authority, client, "polyad-client", TlsIdentity.ClientPurpose);
    }

    private static void Issue(X509Certificate2 authority, string folder, string name, params string[] purposes)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        var uses = new OidCollection();
        names.AddDnsName(name);
        Array.ForEach(purposes, purpose => uses.Add(new Oid(purpose)));
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true)
        );
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(uses, critical: false));
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                authority,
                includeKeyIdentifier: true,
                includeIssuerAndSerial: false
            )
        );
        using var certificate = request.Create(
            authority,
            authority.NotBefore,
            authority.NotAfter,
            RandomNumberGenerator.GetBytes(SerialNumberBytes)
        );

        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, TlsFiles.AuthorityFile), authority.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, TlsFiles.CertificateFile), certificate.ExportCertificatePem());
        var secret = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            secret.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var writer = new StreamWriter(Path.Combine(folder, TlsFiles.KeyFile), secret);
        writer.Write(key.ExportPkcs8PrivateKeyPem());
    }
}
