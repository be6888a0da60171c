using System.Net;
using System.Net.Sockets;
using Polyad.Numerics;

namespace Polyad.Silo.Hosting;

/// <summary>The flags of <c>polyad silo</c>.</summary>
internal sealed record ClusterSiloOptions
{
    public required string Database { get; init; }

    public required StoreOptions Store { get; init; }

    /// <summary>Where other silos reach this one.</summary>
    public required IPAddress Address { get; init; }

    /// <summary>The address that it binds.</summary>
    public required IPAddress Listen { get; init; }

    public required int Port { get; init; }

    public required int GatewayPort { get; init; }

    public required int HttpPort { get; init; }

    public required int Threads { get; init; }

    public required long MemoryBudget { get; init; }

    public string? Name { get; init; }

    /// <summary>A folder of certificates, or null for none.</summary>
    public string? Tls { get; init; }

    public bool Insecure { get; init; }

    public bool Dashboard { get; init; }

    public void Validate()
    {
        if (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any))
        {
            throw new InputException(
                $"--address {Address}: other silos must be able to reach this address. "
                    + $"Give this machine's own, and --listen {Address} to bind all."
            );
        }

        if (Tls is not null && Insecure)
        {
            throw new InputException("--tls and --insecure contradict each other. Give one of them.");
        }

        if (
            Tls is null
            && !Insecure
            && new[] { Address, Listen }.FirstOrDefault(address => !IPAddress.IsLoopback(address)) is { } open
        )
        {
            throw new InputException(
                $"{open} is not a loopback address, so this silo needs mutual TLS. "
                    + "Make certificates with 'polyad certificates' and give --tls DIR, "
                    + "or give --insecure on a network that you trust."
            );
        }

        if (new[] { Port, GatewayPort, HttpPort }.Distinct().Count() < 3)
        {
            throw new InputException(
                $"--port {Port}, --gateway-port {GatewayPort} and --http-port {HttpPort} must all differ."
            );
        }

        Store.Validate();
        CheckFree("--port", Port);
        CheckFree("--gateway-port", GatewayPort);
        CheckFree("--http-port", HttpPort);
    }

    // Joining on a living silo's port would have that silo declared dead, so this comes before the database is touched.
    private void CheckFree(string flag, int port)
    {
        try
        {
            using var socket = new Socket(Listen.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(Listen, port));
        }
        catch (SocketException exception)
        {
            throw new InputException(
                $"{flag} {port}: cannot listen on {new IPEndPoint(Listen, port)} ({exception.Message}). "
                    + "Choose another port or address."
            );
        }
    }
}
