using System.Runtime.CompilerServices;

namespace Polyad.Numerics.Kernels;

/// <summary>Running totals of this process's arithmetic, for a silo's metrics.</summary>
internal static class WorkMeter
{
    // One count for each thread, as small products come too fast to share a cache line.
    private static readonly ThreadLocal<StrongBox<long>> FlopsByThread = new(() => new(), trackAllValues: true);
    private static long sweeps;

    public static long Flops => FlopsByThread.Values.Sum(count => count.Value);

    public static long Sweeps => Interlocked.Read(ref sweeps);

    public static void AddFlops(long count) => FlopsByThread.Value!.Value += count;

    public static void AddSweeps(int count) => Interlocked.Add(ref sweeps, count);
}
