namespace Polyad.Numerics.Kernels;

/// <summary>Running totals of this process's arithmetic, for a silo's metrics.</summary>
internal static class WorkMeter
{
    private static long flops;
    private static long sweeps;

    public static long Flops => Interlocked.Read(ref flops);

    public static long Sweeps => Interlocked.Read(ref sweeps);

    public static void AddFlops(long count) => Interlocked.Add(ref flops, count);

    public static void AddSweeps(int count) => Interlocked.Add(ref sweeps, count);
}
