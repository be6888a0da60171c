using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Tests.Cleaning;

/// <summary>A 10-20 cap over smooth sources, into which artefacts and faults can be planted.</summary>
internal sealed class SimulatedEeg
{
    public const int Rate = 100;

    private readonly SeededRandom random;

    public SimulatedEeg(int seed, int seconds = 40)
    {
        random = new SeededRandom(seed);
        Values = Matrix.Create(Cap.Length, seconds * Rate, (_, _) => random.NextNormal());
        foreach (var site in Cap)
        {
            Add(
                SimulatedCap.Patch(Cap, site.Position!.Value, 0.6),
                8,
                Autoregression.Series(Values.Columns, 0.85, random)
            );
        }
    }

    public static Channel[] Cap { get; } = SimulatedCap.Of(19);

    public static string Names => string.Join(' ', Cap.Select(channel => channel.Name));

    /// <summary>Channel x time, in microvolts.</summary>
    public Matrix Values { get; }

    public static int IndexOf(string name) => Array.FindIndex(Cap, channel => channel.Name == name);

    public SimulatedEeg Blinking() => Add(Near("Fpz", 0.45), 200, Pulses(every: 2.5, jitter: 0.8, width: 0.07));

    public SimulatedEeg Beating() => Add([.. Cap.Select(site => site.Position!.Value.X)], 60, Pulses(0.8, 0.03, 0.015));

    /// <summary>Bursts of fast activity at the right temple.</summary>
    public SimulatedEeg Clenching()
    {
        var noise = Autoregression.Series(Values.Columns, -0.5, random);
        return Add(Near("T8", 0.3), 40, [.. noise.Zip(Pulses(5, 1, 0.3), (value, envelope) => value * envelope)]);
    }

    public SimulatedEeg Flat(string name)
    {
        Values.Row(IndexOf(name)).Fill(7);
        return this;
    }

    /// <summary>Adds white noise to one channel, or to all, over some seconds.</summary>
    public SimulatedEeg Noisy(string? name, double microvolts, Range? seconds = null)
    {
        var (start, length) = (seconds ?? ..).GetOffsetAndLength(Values.Columns / Rate);
        foreach (var channel in name is null ? Enumerable.Range(0, Cap.Length) : [IndexOf(name)])
        {
            foreach (ref var value in Values.Row(channel).Slice(start * Rate, length * Rate))
            {
                value += microvolts * random.NextNormal();
            }
        }

        return this;
    }

    /// <summary>Keeps the channel's size and spectrum, and takes away its relation to the others.</summary>
    public SimulatedEeg Loose(string name)
    {
        Values.Row(IndexOf(name)).Reverse();
        return this;
    }

    private static double[] Near(string site, double width) =>
        SimulatedCap.Patch(Cap, ElectrodeSystem.Find(site)!.Value, width);

    private SimulatedEeg Add(double[] map, double microvolts, double[] course)
    {
        foreach (var (channel, weight) in map.Index())
        {
            Vectors.AddScaled<double>(course, microvolts * weight, Values.Row(channel));
        }

        return this;
    }

    private double[] Pulses(double every, double jitter, double width)
    {
        var course = new double[Values.Columns];
        for (
            var onset = every / 2;
            onset * Rate < course.Length;
            onset += every + jitter * (2 * random.NextDouble() - 1)
        )
        {
            for (var sample = 0; sample < course.Length; sample++)
            {
                var lag = ((double)sample / Rate - onset) / width;
                course[sample] += Math.Abs(lag) < 6 ? Math.Exp(-lag * lag / 2) : 0;
            }
        }

        return course;
    }
}
