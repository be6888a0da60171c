using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>The <c>[sweep]</c> table as written, to be changed by <c>--set</c> and then checked into a grid.</summary>
internal sealed class SweepTable
{
    public const string CellKey = "cell";

    private const string Prefix = StudyDocument.SweepKey + ".";

    private readonly Type studyType;

    // The cases have no path.
    private readonly OrderedDictionary<string, (SettingPath? Path, StudyValue Values)> axes = [];
    private readonly List<string> released = [];
    private StudyValue? cell;

    public SweepTable(Type studyType, StudyValue? table)
    {
        this.studyType = studyType;
        Add("", table, replace: false);
    }

    /// <summary>Replaces an axis, or with an empty key the whole table. Null removes it.</summary>
    public void Set(string key, StudyValue? value)
    {
        if (key.Length == 0)
        {
            axes.Clear();
            cell = null;
        }

        Add(key, value, replace: true);
    }

    /// <summary>Takes keys, or whole tables, out of the sweep.</summary>
    public void Release(string[] keys)
    {
        released.AddRange(keys);
        foreach (var key in axes.Keys.Where(key => axes[key].Path is { } path && keys.Any(path.IsWithin)).ToArray())
        {
            axes.Remove(key);
        }
    }

    /// <summary>Null when nothing is swept.</summary>
    public SweepGrid? ToGrid()
    {
        SweepAxis[] read =
        [
            .. axes
                .Values.Select(axis => axis.Path is null ? ReadCases(axis.Values) : ReadAxis(axis.Path, axis.Values))
                .OfType<SweepAxis>(),
        ];
        if (FirstRepeated(read.SelectMany(axis => axis.Paths).Select(path => path.Key)) is { } twice)
        {
            throw new InputException(
                $"{axes[twice].Values.Origin}: {twice} is swept both by itself and in the cases. Remove one of them."
            );
        }

        var count = read.Aggregate(1.0, (product, axis) => product * axis.Count);
        if (count > SweepGrid.MostCells)
        {
            throw TooLarge(axes.GetAt(0).Value.Values, count);
        }

        return read.Length == 0 ? null : new SweepGrid(read);
    }

    /// <summary>The one cell to run in full, if the table names one.</summary>
    public int? ChosenCell(SweepGrid? grid)
    {
        if (cell is null)
        {
            return null;
        }

        var input = new SettingInput(
            Prefix + CellKey,
            cell,
            new SettingAttribute("") { Min = 0, Max = grid?.Count - 1 ?? 0 }
        );
        return grid is null
            ? throw input.Error("applies only to a study that sweeps a setting. Remove it")
            : input.As<int>();
    }

    private void Add(string key, StudyValue? value, bool replace)
    {
        if (Spelling.Same(key, CellKey))
        {
            cell = value;
            return;
        }

        var isCases = Spelling.Same(key, CaseAxis.Key);
        var entry = isCases || key.Length == 0 ? null : Find(key, value ?? new StudyValue("", "--set"));
        var name = entry?.Path.Key ?? CaseAxis.Key;
        if (key.Length == 0 || entry is { Path.Last.IsTable: true })
        {
            var table = value is null ? [] : value.Table ?? throw NotASetting(key, value);
            foreach (var (inner, values) in table)
            {
                Add(key.Length == 0 && inner.Length > 0 ? inner : $"{key}.{inner}", values, replace);
            }
        }
        else if (value is null)
        {
            axes.Remove(name);
        }
        else
        {
            axes[name] =
                replace || !axes.ContainsKey(name)
                    ? (entry?.Path, entry?.Value ?? value)
                    : throw new InputException($"{value.Origin}: {name} is swept twice. Remove one of them.");
        }
    }

    private SettingEntry Find(string key, StudyValue value)
    {
        if (Spelling.Same(key, StudyDocument.AnalysisKey))
        {
            throw new InputException($"{value.Origin}: analysis cannot be swept. Write a study for each analysis.");
        }

        if (Spelling.Same(key, "case"))
        {
            throw new InputException(
                $"{value.Origin}: {Prefix}{key} is not a setting. Did you mean {Prefix}{CaseAxis.Key}?"
            );
        }

        return SettingBinder.Find(studyType, [], key, value);
    }

    private static string? FirstRepeated(IEnumerable<string> texts) =>
        texts.CountBy(text => text).FirstOrDefault(text => text.Value > 1).Key;

