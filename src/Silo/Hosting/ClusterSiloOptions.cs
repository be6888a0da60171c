using System.Net;
using System.Net.Sockets;
using Polyad.Numerics;

namespace Polyad.Silo.Hosting;

/// <param name="Address">Where other silos reach this one.</param>
/// <param name="Listen">The address that it binds.</param>
/// <param name="Tls">A folder of certificates, or null for none.</param>
internal sealed record ClusterSiloOptions(
    string Database, string Store, IPAddress Address, IPAddress Listen, int Port, int GatewayPort, int HttpPort,
    int Threads, long MemoryBudget, string? Name, string? Tls, bool Insecure, bool Dashboard)
{
    public void Validate()
    {
        if (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any))
        {
            throw new InputException($"--address {Address}: other silos must be able to reach this address. Give this machine's own, and --listen {Address} to bind all.");
        }

        if (Tls is not null && Insecure)
        {
            throw new InputException("--tls and --insecure contradict each other. Give one of them.");
        }

        if (Tls is null && !Insecure && new[] { Address, Listen }.FirstOrDefault(address => !IPAddress.IsLoopback(address)) is { } open)
        {
            throw new InputException(
                $"{open} is not a loopback address, so this silo needs mutual TLS. Make certificates with 'polyad certificates' and give --tls DIR, or give --insecure on a network that you trust.");
        }

        if (new[] { Port, GatewayPort, HttpPort }.Distinct().Count() < 3)
        {
            throw new InputException($"--port {Port}, --gateway-port {GatewayPort} and --http-port {HttpPort} must all differ.");
        }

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
            throw new InputException($"{flag} {port}: cannot listen on {new IPEndPoint(Listen, port)} ({exception.Message}). Choose another port or address.");
        }
    }
}
