using Polyad.Signals.Simulators;

namespace Polyad.Signals.Tests.Simulators;

public class NetworkSimulationTests
{
    [Fact]
    public void NetworksFollowThePapersRules()
    {
        var simulation = new NetworkSimulation(Seed: 1, Networks: 200, Channels: 100, Rate: 200, Duration: 2, Snr: 10);
        var networks = Enumerable.Range(0, 200).Select(simulation.Network).ToArray();
        Assert.Equal(
            Enumerable.Range(2, 9),
            networks.Select(network => network.Channels.Distinct().Count()).Distinct().Order()
        );
        Assert.All(networks, network => Assert.InRange(network.Frequency, 10, 80));

        string[] patterns =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(network =>
                    string.Concat(simulation.Activity(network, 0).Select(on => on > 0 ? '1' : '0')).Trim('0')
                ),
        ];
        Assert.Equal([2, 3, 4, 5], patterns.Select(pattern => Runs(pattern, '0').Length).Distinct().Order());
        Assert.All(patterns.SelectMany(pattern => Runs(pattern, '0').Concat(Runs(pattern, '1'))), run =>
            Assert.True(run.Length >= 20)
        );

        static string[] Runs(string pattern, char between) =>
            pattern.Split(between, StringSplitOptions.RemoveEmptyEntries);
    }

    [Fact]
    public void NoiseHasASinusoidsPowerOverTheSnr() =>
        Assert.Equal(
            0.5 / 4,
            new NetworkSimulation(1, 0, 100, 200, 2, Snr: 4).Signals(0).Values.Average(value => value * value),
            0.003
        );
}
