using System.Globalization;
using System.Text.Json;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests.Cohort;

/// <summary>Small cohort studies, and ways to read their results.</summary>
internal static class CohortRuns
{
    public const string Simulated = """
        analysis = "cohort"
        [simulate]
        model = "cohort"
        subjects = 4
        channels = 16
        frequencies = 12
        frames = 80
        rank = 4
        shared = 3
        [model]
        rank = 4
        shared = 3
        """;

    /// <summary>For the arrays that <see cref="WriteArray"/> makes.</summary>
    public const string Arrays = """
        analysis = "cohort"
        [input]
        files = "{subject}.npy"
        axes = ["channel", "frequency", "time"]
        [model]
        rank = 2
        shared = 1
        """;

    public static Task<StudyRun> SimulateAsync(params string[] settings) => StudyRun.OfAsync(Simulated, null, settings);

    public static Task<StudyRun> ExampleAsync(string name, params string[] settings)
    {
        var folder = Path.Combine(Prerequisite.Repository, "examples");
        return StudyRun.OfAsync(File.ReadAllText(Path.Combine(folder, name)), folder, settings);
    }

    public static void WriteArray(ScratchFolder folder, string name, int[] shape, Func<int, int, int, double> entry)
    {
        using var stream = File.Create(folder[name + ".npy"]);
        double[] values =
        [
            .. from i in Enumerable.Range(0, shape[0])
            from j in Enumerable.Range(0, shape[1])
            from k in Enumerable.Range(0, shape[2])
            select entry(i, j, k),
        ];
        NpyWriter.Write(stream, shape, values);
    }

    /// <summary>An array with its last axis as columns.</summary>
    public static Matrix Npy(this StudyRun run, string path)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["array.npy"], run.Bytes(path));
        using var array = ArrayFile.Open(new DiskFiles(folder.Root), "array.npy");
        var values = array.ReadAll();
        var columns = (int)array.Shape[^1];
        return new Matrix(values.Length / columns, columns, values);
    }

    /// <summary>A field of the summary, by a dotted path.</summary>
    public static JsonElement At(this StudyRun run, string path) =>
        path.Split('.')
            .Aggregate(run.Summary, (node, step) =>
                char.IsAsciiDigit(step[0])
                    ? node[int.Parse(step, CultureInfo.InvariantCulture)]
                    : node.GetProperty(step)
            );

    public static double Number(this StudyRun run, string path) => run.At(path).GetDouble();

    public static double[] Numbers(this StudyRun run, string path, string? field = null) =>
        [.. run.At(path).EnumerateArray().Select(item => (field is null ? item : item.GetProperty(field)).GetDouble())];

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static bool Is(this Dictionary<string, string> row, string column) => bool.Parse(row[column]);

    public static string Findings(this StudyRun run) => string.Join('\n', run.Result.Findings);

    public static string Warnings(this StudyRun run) => string.Join('\n', run.Result.Warnings);
}
