using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Polyad.Formats.Arrays;
using Polyad.Numerics.Statistics;

namespace Polyad.Command.Tests;

/// <summary>
/// A cohort study of random tensors, just large enough for block grains, that runs an exact number of sweeps.
/// </summary>
internal static class TensorStudy
{
    public static string Write(
        ScratchFolder folder,
        int sweeps,
        int subjects = 6,
        int starts = 1,
        int times = 130,
        string name = "study",
        Action<double[]>? spoil = null
    )
    {
        var random = new SeededRandom(subjects);
        double[] values = [.. Enumerable.Range(0, subjects * 24 * 16 * times).Select(_ => random.NextDouble())];
        spoil?.Invoke(values);
        using (var stream = File.Create(folder[$"{name}.npy"]))
        {
            NpyWriter.Write(stream, [subjects, 24, 16, times], values);
        }

        return folder.Write(
            $"{name}.toml",
            FormattableString.Invariant(
                $"""
                analysis = "cohort"
                [input]
                files = "{name}.npy"
                axes = ["subject", "channel", "frequency", "time"]
                [model]
                rank = 6
                shared = [3, 2]
                starts = {starts}
                tolerance = 0
                max_iterations = {sweeps}
                """
            )
        );
    }

    public static JsonNode Summary(string results) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(results, "summary.json")))!;

    /// <summary>Equal for two results folders only if all their factors are the same bits.</summary>
    public static string[] Fingerprint(string results)
    {
        var files = Directory.GetFiles(Path.Combine(results, "factors"), "*.npy", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        return
        [
            .. files
                .Select(file => $"{Path.GetRelativePath(results, file)} {Hash(file)}")
                .Order(StringComparer.Ordinal),
        ];

        static string Hash(string file) => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)));
    }
}
