namespace Polyad.Cluster.Tests;

public class GatewayLossTests
{
    private const int WithinSecondChunk = 1_500_000;

    /// <summary>The silo that takes over has none of what was sent to the first, and an empty cache.</summary>
    [Fact]
    public void AClientRidesOutLostGatewaysOnABucket()
    {
        using var cluster = new TestCluster { Bucket = new() };
        cluster.Add(2);
        RunThroughLosses(cluster, cluster.Folder);
    }

    /// <summary>
    /// Runs a study behind one address, which drops the client and turns to the other of two silos during the upload,
    /// the wait and the download.
    /// </summary>
    internal static void RunThroughLosses(TestCluster cluster, ScratchFolder folder)
    {
        using var address = new Forwarder(cluster.Silos[1].GatewayPort);
        List<string> cuts = [];
        var sent = 0;
        address.Requests = piece => (sent += piece.Length) > WithinSecondChunk ? CutOnce("upload", piece) : piece;
        address.Answers = piece => PhaseOf(piece) is { } phase ? CutOnce(phase, piece) : piece;
        var study = TensorStudy.Write(folder, 5, subjects: 8);

        var ended = PolyadProcess.Run("run", study, "--out", folder["cluster"], "--cluster", address.Address);

        Assert.Contains("Waiting for the cluster", ended.Succeeded().Error);
        Assert.DoesNotContain("the cluster runs", ended.Error);
        Assert.Equal(["upload", "wait", "download"], cuts);
        PolyadProcess.Run("run", study, "--out", folder["embedded"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["embedded"]), TensorStudy.Fingerprint(folder["cluster"]));

        byte[]? CutOnce(string phase, byte[] piece)
        {
            if (cuts.Contains(phase))
            {
                return piece;
            }

            cuts.Add(phase);
            address.Target = cluster.Silos.First(silo => silo.GatewayPort != address.Target).GatewayPort;
            return null;
        }
    }

    /// <summary>The report is a result file, and a job's status names its study.</summary>
    private static string? PhaseOf(ReadOnlySpan<byte> answer)
    {
        if (answer.IndexOf("<html"u8) >= 0)
        {
            return "download";
        }

        return answer.IndexOf("study.toml"u8) >= 0 ? "wait" : null;
    }
}
