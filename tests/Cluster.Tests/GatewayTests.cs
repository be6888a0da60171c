using System.Net;
using System.Net.Sockets;
using Polyad.Silo.Gateways;

namespace Polyad.Cluster.Tests;

/// <summary>What a client makes of whatever answers at an address, without a silo.</summary>
public class GatewayTests
{
    private static readonly TimeSpan Never = TimeSpan.FromDays(1);

    [Fact]
    public void AGreetingBeginsAsTheFirstClientsExpect()
    {
        byte[] expected = [.. "POLYAD?\n"u8, 0x75, 0x30, 1];
        Assert.Equal(expected, new Greeting(30000, DemandsTls: true).ToBytes()[..expected.Length]);
    }

    [Fact]
    public async Task AnotherProtocolIsRefusedAtOnceWithBothReleases()
    {
        var later = new Greeting(30000, DemandsTls: false) { Release = new("9.9.9", Release.OwnProtocol + 1) };
        var error = await RefusalByAsync(later.ToBytes());
        Assert.Contains($"it runs Polyad 9.9.9, whose protocol differs from that of this {Release.Own}", error);
    }

    [Fact]
    public async Task AnotherKindOfServerIsRefusedAtOnce() =>
        Assert.Contains("its gateway port", await RefusalByAsync([.. "HTTP/1.1 400 Bad Request\r\n"u8]));

    [Fact]
    public async Task AClientGivesUpOnAnAddressWhereNothingListens()
    {
        var address = $"127.0.0.1:{Ports.Free().Text()}";
        List<string> notes = [];
        var error = await RefusalAtAsync(address, TimeSpan.FromSeconds(2), notes.Add);
        Assert.Equal([$"Waiting up to 2 s for a gateway at {address}"], notes);
        Assert.Contains("check that a silo runs there", error);
    }

    private static async Task<string> RefusalByAsync(byte[] answer)
    {
        using var server = new TcpListener(IPAddress.Loopback, Ports.Free());
        server.Start();
        var refusal = RefusalAtAsync(server.LocalEndpoint.ToString()!, Never, note => Assert.Fail(note));
        using var client = await server.AcceptSocketAsync();
        await client.SendAsync(answer);
        return await refusal;
    }

    private static async Task<string> RefusalAtAsync(string address, TimeSpan patience, Action<string> note)
    {
        var error = await Assert.ThrowsAsync<ClusterUnreachableException>(() =>
            GatewayClient.ConnectAsync(address, null, patience, note, TestContext.Current.CancellationToken)
        );
        return error.Message;
    }
}
