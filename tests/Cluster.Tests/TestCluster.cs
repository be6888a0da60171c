using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace Polyad.Cluster.Tests;

/// <summary>One <c>polyad silo</c> process.</summary>
internal sealed record TestSilo(PolyadProcess Process, int Port, int GatewayPort, int HttpPort)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = TimeSpan.FromSeconds(5),
    };

    public string Gateway => $"127.0.0.1:{GatewayPort.Text()}";

    public bool IsReady() =>
        Process.HasExited ? throw new InvalidOperationException(Process.Error) : Get("/readyz") is not null;

    /// <summary>Null unless the answer is 200.</summary>
    public string? Get(string route)
    {
        try
        {
            using var response = Http.Send(
                new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{HttpPort.Text()}{route}")
            );
            return response.StatusCode == HttpStatusCode.OK
                ? new StreamReader(response.Content.ReadAsStream()).ReadToEnd()
                : null;
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException)
        {
            return null;
        }
    }

    /// <summary>The sum of the series of that name whose line holds <paramref name="label"/>.</summary>
    public double Metric(string name, string label = "") =>
        (Get("/metrics") ?? "")
            .Split('\n')
            .Where(line => line.Split('{', ' ')[0] == name && line.Contains(label, StringComparison.Ordinal))
            .Sum(line =>
                double.Parse(
                    line[(line.LastIndexOf('}') + 1)..].Replace(name, "", StringComparison.Ordinal).Trim().Split(' ')[
                        0
                    ],
                    CultureInfo.InvariantCulture
                )
            );
}

/// <summary>Real silo processes on a private PostgreSQL.</summary>
internal sealed class TestCluster : IDisposable
{
    /// <summary>More sweeps than any test waits for.</summary>
    public const int Endless = 100_000_000;

    /// <summary>Where silos reach each other through a forwarder.</summary>
    private const string LinkAddress = "127.0.0.7";

    /// <summary>Each look at the metrics costs a silo about 20 ms.</summary>
    private static readonly TimeSpan PollPause = TimeSpan.FromSeconds(0.5);

    private readonly List<TestSilo> started = [];
    private readonly List<Forwarder> links = [];
    private TimeSpan? linkDelay;

    public PrivatePostgres Database { get; } = new();

    public ScratchFolder Folder { get; } = new();

    /// <summary>If set, silos share this and the database, and no folder.</summary>
    public PrivateBucket? Bucket { get; init; }

    /// <summary>The store that the next silos are given, if not the cluster's.</summary>
    public string? OtherStore { get; set; }

    /// <summary>The command that the next silos run, if not this release's.</summary>
    public string? OtherProgram { get; set; }

    /// <summary>The environment of the next silos.</summary>
    public Dictionary<string, string> Variables { get; } = new(PrivateBucket.Variables);

    public List<TestSilo> Silos { get; } = [];

    /// <summary>
    /// If set before silos are added, the least time that a message between two of them takes. A sweep then takes at
    /// least twice that, which keeps a fit in progress however fast its arithmetic is, and leaves the processor idle.
    /// </summary>
    public TimeSpan? LinkDelay
    {
        get => linkDelay;
        set
        {
            linkDelay = value;
            links.ForEach(link => link.Delay = value ?? TimeSpan.Zero);
        }
    }

    /// <summary>What silos have sent each other, if <see cref="LinkDelay"/> was set.</summary>
    public long LinkBytes => links.Sum(link => link.BytesPassed);

    public string Gateways => string.Join(',', Silos.Select(silo => silo.Gateway));

    public string Logs => string.Join('\n', started.Select(silo => silo.Process.Error));

    /// <summary>Starts them all at once, and waits until they are ready.</summary>
    public TestSilo[] Add(int count, params string[] flags)
    {
        TestSilo[] added = [.. Enumerable.Range(0, count).Select(_ => Start(flags))];
        Join(added);
        return added;
    }

    /// <summary>Starts a silo without waiting for it.</summary>
    public TestSilo Start(params string[] flags)
    {
        var port = Ports.Free();
        var gateway = Ports.Free();
        var http = Ports.Free();
        string[] ports = ["--port", port.Text(), "--gateway-port", gateway.Text(), "--http-port", http.Text()];
        string[] arguments = ["silo", .. StoreFlags(), "--threads", "1", .. ports, .. Link(port), .. flags];
        var silo = new TestSilo(
            new PolyadProcess(
                arguments,
                [new("POLYAD_DATABASE", Database.Connection()), .. Variables],
                program: OtherProgram
            ),
            port,
            gateway,
            http
        );
        started.Add(silo);
        return silo;
    }

    /// <summary>Takes charge of silos that are starting, and waits until they are ready.</summary>
    public void Join(params TestSilo[] added)
    {
        started.AddRange([.. added.Except(started)]);
        Silos.AddRange(added);
        WaitUntil(() => added.All(silo => silo.IsReady()), "the silos are ready");
    }

    public void Signal(TestSilo silo, string signal)
    {
        Silos.Remove(silo);
        silo.Process.Send(signal);
    }

    public Ended Run(params string[] arguments) => PolyadProcess.Run([.. arguments, "--cluster", Gateways]);

    public string Detach(string study, params string[] flags) =>
        Run(["run", study, "--detach", .. flags]).Succeeded().Output.Trim();

    public string StatusOf(string job) =>
        (string)JsonNode.Parse(Run("status", job, "--json").Succeeded().Output)!["status"]!;

    public string? WaitingOf(string job) =>
        (string?)JsonNode.Parse(Run("status", job, "--json").Succeeded().Output)!["waiting"];

    public string[] Jobs() =>
        [.. JsonNode.Parse(Run("jobs", "--json").Succeeded().Output)!.AsArray().Select(job => (string)job!["id"]!)];

    public double Total(string metric, string label = "") => Silos.Sum(silo => silo.Metric(metric, label));

    public void WaitUntil(Func<bool> condition, string what, double seconds = 120)
    {
        try
        {
            for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(PollPause))
            {
                Assert.True(clock.Elapsed.TotalSeconds < seconds, $"Gave up waiting until {what}.");
            }
        }
        catch (Exception)
        {
            TestContext.Current.TestOutputHelper?.WriteLine(
                string.Join('\n', Logs.Split('\n').Select(line => line[..Math.Min(line.Length, 400)]))
            );
            throw;
        }
    }

    public void Dispose()
    {
        started.ForEach(silo => silo.Process.Dispose());
        links.ForEach(link => link.Dispose());
        Bucket?.Dispose();
        Database.Dispose();
        Folder.Dispose();
    }

    /// <summary>Each silo takes a cache of its own inside the one folder.</summary>
    private string[] StoreFlags() =>
        Bucket is null
            ? ["--store", OtherStore ?? Folder["store"]]
            :
            [
                "--store",
                OtherStore ?? PrivateBucket.Address,
                "--store-endpoint",
                Bucket.Endpoint,
                "--cache",
                Folder["cache"],
            ];

    /// <summary>The flags that make other silos reach this one through a forwarder, if links are to be slow.</summary>
    private string[] Link(int port)
    {
        if (LinkDelay is not { } delay)
        {
            return [];
        }

        links.Add(new Forwarder(port, new IPEndPoint(IPAddress.Parse(LinkAddress), port)) { Delay = delay });
        return ["--address", LinkAddress, "--listen", "127.0.0.1"];
    }
}
