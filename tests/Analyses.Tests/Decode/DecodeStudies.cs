using System.Globalization;
using System.Text.Json;
using Polyad.Analyses.Decode;
using Polyad.Formats.Arrays;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Decode;

/// <summary>Small decoding studies.</summary>
internal static class DecodeStudies
{
    public const string Simulated = """
        analysis = "decode"
        [simulate]
        trials = 60
        electrodes = 9
        frequencies = 9
        times = 16
        components = 2
        """;

    public const string Arrays = """
        analysis = "decode"
        [input]
        files = "trials.npy"
        labels = "trials.csv"
        axes = ["trial", "channel", "frequency", "time"]
        """;

    public static string[] Methods { get; } =
    [.. Enum.GetValues<DecodeMethod>().Select(method => SettingType.Word(method))];

    /// <summary>Writes name.npy, with a response in the even trials, and name.csv.</summary>
    public static void WriteArrays(
        ScratchFolder folder,
        string name,
        IEnumerable<string> labels,
        int trials = 40,
        int seed = 1,
        double unit = 1
    )
    {
        var values = new SimulateTrials(new(seed, trials, 6, 7, 12, 2, 1, 5, 0.1), 0, 6, Precision.Double)
            .Block()
            .Permute(1, 0, 2, 3)
            .ToArray();
        folder.Write(name + ".csv", "label\n" + string.Join('\n', labels));
        using var stream = File.Create(folder[name + ".npy"]);
        NpyWriter.Write(stream, [trials, 6, 7, 12], [.. values.Select(value => value * unit)]);
    }

    public static string[] Alternating(int trials = 40) =>
        [.. Enumerable.Range(0, trials).Select(trial => trial % 2 == 0 ? "a" : "b")];

    public static JsonElement First(this StudyRun run) => run.Summary.GetProperty("subjects")[0];

    public static double Number(this JsonElement element, string key) => element.GetProperty(key).GetDouble();

    public static double Number(this IReadOnlyDictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    /// <summary>Whether each decoding finding is supported.</summary>
    public static bool?[] Verdicts(this StudyRun run) =>
        [
            .. run
                .Summary.GetProperty("findings")
                .EnumerateArray()
                .Where(finding => finding.GetProperty("kind").GetString() == "decoding")
                .Select(finding => finding.GetProperty("supported").Deserialize<bool?>()),
        ];
}
