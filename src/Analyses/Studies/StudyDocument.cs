using System.IO.Hashing;
using System.Text;
using Polyad.Analyses.Sweeps;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Analyses.Studies;

/// <summary>A study file, read and checked key by key.</summary>
internal sealed class StudyDocument
{
    public const string AnalysisKey = "analysis";
    public const string SweepKey = "sweep";

    private readonly IReadOnlyList<SettingEntry> entries;

    private StudyDocument(IAnalysis analysis, Study study, SweepGrid? sweep, IReadOnlyList<SettingEntry> entries)
    {
        Analysis = analysis;
        Study = study;
        Sweep = sweep;
        this.entries = entries;
    }

    public IAnalysis Analysis { get; }

    /// <summary>In a sweep, what its cells have in common.</summary>
    public Study Study { get; }

    public SweepGrid? Sweep { get; }

    /// <param name="fileName">For messages.</param>
    /// <param name="overrides">Each KEY=VALUE. One that sets a swept key takes that key out of the sweep.</param>
    public static StudyDocument Parse(string text, string fileName, IReadOnlyList<string> overrides)
    {
        var root = TomlReader.ReadFile(text, fileName);
        StudyOverride[] changes = [.. overrides.Select(StudyOverride.Parse)];
        var named = Take(root, AnalysisKey);
        var analysis = FindAnalysis(
            changes.LastOrDefault(change => change.KeyWithin(AnalysisKey) == "")?.Value ?? named,
            fileName
        );
        var sweep = new SweepTable(analysis.StudyType, Take(root, SweepKey));
        var entries = SettingBinder.Entries(analysis.StudyType, root);
        foreach (var change in changes.Where(change => change.KeyWithin(AnalysisKey) != ""))
        {
            if (change.KeyWithin(SweepKey) is { } key)
            {
                sweep.Set(key, change.Value);
            }
            else
            {
                sweep.Release(change.ApplyTo(entries, analysis.StudyType));
            }
        }

        Assignment[] given = [.. entries.Select(entry => entry.Bind())];
        var study = SettingBinder.Apply((Study)Setting.Defaults(analysis.StudyType), given);
        var grid = sweep.ToGrid();
        foreach (
            var cell in grid?.OneCellOfEachCase().Select(grid.Assignments)
                ??
                [
                    [],
                ]
        )
        {
            SettingBinder.CheckRequired(SettingBinder.Apply(study, cell), [.. given, .. cell], fileName);
        }

        var document = new StudyDocument(analysis, study, grid, entries);
        return sweep.ChosenCell(grid) is { } chosen ? document.Cell(chosen) : document;
    }

    /// <summary>One cell of the sweep, as a study of its own.</summary>
    public StudyDocument Cell(int cell)
    {
        var assignments = Sweep!.Assignments(cell);
        string[] swept = [.. assignments.Select(assignment => assignment.Path.Key)];
        return new(
            Analysis,
            SettingBinder.Apply(Study, assignments).AsCell(swept),
            null,
            [.. entries.Where(entry => !swept.Contains(entry.Path.Key))]
        );
    }

    /// <summary>
    /// Checks the settings against each other and the files' headers, and opens every file that a run will read.
    /// </summary>
    public StudyPlan Plan(IFileSource files)
    {
        try
        {
            return Sweep is null ? Analysis.Plan(Study, files) : SweepPlanner.Plan(this, files);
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
        Sweep is null ? new(Analysis, Study.Resolved(files), null, entries) : this;

    /// <summary>Every setting as resolved. Equal studies give equal text.</summary>
    /// <param name="mapPath">Rewrites each path, for a file that will lie in another folder.</param>
    public string ToToml(Func<string, string>? mapPath = null)
    {
        var text = new StringBuilder($"{AnalysisKey} = {StudyValue.Quote(Analysis.Name)}\n");
        SettingWriter.Append(text, Study, mapPath, Sweep?.KeysOfEveryCell());
        return text.Append(Sweep?.ToToml(mapPath)).ToString();
    }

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

    private static IAnalysis FindAnalysis(StudyValue? name, string fileName)
    {
        if (name is null)
        {
            var names = string.Join(", ", AnalysisCatalog.All.Select(analysis => analysis.Name));
            throw new InputException(
                $"{fileName}: analysis is missing. Start the file, above any [table], with analysis = \"NAME\", one of: {names}."
            );
        }

        try
        {
            return AnalysisCatalog.Find(StudyValue.Excerpt(name.Content as string ?? name.ToString()));
        }
        catch (InputException error)
        {
            throw new InputException($"{name.Origin}: {error.Message}", error);
        }
    }
}