    private static SweepAxis ReadAxis(SettingPath path, StudyValue values)
    {
        if (values.Table is { } table && table.Keys.Any(key => Spelling.Same(key, "from") || Spelling.Same(key, "to")))
        {
            return ReadRange(path, values);
        }

        var items = values.Items ?? [values];
        if (path.Last.Type == typeof(Interval) && items is [{ Items: null }, ..])
        {
            throw new InputException(
                $"{values.Origin}: {path.Key} is swept over a list of intervals. Write it as [[4, 8], [8, 13]]."
            );
        }

        Assignment[] bound = [.. items.Select(item => new SettingEntry(path, item).Bind())];
        if (FirstRepeated(bound.Select(value => value.Written().ToString())) is { } twice)
        {
            throw new InputException(
                $"{values.Origin}: {path.Key} is swept over {StudyValue.Excerpt(twice)} twice. "
                    + "List each value once, and write decimals with a point."
            );
        }

        return bound.Length > 0 ? new ListAxis(bound) : throw Empty(path.Key, values);
    }

    private static RangeAxis ReadRange(SettingPath path, StudyValue table)
    {
        var key = Prefix + StudyValue.KeyText(path.Key);
        var range = (SweepRange)SettingBinder.BindTable(typeof(SweepRange), table, key + ".");
        var from = (decimal)range.From;
        var to = (decimal)range.To;
        var step = (decimal)range.Step;
        if (to < from)
        {
            throw new InputException($"{table.Origin}: {key} = {table} ends below its start. Swap from and to.");
        }

        var count = Math.Floor((to - from) / step) + 1;
        if (count > SweepGrid.MostCells)
        {
            throw TooLarge(table, (double)count);
        }

        // If these keep the setting's rules, so does every value between them.
        var axis = new RangeAxis(path, from, step, (int)count, table.Origin);
        _ = (axis.At(0), axis.At(Math.Min(1, axis.Count - 1)), axis.At(axis.Count - 1));
        return axis;
    }

    private CaseAxis? ReadCases(StudyValue cases)
    {
        SweepCase[] read = [.. (cases.Items ?? [cases]).Select(ReadCase)];
        if (read.Length == 0)
        {
            throw Empty(CaseAxis.Key, cases);
        }

        // Once --set has fixed all that the cases vary, they are no longer an axis.
        return released.Count > 0 && read.All(one => one.Settings.Length == 0) ? null : new CaseAxis(read);
    }

    private SweepCase ReadCase(StudyValue table)
    {
        var keys = table.Table
            ?? throw new InputException(
                $"{table.Origin}: {Prefix}{CaseAxis.Key} must be a list of tables, such as [{{ \"model.rank\" = 4 }}]."
            );
        var name = keys.FirstOrDefault(pair => Spelling.Same(pair.Key, CaseAxis.NameKey));
        var entries = SettingBinder.Entries(
            studyType,
            StudyValue.TableOf(keys.Where(pair => pair.Key != name.Key).Select(pair => (pair.Key, pair.Value)))
        );
        return new SweepCase(
            name.Value is null
                ? null
                : new SettingInput(CaseAxis.NameKey, name.Value, new SettingAttribute("")).As<string>(),
            [.. entries.Where(entry => !released.Any(entry.Path.IsWithin)).Select(entry => entry.Bind())]
        );
    }

    private static InputException NotASetting(string key, StudyValue value) =>
        new(
            key.Length == 0
                ? $"{value.Origin}: sweep is a table, not a value. Write its keys under [sweep], "
                    + "such as \"model.rank\" = [4, 6, 8]."
                : $"{value.Origin}: {key} is a table, and cannot be swept whole. "
                    + $"Sweep its keys, or vary them together in {Prefix}{CaseAxis.Key}."
        );

    private static InputException Empty(string key, StudyValue values) =>
        new($"{values.Origin}: {key} is swept over no values. List at least one.");

    private static InputException TooLarge(StudyValue where, double count) =>
        new(
            FormattableString.Invariant(
                $"{where.Origin}: the sweep has {count:N0} cells, and the limit is {SweepGrid.MostCells:N0}. "
            ) + "Use fewer values, or list the combinations that matter as cases."
        );

    // The bounds keep every value exact in decimal arithmetic.
    private sealed record SweepRange
    {
        [Setting("The first value.", Required = true, Min = -1e14, Max = 1e14)]
        public double From { get; init; }

        [Setting("The last value.", Required = true, Min = -1e14, Max = 1e14)]
        public double To { get; init; }

        [Setting("The distance between values.", Min = 1e-12, Max = 1e14)]
        public double Step { get; init; } = 1;
    }
}
