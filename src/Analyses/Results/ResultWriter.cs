using Polyad.Formats.Arrays;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Reports.Pages;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Results;

/// <summary>
/// Collects the files of a results folder. An analysis gives it numbers and words; it names the files, and adds what
/// every analysis has. Names that come from users may be anything.
/// </summary>
internal sealed class ResultWriter(IStore store, StudyDocument document)
{
    private readonly List<ResultFile> files = [];
    private readonly List<Finding> findings = [];
    private readonly HashSet<string> tables = [];
    private readonly Dictionary<(string? Owner, string Axis), int[]> withheld = [];
    private readonly Summary summary = new();
    private readonly MatlabResults matlab = new();
    private readonly SafeNames owners = new();
    private readonly SafeNames axes = new();

    public Report Report { get; } =
        new(Words.Capitalized(document.Kind.Name) + (document.Sweep is null ? " study" : " sweep"))
        {
            Subtitle = document.Kind.Purpose,
            Settings = document.ToToml(),
            Footer = $"Made by Polyad {Summary.Version}.",
        };

    /// <summary>Null unless the study is cleaned.</summary>
    public QualitySummary[]? Quality { get; set; }

    /// <summary>A table's cell that is empty where there is no number.</summary>
    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>Adds findings to summary.json, the report and the terminal.</summary>
    public void Conclude(IEnumerable<Finding> found)
    {
        foreach (var finding in found)
        {
            findings.Add(finding);
            Report.Findings.Add(finding.Text);
        }
    }

    public void Warn(string warning) => Report.Warnings.Add(warning);

    /// <summary>
    /// Adds an object's properties to summary.json, in snake case. A number that is not finite becomes null.
    /// </summary>
    public void Summarize(object fields) => summary.Add(fields);

    /// <summary>The labels or coordinates of an axis, for summary.json and results.mat.</summary>
    public void Axis(string name, string[] labels) => AddAxis(name, labels);

    public void Axis(string name, double[] coordinates) => AddAxis(name, coordinates);

    /// <summary>factors/owner/axis.npy, and the same in results.mat.</summary>
    /// <param name="owner">The subject or session; null for a factor of the whole study.</param>
    public void Factor(string? owner, string axis, int[] shape, double[] values)
    {
        File($"factors/{(owner is null ? "" : owners.Of(owner) + "/")}{axes.Of(axis)}.npy", stream =>
            NpyWriter.Write(stream, shape, values)
        );
        matlab.AddFactor(owner, axis, shape, values);
    }

    public void Factor(string? owner, string axis, Matrix factor)
    {
        if (withheld.TryGetValue((owner, axis), out var rows) && rows.Length > 0)
        {
            var whole = factor;
            factor = Matrix.Create(whole.Rows, whole.Columns, (row, column) =>
                rows.Contains(row) ? double.NaN : whole[row, column]
            );
        }

        Factor(owner, axis, [factor.Rows, factor.Columns], factor.Values);
    }

    /// <summary>Rows of a factor yet to be written that no data stand behind. They are written as NaN.</summary>
    public void Withhold(string owner, string axis, int[] rows) => withheld.TryAdd((owner, axis), rows);

    /// <summary>arrays/name.npy, and the same in results.mat.</summary>
    public void Array(string name, int[] shape, double[] values)
    {
        File($"arrays/{name}.npy", stream => NpyWriter.Write(stream, shape, values));
        matlab.AddArray(name, shape, values);
    }

    public void Array(string name, Matrix matrix) => Array(name, [matrix.Rows, matrix.Columns], matrix.Values);

    /// <summary>tensors/owner.npy, if the study asks for tensors.</summary>
    public void Tensor(string owner, Action<Stream> write)
    {
        if (document.Study.Output.Tensors)
        {
            File($"tensors/{owners.Of(owner)}.npy", write);
        }
    }

    /// <summary>tables/name.csv. The numbers behind each figure are written without asking.</summary>
    public void Table(Table table) => Table(table.Name!, table.Columns, table.Rows);

    public void Table(string name, string[] columns, IEnumerable<object?[]> rows)
    {
        tables.Add(name);
        File($"tables/{name}.csv", stream =>
        {
            using var csv = new CsvWriter(stream, columns);
            foreach (var row in rows)
            {
                csv.WriteRow(row);
            }
        });
    }

    /// <param name="path">
    /// Inside the results folder. A part that comes from a user must have passed through <see cref="SafeName"/>.
    /// </param>
    public void File(string path, Action<Stream> write) => files.Add(new ResultFile(path, store.PutFile(write)));

    /// <summary>What files and folders call a subject or session.</summary>
    public string SafeName(string owner) => owners.Of(owner);

    /// <summary>Writes what every analysis has, and returns the whole folder.</summary>
    public JobResult Finish(InputFile[] inputs, double totalSeconds, double fitSeconds)
    {
        string[] warnings = [.. Report.Warnings.Distinct()];
        Report.Warnings.Clear();
        Report.Warnings.AddRange(warnings);
        // A table that the page shows may have been written already.
        foreach (var table in Report.DataTables().Where(table => !tables.Contains(table.Name!)))
        {
            Table(table);
        }

        if (!matlab.IsEmpty)
        {
            File("results.mat", matlab.Write);
        }

        File("report.html", Report.WriteHtml);
        var common = new CommonSummary
        {
            Analysis = document.Kind.Name,
            Format = Summary.Format,
            Version = Summary.Version,
            Seed = document.Study.Seed,
            Inputs = inputs,
            Warnings = warnings,
            Findings = [.. findings],
            Quality = Quality,
            Seconds = new(totalSeconds, fitSeconds),
            Folders = owners.Given,
            Axes = summary.Axes,
        };
        File("summary.json", stream => summary.Write(stream, common));
        return
            files
                .CountBy(file => file.Path, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(path => path.Value > 1)
                .Key
                is { } twice
            ? throw new InvalidOperationException($"{twice} was written twice.")
            : new JobResult([.. files], [.. Report.Findings], warnings);
    }

    private void AddAxis(string name, object values)
    {
        summary.Axes[name] = values;
        matlab.AddAxis(name, values);
    }
}
