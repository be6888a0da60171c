using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Simulators;

/// <summary>
/// Planted network states. Each subject has a steady network of its own, and in each state a different quarter of the
/// channels, the same in all subjects, is more strongly joined.
/// </summary>
/// <param name="Lengths">Each state's samples.</param>
/// <param name="Strength">What a state adds to its edges, times a gain between 0.75 and 1.25 for each subject.</param>
/// <param name="Noise">The standard deviation of every entry.</param>
/// <param name="Autocorrelation">Of the noise, from one sample to the next.</param>
internal sealed record StateModel(int Channels, int[] Lengths, double Strength, double Noise, double Autocorrelation)
{
    private const long StateStream = -1;
    private const long SubjectStream = -2;

    public int[] Starts() => [.. Lengths.Select((_, state) => Lengths.Take(state).Sum())];

    /// <summary>The channels that a state joins, never those of the state before it.</summary>
    public int[] Joined(int state, long seed)
    {
        var random = new SeededRandom(seed, StateStream, state);
        var before = state > 0 ? Joined(state - 1, seed) : [];
        int[] channels = [.. Enumerable.Range(0, Channels).Except(before)];
        random.Shuffle<int>(channels);
        return [.. channels.Take(Math.Max(2, Channels / 4)).Order()];
    }

    /// <summary>Time x edge.</summary>
    public Matrix Generate(int subject, long seed)
    {
        var random = new SeededRandom(seed, SubjectStream, subject);
        var pairs = Edges.Pairs(Channels);
        var networks = new Matrix(Lengths.Sum(), pairs.Length);
        var gain = Strength * (0.75 + 0.5 * random.NextDouble());
        double[] steady = [.. pairs.Select(_ => 0.2 + 0.1 * random.NextDouble())];
        double[] noise = [.. pairs.Select(_ => random.NextNormal())];
        var innovation = Math.Sqrt(1 - Autocorrelation * Autocorrelation);
        foreach (var (state, start) in Starts().Index())
        {
            var joined = Joined(state, seed);
            double[] level =
            [
                .. pairs.Select(
                    (pair, edge) => steady[edge] + (joined.Contains(pair.A) && joined.Contains(pair.B) ? gain : 0)
                ),
            ];
            for (var time = start; time < start + Lengths[state]; time++)
            {
                for (var edge = 0; edge < pairs.Length; edge++)
                {
                    noise[edge] = Autocorrelation * noise[edge] + innovation * random.NextNormal();
                    networks[time, edge] = level[edge] + Noise * noise[edge];
                }
            }
        }

        return networks;
    }
}
