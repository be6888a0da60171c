using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Connections;

namespace Polyad.Silo.Gateways;

/// <summary>
/// What a gateway tells anyone who asks, before Orleans or TLS begin. It repeats the question, then gives two bytes of
/// port and one of TLS, where the first clients stop reading and the first gateways hang up. A byte of protocol,
/// one of length and the release follow.
/// </summary>
/// <param name="Port">The port that it believes it has, whatever forwarder it was reached through.</param>
internal readonly record struct Greeting(int Port, bool DemandsTls)
{
    private const int PortAndTlsBytes = 3;
    private const int ProtocolAndLengthBytes = 2;

    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(5);

    /// <summary>A greeting is sent in one piece, so what does not follow at once will not come.</summary>
    private static readonly TimeSpan PatienceForTheRest = TimeSpan.FromSeconds(0.5);

    public Release Release { get; init; } = Release.Own;

    private static ReadOnlySpan<byte> Question => "POLYAD?\n"u8;

    /// <exception cref="InvalidDataException">Something else answers there.</exception>
    public static async Task<Greeting> AskAsync(IPEndPoint gateway, CancellationToken cancellation)
    {
        using var socket = new Socket(gateway.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(gateway, cancellation);
        await using var stream = new NetworkStream(socket);
        await stream.WriteAsync(Question.ToArray(), cancellation);
        var answer = new byte[Question.Length + PortAndTlsBytes];
        await stream.ReadExactlyAsync(answer, cancellation);
        if (!answer.AsSpan().StartsWith(Question))
        {
            throw new InvalidDataException();
        }

        var port = BinaryPrimitives.ReadUInt16BigEndian(answer.AsSpan(Question.Length));
        return new Greeting(port, answer[^1] != 0) { Release = await ReadReleaseAsync(stream, cancellation) };
    }

    public byte[] ToBytes()
    {
        var name = Encoding.ASCII.GetBytes(Release.Name ?? "");
        byte[] portAndTls = [(byte)(Port >> 8), (byte)Port, (byte)(DemandsTls ? 1 : 0)];
        return [.. Question, .. portAndTls, Release.Protocol, checked((byte)name.Length), .. name];
    }

    /// <summary>Answers the question, and passes any other connection on untouched.</summary>
    public async Task ServeAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        var first = (
            await connection.Transport.Input.ReadAtLeastAsync(Question.Length, connection.ConnectionClosed)
        ).Buffer;
        var asked =
            first.Length >= Question.Length
            && first.Slice(0, Question.Length).ToArray().AsSpan().SequenceEqual(Question);
        connection.Transport.Input.AdvanceTo(first.Start);
        if (asked)
        {
            await connection.Transport.Output.WriteAsync(ToBytes());
            await connection.Transport.Output.CompleteAsync();
            await Task.Delay(Linger, connection.ConnectionClosed)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        else
        {
            await next(connection);
        }
    }

    private static async Task<Release> ReadReleaseAsync(Stream stream, CancellationToken cancellation)
    {
        var head = new byte[ProtocolAndLengthBytes];
        using var brief = new CancellationTokenSource(PatienceForTheRest);
        try
        {
            await stream.ReadExactlyAsync(head, brief.Token);
        }
        catch (Exception exception) when (exception is IOException or OperationCanceledException)
        {
            return Release.Untold;
        }

        var name = new byte[head[1]];
        await stream.ReadExactlyAsync(name, cancellation);
        return new Release(Encoding.ASCII.GetString(name), head[0]);
    }
}
