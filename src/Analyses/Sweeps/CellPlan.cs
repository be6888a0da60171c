using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Sweeps;

/// <summary>The plan of one cell, or why it cannot run.</summary>
/// <param name="Paths">The files that it reads.</param>
/// <param name="IsSmall">
/// Whether making its tensors again costs less than storing them, so that it runs whole in a worker.
/// </param>
internal sealed record CellPlan(StudyPlan? Plan, string[] Paths, bool IsSmall, InputException? Error)
{
    private const long SmallMemory = 512 << 20;
    private const long SmallFiles = 4 << 20;
    private const long SmallEntries = 100_000;

    public static CellPlan Of(StudyDocument cell, IFileSource files)
    {
        using var opened = new FileSet(files);
        try
        {
            var plan = cell.Analysis.Plan(cell.Study, opened);
            string[] paths = [.. opened.Paths.Order(StringComparer.Ordinal)];
            var entries = plan.Tensors.Sum(tensor => tensor.Shape.Aggregate(1.0, (product, size) => product * size));
            var cheap = paths.Length == 0 || (entries <= SmallEntries && paths.Sum(LengthOf) <= SmallFiles);
            return new CellPlan(plan, paths, cheap && plan.MemoryBytes <= SmallMemory, null);
        }
        catch (InputException error)
        {
            return new CellPlan(null, [], false, error);
        }

        long LengthOf(string path)
        {
            using var stream = files.Open(path);
            return stream.Length;
        }
    }
}
