using Polyad.Studies;

namespace Polyad.Analyses.Sweeps;

/// <summary>
/// Tells which cells of a sweep work on the same tensors. It only arranges work: cells share by their tasks' names.
/// </summary>
internal static class SweepData
{
    /// <param name="simulated">Whether the seed makes the data.</param>
    public static bool DependsOn(SettingPath path, bool simulated) =>
        path.Steps[0].Key is "input" or "clean" or "preprocess" or "epochs" or "transform" or "simulate"
        || (simulated && path.Key == "seed");

    public static string KeyOf(SweepGrid grid, int cell, bool simulated) =>
        string.Join(
            '\n',
            grid.Assignments(cell)
                .Where(setting => DependsOn(setting.Path, simulated))
                .Select(setting => $"{setting.Path.Key}={setting.Written()}")
        );
}
