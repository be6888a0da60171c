using Orleans.Configuration;

namespace Polyad.Silo;

/// <summary>The name that silos and their clients must agree on. A database holds one cluster.</summary>
internal static class ClusterName
{
    /// <summary>Stored state is keyed by this, so it never changes.</summary>
    private const string Name = "polyad";

    public static void Configure(ClusterOptions options)
    {
        options.ClusterId = Name;
        options.ServiceId = Name;
    }
}
