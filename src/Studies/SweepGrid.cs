namespace Polyad.Studies;

/// <summary>
/// Every combination of the axes' positions, numbered from 0 with the last axis fastest. No cell is made until asked
/// for.
/// </summary>
internal sealed class SweepGrid
{
    public const int MostCells = 1_000_000;

    private readonly int[] strides;

    public SweepGrid(SweepAxis[] axes)
    {
        Axes = axes;
        strides = new int[axes.Length];
        Count = 1;
        for (var axis = axes.Length - 1; axis >= 0; axis--)
        {
            strides[axis] = Count;
            Count *= axes[axis].Count;
        }
    }

    public IReadOnlyList<SweepAxis> Axes { get; }

    public int Count { get; }

    public int Position(int cell, int axis) => cell / strides[axis] % Axes[axis].Count;

    public Assignment[] Assignments(int cell) => [.. Axes.SelectMany((axis, index) => axis.At(Position(cell, index)))];

    /// <summary>The first cell that has the same settings as this one, but for the seed.</summary>
    public int WithFirstSeed(int cell) =>
        cell
        - Enumerable.Range(0, Axes.Count).Sum(axis => Axes[axis].IsSeed ? Position(cell, axis) * strides[axis] : 0);

    /// <summary>
    /// The cells in which only the chosen axes move, in order; the others stay at their first position.
    /// </summary>
    public int[] Along(Func<SweepAxis, bool> moves)
    {
        int[] cells = [0];
        foreach (var (index, axis) in Axes.Index().Where(axis => moves(axis.Item)))
        {
            cells =
            [
                .. cells.SelectMany(cell =>
                    Enumerable.Range(0, axis.Count).Select(position => cell + position * strides[index])
                ),
            ];
        }

        return cells;
    }

    public int[] OneCellOfEachCase() => Along(axis => axis is CaseAxis);

    public HashSet<string> KeysOfEveryCell() =>
        [
            .. OneCellOfEachCase()
                .Select(cell => Assignments(cell).Select(setting => setting.Path.Key))
                .Aggregate((common, keys) => [.. common.Intersect(keys)]),
        ];

    public string ToToml(Func<string, string>? mapPath) =>
        $"\n[{StudyDocument.SweepKey}]\n{string.Concat(Axes.Select(axis => axis.ToToml(mapPath)))}";
}
