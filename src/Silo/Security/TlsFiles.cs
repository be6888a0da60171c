namespace Polyad.Silo.Security;

/// <summary>The text of a --tls folder's three files at one moment.</summary>
internal sealed record TlsFiles(string Authorities, string Certificate, string Key)
{
    public const string AuthorityFile = "ca.crt";
    public const string CertificateFile = "tls.crt";
    public const string KeyFile = "tls.key";

    /// <summary>By content and not by time, as Kubernetes swaps a link above the files and leaves them alone.</summary>
    public static TlsFiles Read(string folder) =>
        new(
            File.ReadAllText(Path.Combine(folder, AuthorityFile)),
            File.ReadAllText(Path.Combine(folder, CertificateFile)),
            File.ReadAllText(Path.Combine(folder, KeyFile))
        );

    /// <summary>A record would print its key.</summary>
    public override string ToString() => nameof(TlsFiles);
}
