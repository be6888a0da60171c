using System.Text.Json;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests.Decompose;

/// <summary>Reads a run's arrays as a user would, and multiplies its factors out.</summary>
internal static class Outputs
{
    public static (int[] Shape, double[] Values) Npy(string path)
    {
        using var array = ArrayFile.Open(new DiskFiles(Path.GetDirectoryName(path)!), Path.GetFileName(path));
        return ([.. array.Shape], array.ReadAll());
    }

    public static (int[] Shape, double[] Values) Npy(this StudyRun run, string path)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["array.npy"], run.Bytes(path));
        return Npy(folder["array.npy"]);
    }

    public static Matrix[] Factors(this StudyRun run, string name, params string[] axes) =>
        [
            .. axes.Select(axis => run.Npy($"factors/{name}/{axis}.npy"))
                .Select(array => new Matrix(array.Shape[0], array.Shape[1], array.Values)),
        ];

    public static double Number(this StudyRun run, string field) => run.Summary.GetProperty(field).GetDouble();

    /// <summary>The verdict of each finding of a kind.</summary>
    public static bool?[] Verdicts(this StudyRun run, string kind) =>
        [
            .. run
                .Summary.GetProperty("findings")
                .EnumerateArray()
                .Where(finding => finding.GetProperty("kind").GetString() == kind)
                .Select(finding => finding.GetProperty("supported").Deserialize<bool?>()),
        ];

    public static void Save(string path, int[] shape, double[] values)
    {
        using var stream = File.Create(path);
        NpyWriter.Write(stream, shape, values);
    }

    /// <summary>The sum of the columns' outer products.</summary>
    public static double[] Expand(Matrix[] factors) =>
        Enumerable
            .Range(0, factors[0].Columns)
            .Select(component =>
                factors
                    .Select(factor => factor.Column(component))
                    .Aggregate((outer, column) => [.. outer.SelectMany(a => column.Select(b => a * b))])
            )
            .Aggregate((sum, term) => [.. sum.Zip(term, (a, b) => a + b)]);

    public static double Fit(double[] values, double[] model) =>
        1 - Math.Sqrt(values.Zip(model, (x, y) => (x - y) * (x - y)).Sum() / values.Sum(x => x * x));

    public static double Roughness(double[] column) => column.Zip(column.Skip(1), (a, b) => (a - b) * (a - b)).Sum();

    /// <summary>Runs an analysis's demo in the folder.</summary>
    public static Task<StudyRun> DemoAsync(string analysis, ScratchFolder folder) =>
        StudyRun.OfAsync(
            AnalysisCatalog
                .Find(analysis)
                .WriteDemo(
                    (path, write) =>
                    {
                        using var stream = File.Create(folder.Write(path, ""));
                        write(stream);
                    }
                ),
            folder.Root
        );
}
