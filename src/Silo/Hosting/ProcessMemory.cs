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
        var memory = GC.GetGCMemoryInfo();
        var heap = memory.TotalAvailableMemoryBytes;
        var physical = (long)(heap / UsualHeapShare);

        // The runtime does not tell the limit, but takes 90 to 97% of it for a high load.
        if ((double)memory.HighMemoryLoadThresholdBytes / physical is < 0.89 or > 0.98)
        {
            return heap;
        }

        AppContext.SetData("GCHeapHardLimit", (ulong)(HeapShare * physical));
        GC.RefreshMemoryLimit();
        return physical;
    }
}
