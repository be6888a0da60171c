using System.Diagnostics;
using System.Net.Sockets;

namespace Polyad.Cluster.Tests;

/// <summary>An S3 server of one test's own, on loopback: npm's s3rver, with its fixed keys.</summary>
internal sealed class PrivateBucket : IDisposable
{
    public const string Address = "s3://polyad/lab/store";

    private readonly ScratchFolder folder = new();
    private readonly int port = Ports.Free();
    private readonly string program = Path.Combine(
        Prerequisite.Repository,
        "artifacts/s3rver/node_modules/s3rver/bin/s3rver.js"
    );

    private Process? server;

    public PrivateBucket()
    {
        Prerequisite.Require(File.Exists(program), "s3rver is not installed; scripts/s3rver installs it with npm");
        Start();
    }

    /// <summary>With these the SDK looks nowhere else for keys or a region.</summary>
    public static Dictionary<string, string> Variables { get; } =
        new()
        {
            ["AWS_ACCESS_KEY_ID"] = "S3RVER",
            ["AWS_SECRET_ACCESS_KEY"] = "S3RVER",
            ["AWS_REGION"] = "us-east-1",
            ["AWS_EC2_METADATA_DISABLED"] = "true",
        };

    public string Endpoint => $"http://127.0.0.1:{port.Text()}";

    /// <summary>The files in which the server keeps the store's objects whose names begin so.</summary>
    public string[] Objects(string start = "") =>
        [
            .. Directory
                .GetFiles(folder.Root, $"{start}*._S3rver_object", SearchOption.AllDirectories)
                .Where(path => path.Contains("/lab/store/files/", StringComparison.Ordinal)),
        ];

    /// <summary>Copies a folder's files in as the store's objects, as restoring a backup would.</summary>
    public void Restore(string backup)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        foreach (var path in Directory.GetFiles(backup, "*", SearchOption.AllDirectories))
        {
            var address = $"{Endpoint}/{Address["s3://".Length..]}/{Path.GetRelativePath(backup, path)}";
            using var request = new HttpRequestMessage(HttpMethod.Put, address);
            request.Content = new ByteArrayContent(File.ReadAllBytes(path));
            http.Send(request).EnsureSuccessStatusCode();
        }
    }

    public void Start()
    {
        string[] place = ["--directory", folder.Root, "--address", "127.0.0.1", "--port", port.Text()];
        string[] arguments = [program, .. place, "--silent", "--no-vhost-buckets", "--configure-bucket", "polyad"];
        server = Process.Start(
            new ProcessStartInfo(Prerequisite.Program("node"), arguments) { RedirectStandardOutput = true }
        );
        PolyadProcess.WaitUntil(Answers, "the bucket's server listens");
    }

    public void Stop()
    {
        server?.Kill();
        server?.WaitForExit();
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Stop();
        folder.Dispose();
    }

    private bool Answers()
    {
        try
        {
            using var client = new TcpClient("127.0.0.1", port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
