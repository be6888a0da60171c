using Polyad.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Simulators;

/// <summary>Channels that carry one sinusoid of unit amplitude together.</summary>
internal sealed record PlantedNetwork(int[] Channels, double Frequency);

/// <summary>
/// The simulated SEEG of Li et al. (2019, III-B). Each network has 2 to 10 channels and a frequency from 10 to 80 Hz.
/// In each period it is on for 2 to 5 blocks; blocks and the pauses between them last at least a twentieth of the
/// period. White noise of variance 0.5 / SNR is added. Sessions have the same networks, each with its own blocks and
/// noise.
/// </summary>
/// <param name="Period">In seconds; the paper's recordings are one period of 2 s.</param>
internal sealed record NetworkSimulation(
    long Seed,
    int Networks,
    int Channels,
    double Rate,
    double Duration,
    double Snr,
    double Period = 2
)
{
    public const double LowestFrequency = 10;
    public const double HighestFrequency = 80;

    private const long LayoutStream = 101;
    private const long BlockStream = 102;
    private const long NoiseStream = 103;

    public int Samples() => (int)Math.Round(Duration * Rate);

    public PlantedNetwork Network(int network)
    {
        var random = new SeededRandom(Seed, LayoutStream, network);
        var channels = random.Permutation(Channels);
        return new PlantedNetwork(
            [.. channels.Take(2 + random.Next(9)).Order()],
            double.Lerp(LowestFrequency, HighestFrequency, random.NextDouble())
        );
    }

    /// <summary>For each sample, 1 while the network is on and 0 otherwise.</summary>
    public double[] Activity(int network, int session)
    {
        var random = new SeededRandom(Seed, BlockStream, network, session);
        var activity = new double[Samples()];
        var period = Math.Min(Period, Duration);
        for (var start = 0.0; start < Duration; start += period)
        {
            // Sorted uniform points share out what the least lengths leave, so that every arrangement is equally
            // likely.
            var edges = 2 * (2 + random.Next(4));
            var least = period / 20;
            var spare = period - (edges - 1) * least;
            var times = Enumerable
                .Range(0, edges)
                .Select(_ => spare * random.NextDouble())
                .Order()
                .Select((time, edge) => start + time + edge * least);
            var samples = times.Select(time => Math.Min((int)Math.Round(time * Rate), activity.Length));
            foreach (var block in samples.Chunk(2))
            {
                activity.AsSpan(block[0]..block[1]).Fill(1);
            }
        }

        return activity;
    }

    /// <summary>Channel x time.</summary>
    public Matrix Signals(int session) => Signals(session, [.. Enumerable.Range(0, Networks).Select(Network)]);

    /// <summary>The same with networks of the caller's choosing.</summary>
    public Matrix Signals(int session, IReadOnlyList<PlantedNetwork> networks)
    {
        var random = new SeededRandom(Seed, NoiseStream, session);
        var deviation = Math.Sqrt(0.5 / Snr);
        var signals = Matrix.Create(Channels, Samples(), (_, _) => deviation * random.NextNormal());
        foreach (var (index, network) in networks.Index())
        {
            foreach (var (sample, on) in Activity(index, session).Index())
            {
                var value = on * Carrier(network, sample);
                Array.ForEach(network.Channels, channel => signals[channel, sample] += value);
            }
        }

        return signals;
    }

    public double Carrier(PlantedNetwork network, int sample) => double.SinPi(2 * network.Frequency * sample / Rate);
}
