namespace Polyad.Analyses.Sweeps;

/// <summary>Tells which cells of a sweep work on the same tensors.</summary>
internal static class SweepData
{
    /// <summary>Equal for cells that differ only in their model, or in a seed that does not make their data.</summary>
    public static string KeyOf(SweepGrid grid, int cell, bool simulated) => string.Join('\n', grid.Assignments(cell)
        .Where(setting => !setting.Path.IsWithin("model") && (simulated || setting.Path.Key != "seed"))
        .Select(setting => $"{setting.Path.Key}={setting.Written()}"));
}
