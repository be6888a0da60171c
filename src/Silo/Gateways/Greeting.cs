using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;

namespace Polyad.Silo.Gateways;

/// <summary>What a gateway tells anyone who asks, before Orleans or TLS begin.</summary>
/// <param name="Port">The port that it believes it has, whatever forwarder it was reached through.</param>
internal readonly record struct Greeting(int Port, bool DemandsTls)
{
    private const int Length = 3;

    private static ReadOnlySpan<byte> Question => "POLYAD?\n"u8;

    public static async Task<Greeting> AskAsync(IPEndPoint gateway, CancellationToken cancellation)
    {
        using var socket = new Socket(gateway.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(gateway, cancellation);
        await using var stream = new NetworkStream(socket);
        await stream.WriteAsync(Question.ToArray(), cancellation);
        var answer = new byte[Question.Length + Length];
        await stream.ReadExactlyAsync(answer, cancellation);
        return answer.AsSpan().StartsWith(Question)
            ? new Greeting(BinaryPrimitives.ReadUInt16BigEndian(answer.AsSpan(Question.Length)), answer[^1] != 0)
            : throw new IOException("it is not a Polyad gateway");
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
            await connection.Transport.Output.WriteAsync(
                (byte[])[.. Question, (byte)(Port >> 8), (byte)Port, (byte)(DemandsTls ? 1 : 0)]
            );
            await connection.Transport.Output.CompleteAsync();
            await Task.Delay(TimeSpan.FromSeconds(5), connection.ConnectionClosed)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        else
        {
            await next(connection);
        }
    }
}
