namespace Polyad.Silo.Hosting;

/// <summary>The memory of the machine, or the limit of the container that this process runs in.</summary>
internal static class ProcessMemory
{
    /// <summary>The share of a container's limit that .NET allows its heap, unless told otherwise.</summary>
    private const double UsualHeapShare = 0.75;

    private const double HeapShare = 0.9;
    private const double BudgetShare = 0.75;

    private static readonly Lazy<long> Total = new(Claim);

    /// <summary>What tasks may reserve unless <c>--memory</c> says otherwise.</summary>
    public static long DefaultBudget => (long)(BudgetShare * Total.Value);

    /// <summary>In a container the budget would be the whole of the usual heap, so the heap is allowed more.</summary>
    private static long Claim()
    {
        var heap = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var physical = GC.GetConfigurationVariables().GetValueOrDefault("GCTotalPhysicalMemory") as long? ?? 0;
        if (Math.Abs(heap - UsualHeapShare * physical) > 0.001 * heap)
        {
            return heap;
        }

        AppContext.SetData("GCHeapHardLimit", (ulong)(HeapShare * physical));
        GC.RefreshMemoryLimit();
        return physical;
    }
}
