using Polyad.Silo.Security;

namespace Polyad.Cluster.Tests;

public sealed class CertificateRenewalTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly TlsFiles old;
    private readonly TlsFiles renewed;
    private int versions;

    public CertificateRenewalTests()
    {
        Certificates.Create(folder["old"], days: 1);
        Certificates.Create(folder["new"], days: 1);
        old = TlsFiles.Read(folder["old/silo"]);
        renewed = TlsFiles.Read(folder["new/silo"]);
    }

    private string BothAuthorities => old.Authorities + "\n" + renewed.Authorities;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void FilesThatAreHalfReplacedLeaveTheEarlierOnesInUse()
    {
        Mount(old);
        var tls = MutualTls.Load(folder["mounted"]);
        TlsFiles[] unusable =
        [
            renewed with
            {
                Key = old.Key,
            },
            renewed with
            {
                Authorities = old.Authorities,
            },
            renewed with
            {
                Key = "",
            },
            renewed with
            {
                Certificate = renewed.Certificate[..^100],
            },
            old with
            {
                Authorities = BothAuthorities[..^100],
            },
            TlsFiles.Read(folder["new/client"]),
        ];
        foreach (var files in unusable)
        {
            Mount(files);
            Assert.Equal(old, tls.Current().Files);
        }

        File.Delete(folder["mounted/tls.key"]);
        Assert.Equal(old, tls.Current().Files);
        Mount(renewed);
        Assert.Equal(renewed, tls.Current().Files);
    }

    [Fact]
    public void RunningSilosChangeTheirAuthorityThroughATimeOfTrustingBoth()
    {
        using var cluster = new TestCluster();
        Mount(old);
        cluster.Add(1, "--tls", folder["mounted"]);

        // The running silo has not been told of this one's authority, and declares it dead.
        var early = cluster.Start("--tls", folder["new/silo"]).Process.Wait();
        Assert.Equal(1, early.Status);
        Assert.Contains("every ca.crt must hold both", early.Error);

        folder.Write("new/silo/ca.crt", BothAuthorities);
        Mount(old with { Authorities = BothAuthorities });
        cluster.Add(1, "--tls", folder["new/silo"]);

        Mount(renewed with { Authorities = BothAuthorities });
        folder.Write("old/client/ca.crt", BothAuthorities);
        Jobs("old/client").Succeeded();

        Mount(renewed);
        Jobs("new/client").Succeeded();
        Assert.Contains("did not accept this client", Jobs("old/client").Error);
        Assert.All(cluster.Silos, silo => Assert.True(silo.IsReady()));
        Assert.Contains("use the new certificates", cluster.Silos[0].Process.Error);

        Ended Jobs(string tls) =>
            PolyadProcess.Run("jobs", "--cluster", cluster.Silos[0].Gateway, "--tls", folder[tls]);
    }

    [Fact]
    public void ASiloGivenAClientsCertificateSaysSo()
    {
        using var cluster = new TestCluster();
        cluster.Start("--tls", folder["old/client"]).Process.Wait().Refused("lacks the server purpose");
    }

    /// <summary>As Kubernetes mounts a secret: each file is a link through one link, which is then swapped.</summary>
    private void Mount(TlsFiles files)
    {
        var version = $"..{(++versions).Text()}";
        (string Name, string Text)[] contents =
        [
            (TlsFiles.AuthorityFile, files.Authorities),
            (TlsFiles.CertificateFile, files.Certificate),
            (TlsFiles.KeyFile, files.Key),
        ];
        foreach (var (name, text) in contents)
        {
            folder.Write($"mounted/{version}/{name}", text);
            if (new FileInfo(folder[$"mounted/{name}"]).LinkTarget is null)
            {
                File.CreateSymbolicLink(folder[$"mounted/{name}"], $"..data/{name}");
            }
        }

        File.Delete(folder["mounted/..data"]);
        File.CreateSymbolicLink(folder["mounted/..data"], version);
    }
}
