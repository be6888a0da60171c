namespace Polyad.Silo.Hosting;

internal static class Debugging
{
    /// <summary>Whether errors come with their stacks, and an embedded silo logs its warnings.</summary>
    public static bool IsOn =>
        Environment.GetEnvironmentVariable("POLYAD_DEBUG")?.ToUpperInvariant() is not (null or "" or "0" or "FALSE");
}
