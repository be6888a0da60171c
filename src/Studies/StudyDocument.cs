using System.IO.Hashing;
using System.Text;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>A study file, read and checked key by key.</summary>
internal sealed class StudyDocument
{
    public const string AnalysisKey = "analysis";
    public const string SweepKey = "sweep";

    private readonly IReadOnlyList<SettingEntry> entries;

    private StudyDocument(IStudyKind kind, Study study, SweepGrid? sweep, IReadOnlyList<SettingEntry> entries)
    {
        Kind = kind;
        Study = study;
        Sweep = sweep;
        this.entries = entries;
    }

    public IStudyKind Kind { get; }

    /// <summary>In a sweep, what its cells have in common.</summary>
    public Study Study { get; }

    public SweepGrid? Sweep { get; }

    /// <param name="fileName">For messages.</param>
    /// <param name="overrides">Each KEY=VALUE. One that sets a swept key takes that key out of the sweep.</param>
    public static StudyDocument Parse(string text, string fileName, IReadOnlyList<string> overrides, StudyKinds kinds)
    {
        try
        {
            return Bind(text, fileName, overrides, kinds);
        }
        catch (UnknownKeyException unknown)
        {
            throw unknown.Explain(kinds.Listed);
        }
    }

    private static StudyDocument Bind(string text, string fileName, IReadOnlyList<string> overrides, StudyKinds kinds)
    {
        var root = TomlReader.ReadFile(text, fileName);
        StudyOverride[] changes = [.. overrides.Select(StudyOverride.Parse)];
        var named = Take(root, AnalysisKey);
        var kind = FindKind(
            kinds,
            changes.LastOrDefault(change => change.KeyWithin(AnalysisKey) == "")?.Value ?? named,
            fileName
        );
        var sweep = new SweepTable(kind.StudyType, Take(root, SweepKey));
        var entries = SettingBinder.Entries(kind.StudyType, root);
        foreach (var change in changes.Where(change => change.KeyWithin(AnalysisKey) != ""))
        {
            if (change.KeyWithin(SweepKey) is { } key)
            {
                sweep.Set(key, change.Value);
            }
            else
            {
                sweep.Release(change.ApplyTo(entries, kind.StudyType));
            }
        }

        Assignment[] given = [.. entries.Select(entry => entry.Bind())];
        var study = SettingBinder.Apply((Study)Setting.Defaults(kind.StudyType), given);
        var grid = sweep.ToGrid();
        var cases = grid?.OneCellOfEachCase().Select(grid.Assignments) ?? [Array.Empty<Assignment>()];
        foreach (var cell in cases)
        {
            SettingBinder.CheckRequired(SettingBinder.Apply(study, cell), [.. given, .. cell], fileName);
        }

        string[] swept = [.. grid?.Axes.SelectMany(axis => axis.Paths).Select(path => path.Key) ?? []];
        var document = new StudyDocument(kind, study.Settled(swept), grid, entries);
        return sweep.ChosenCell(grid) is { } chosen ? document.Cell(chosen) : document;
    }

    /// <summary>One cell of the sweep, as a study of its own.</summary>
    public StudyDocument Cell(int cell)
    {
        var assignments = Sweep!.Assignments(cell);
        string[] swept = [.. assignments.Select(assignment => assignment.Path.Key)];
        return new(
            Kind,
            SettingBinder.Apply(Study, assignments).AsCell(swept).Settled([]),
            null,
            [.. entries.Where(entry => !swept.Contains(entry.Path.Key))]
        );
    }

    /// <summary>Runs a check, and starts any error about a setting with the place where that was written.</summary>
    public T Locating<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException error) when (EntryNamedBy(error.Message) is { } entry)
        {
            throw new InputException($"{entry.Value.Origin}: {error.Message}", error);
        }
    }

    /// <summary>
    /// With the defaults that depend on the files. A sweep stays as it is, since its cells may differ in them.
    /// </summary>
    public StudyDocument Resolved(IFileSource files) =>
        Sweep is null ? new(Kind, Study.Resolved(files), null, entries) : this;

    /// <summary>Every setting as resolved. Equal studies give equal text.</summary>
    /// <param name="mapPath">Rewrites each path, for a file that will lie in another folder.</param>
    public string ToToml(Func<string, string>? mapPath = null) => ToToml(mapPath, []);

    /// <summary>
    /// The same study in the text that names its job, which a later release with more settings writes alike.
    /// </summary>
    public string Identity() => ToToml(null, LaterKeys.AtDefault(Kind, Study));

    /// <summary>
    /// Whether both are sweeps, and every cell of the earlier is a cell of this one. Their paths must start from one
    /// folder.
    /// </summary>
    public bool Widens(StudyDocument earlier)
    {
        static IEnumerable<UInt128> CellsOf(StudyDocument sweep) =>
            Enumerable
                .Range(0, sweep.Sweep!.Count)
                .Select(cell => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(sweep.Cell(cell).ToToml())));
        return Sweep is not null
            && earlier.Sweep is not null
            && (ToToml() == earlier.ToToml() || CellsOf(this).ToHashSet().IsSupersetOf(CellsOf(earlier)));
    }

    private string ToToml(Func<string, string>? mapPath, IEnumerable<string> omitted)
    {
        var text = new StringBuilder($"{AnalysisKey} = {StudyValue.Quote(Kind.Name)}\n");
        SettingWriter.Append(text, Study, mapPath, omitted.Concat(Sweep?.KeysOfEveryCell() ?? []).ToHashSet());
        return text.Append(Sweep?.ToToml(mapPath)).ToString();
    }

    private SettingEntry? EntryNamedBy(string message)
    {
        var key = string.Concat(message.TakeWhile(letter => letter is not (' ' or ':' or ',')));
        return entries.FirstOrDefault(entry => entry.Path.IsWithin(key));
    }

    private static StudyValue? Take(StudyValue root, string key) =>
        root.Table!.Keys.Where(written => Spelling.Same(written, key)).ToArray() switch
        {
            [] => null,
            [var only] => root.Table.Remove(only, out var value) ? value : null,
            [.., var last] => throw new InputException(
                $"{root.Table[last].Origin}: {key} is given twice. Remove one of them."
            ),
        };

    private static IStudyKind FindKind(StudyKinds kinds, StudyValue? name, string fileName)
    {
        if (name is null)
        {
            var names = string.Join(", ", kinds.Listed.Select(kind => kind.Name));
            throw new InputException(
                $"{fileName}: analysis is missing. Start the file, above any [table], "
                    + $"with analysis = \"NAME\", one of: {names}."
            );
        }

        try
        {
            return kinds.Find(StudyValue.Excerpt(name.Content as string ?? name.ToString()));
        }
        catch (InputException error)
        {
            throw new InputException($"{name.Origin}: {error.Message}", error);
        }
    }
}
