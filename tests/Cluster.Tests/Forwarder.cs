using System.Net;
using System.Net.Sockets;

namespace Polyad.Cluster.Tests;

/// <summary>
/// A TCP forwarder on loopback, which can be slowed, pointed elsewhere, and made to change or drop traffic.
/// </summary>
internal sealed class Forwarder : IDisposable
{
    private const int BufferBytes = 1 << 18;

    private readonly TcpListener listener;
    private readonly CancellationTokenSource closing = new();
    private long passed;

    /// <summary>Tests block the pool's threads while they wait, and traffic must not wait for new ones.</summary>
    static Forwarder() => ThreadPool.SetMinThreads(64, 64);

    public Forwarder(int target, IPEndPoint? endpoint = null)
    {
        Target = target;
        listener = new TcpListener(endpoint ?? new IPEndPoint(IPAddress.Loopback, Ports.Free()));
        listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    public string Address => $"localhost:{((IPEndPoint)listener.LocalEndpoint).Port.Text()}";

    /// <summary>The port on 127.0.0.1 that new connections go to.</summary>
    public int Target { get; set; }

    /// <summary>The least time that anything takes to pass, either way.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>What is passed on for each piece that is sent to the target. Null drops the connection.</summary>
    public Func<byte[], byte[]?> Requests { get; set; } = piece => piece;

    /// <summary>Likewise for what the target sends.</summary>
    public Func<byte[], byte[]?> Answers { get; set; } = piece => piece;

    public long BytesPassed => Interlocked.Read(ref passed);

    public void Dispose()
    {
        closing.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = JoinAsync(await listener.AcceptSocketAsync(closing.Token));
        }
    }

    private async Task JoinAsync(Socket accepted)
    {
        using var near = accepted;
        using var far = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        near.NoDelay = far.NoDelay = true;
        await far.ConnectAsync(IPAddress.Loopback, Target, closing.Token);
        await Task.WhenAny(
            PassAsync(near, far, piece => Requests(piece)),
            PassAsync(far, near, piece => Answers(piece))
        );
    }

    private async Task PassAsync(Socket from, Socket to, Func<byte[], byte[]?> change)
    {
        var buffer = new byte[BufferBytes];
        while (
            await from.ReceiveAsync(buffer, closing.Token) is > 0 and var count && change(buffer[..count]) is { } piece
        )
        {
            Interlocked.Add(ref passed, count);
            await Task.Delay(Delay, closing.Token);
            await to.SendAsync(piece, closing.Token);
        }
    }
}
