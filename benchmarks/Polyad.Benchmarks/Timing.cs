using System.Diagnostics;
using Polyad.Numerics.Statistics;

namespace Polyad.Benchmarks;

/// <summary>
/// Marks a <c>public static object Name(string[] arguments)</c> as a case. It runs on a pool of POLYAD_THREADS threads.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CaseAttribute(string name) : Attribute
{
    public string Name => name;
}

internal static class Timing
{
    /// <summary>
    /// The median of at least <paramref name="repeats"/> calls, after a time in which the JIT settles.
    /// </summary>
    public static double MedianSeconds(Action work, int repeats = 5, double warmSeconds = 1)
    {
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < warmSeconds; )
        {
            work();
        }

        List<double> times = [];
        for (var timing = Stopwatch.StartNew(); times.Count < repeats || timing.Elapsed.TotalSeconds < 0.3; )
        {
            times.Add(Seconds(work));
        }

        return times.UpperMedian();
    }

    public static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
