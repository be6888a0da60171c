using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Tests.Decompose;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>A study's results or the words that refused it, and the measures that cases take of it.</summary>
internal sealed class Outcome(StudyRun? run, string? refusal)
{
    // Tables that hold only what was computed. Others, like the report and the summary, also repeat settings.
    private static readonly string[] ComputedTables = ["predictions", "edges", "correlations", "frames"];

    public string? Refusal => refusal;

    public StudyRun Run => run ?? throw new InvalidOperationException($"The study was refused: {refusal}");

    public double Fit => Number("fit");

    public static async Task<Outcome> OfAsync(Scenario scenario, string folder)
    {
        try
        {
            return new(
                await StudyRun.OfAsync($"analysis = \"{scenario.Analysis}\"", folder, scenario.Settings.Split("; ")),
                null
            );
        }
        catch (InputException error)
        {
            return new(null, error.Message);
        }
    }

    /// <summary>A digest of the computed numbers and their axes, which no echo of the study enters.</summary>
    public string Numbers() =>
        Field("axes")
        + string.Concat(
            Run.Paths.Order(StringComparer.Ordinal)
                .Where(path =>
                    path.EndsWith(".npy", StringComparison.Ordinal)
                    || ComputedTables.Any(table => path == $"tables/{table}.csv")
                )
                .Select(path => Convert.ToHexString(SHA256.HashData(Run.Bytes(path))))
        );

    /// <summary>The report's drawings, without the prose and tables around them.</summary>
    public string Figures() =>
        string.Concat(Run.Text("report.html").Split("<svg").Skip(1).Select(rest => rest.Split("</svg>")[0]));

    /// <param name="path">Into the summary, such as <c>subjects.0.fit</c>.</param>
    public JsonElement Field(string path) =>
        path.Split('.')
            .Aggregate(Run.Summary, (node, step) =>
                char.IsDigit(step[0]) ? node[int.Parse(step, CultureInfo.InvariantCulture)] : node.GetProperty(step)
            );

    public double Number(string path) => Field(path).GetDouble();

    public int Count(string path) => Field(path).GetArrayLength();

    public string List(string path) => string.Join(' ', Field(path).EnumerateArray());

    /// <summary>One field of each entry of a list in the summary.</summary>
    public string Each(string path, string field) =>
        string.Join(' ', Field(path).EnumerateArray().Select(entry => entry.GetProperty(field)));

    public bool Has(string path) => Run.Paths.Contains(path);

    public int Files(string start) => Run.Paths.Count(path => path.StartsWith(start, StringComparison.Ordinal));

    public int Rows(string table) => Has($"tables/{table}.csv") ? Run.Csv($"tables/{table}.csv").Length : 0;

    public double[] Column(string table, string column) =>
        [.. Run.Csv($"tables/{table}.csv").Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];

    /// <param name="name">The first array whose path holds this, such as <c>tensors/</c> or <c>/channel</c>.</param>
    public double[] Values(string name) => Run.Npy(PathOf(name)).Values;

    public int[] Sizes(string name) => Run.Npy(PathOf(name)).Shape;

    public string Shape(string name) => string.Join(' ', Sizes(name));

    public int Zeros(string name) => Values(name).Count(value => value == 0);

    /// <summary>Whether a tensor was written with more digits than single precision holds.</summary>
    public bool IsDouble() => Run.Bytes(PathOf("tensors/")).AsSpan(0, 64).IndexOf("<f8"u8) >= 0;

    /// <summary>A factor's squared steps down its columns, relative to its squares.</summary>
    public double Roughness(string name)
    {
        var values = Values(name);
        var columns = Sizes(name)[1];
        return values.Zip(values.Skip(columns), (a, b) => (a - b) * (a - b)).Sum() / values.Sum(value => value * value);
    }

    /// <summary>The first tensor along its last axis, at these indices of the others.</summary>
    public double[] Course(params int[] index)
    {
        var shape = Sizes("tensors/");
        var row = index.Index().Aggregate(0, (flat, axis) => flat * shape[axis.Index] + axis.Item);
        return Values("tensors/")[(row * shape[^1])..((row + 1) * shape[^1])];
    }

    /// <summary>The mean squared step of the first tensor from one entry to the next.</summary>
    public double Jaggedness() => Outputs.Roughness(Values("tensors/")) / Values("tensors/").Length;

    private string PathOf(string name) =>
        Run
            .Paths.Order(StringComparer.Ordinal)
            .First(path =>
                path.Contains(name, StringComparison.Ordinal) && path.EndsWith(".npy", StringComparison.Ordinal)
            );
}
