using System.Globalization;
using Polyad.Analyses.Catalog;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

/// <summary>
/// A damaged study file ends in a study or an input error. POLYAD_MUTATIONS sets the number of cases.
/// </summary>
public class StudyMutationTests
{
    private const string Sweep = """

        [sweep]
        seed = { from = 1, to = 9, step = 2 }
        model.band = [[1, 2], [3, 4.5]]
        [[sweep.cases]]
        name = "low"
        "model.starts" = 2
        [[sweep.cases]]
        simulate = { level = 0.5 }
        """;

    private static readonly string[] Pieces =
    [
        "[",
        "]",
        "[[",
        "]]",
        "{",
        "}",
        "\"",
        "'",
        "\"\"\"",
        "'''",
        "\\",
        "=",
        ",",
        ".",
        "#",
        "\n",
        "\r",
        " ",
        "-",
        "+",
        "_",
        "0",
        "9",
        "“",
        "”",
        "\uD800",
        "\uFEFF",
        "\\u",
        "\\UFFFFFFFF",
        "\\uD800",
        "1e308",
        "1e-320",
        "nan",
        "inf",
        "0x",
        "99999999999999999999",
        "2147483648",
        "true",
        "1979-05-27T07:32:00Z",
        "07:32:00",
        "[]",
        "{}",
        "\"\"",
        "\"auto\"",
        "sweep",
        "cases",
        "cell",
        "from",
        "model",
        "input",
        "analysis",
        "seed",
    ];

    [Fact]
    public void EveryMutantIsReadOrRefused()
    {
        var cases = int.Parse(
            Environment.GetEnvironmentVariable("POLYAD_MUTATIONS") ?? "5000",
            CultureInfo.InvariantCulture
        );
        string[] originals =
        [
            ToyAnalysis.Text(StudyFileTests.Everything),
            ToyAnalysis.Text(StudyFileTests.Everything + Sweep),
            ToyAnalysis.Parse(StudyFileTests.Everything + Sweep).ToToml(),
            .. AnalysisCatalog.All.Select(analysis =>
                AnalysisCatalog.Parse(StudyTemplate.For(analysis), "s.toml", []).ToToml()
            ),
        ];
        string[] changes =
        [
            "model.rank=3",
            "input.classes.rest=[a,b]",
            "sweep.model.rank={from=1,to=3}",
            "sweep.cell=1",
            "sweep=",
            "simulate={level=1}",
        ];
        var read = 0;
        for (var index = 0; index < cases; index++)
        {
            var random = new Random(index);
            var original = originals[random.Next(originals.Length)];
            var (text, overrides) =
                index % 5 == 0
                    ? (original, new[] { Mutate(changes[random.Next(changes.Length)], random) })
                    : (Mutate(original, random), []);
            var error = Record.Exception(() => read += ReadsBackAsItself(text, overrides) ? 1 : 0);
            Assert.True(error is null, $"Case {index}, {string.Concat(overrides)}:\n{text}\n{error}");
        }

        Assert.InRange(read, cases / 50, cases * 9 / 10);
    }

    [Theory]
    [InlineData("a = ", "[", "")]
    [InlineData("a = ", "{ b = ", "")]
    [InlineData("a", ".b", " = 1")]
    [InlineData("[a", ".b", "]")]
    [InlineData("a = \"", "\\\"", "")]
    [InlineData("a = ", "“", "")]
    [InlineData("a = ", "1", "")]
    [InlineData("a = 1", " ", "x")]
    [InlineData("", "x", " = 1")]
    [InlineData("sweep.\"", "a.", "\" = 1")]
    public void EndlessNestingOrRepetitionIsRefusedBriefly(string start, string repeated, string end)
    {
        var error = Assert.Throws<InputException>(() =>
            ToyAnalysis.Parse(start + string.Concat(Enumerable.Repeat(repeated, 50_000)) + end)
        );
        Assert.InRange(error.Message.Length, 20, 400);
    }

    private static bool ReadsBackAsItself(string text, string[] overrides)
    {
        string resolved;
        try
        {
            resolved = AnalysisCatalog.Parse(text, "s.toml", overrides).ToToml();
        }
        catch (InputException)
        {
            return false;
        }

        Assert.Equal(resolved, AnalysisCatalog.Parse(resolved, "resolved.toml", []).ToToml());
        return true;
    }

    private static string Mutate(string text, Random random)
    {
        for (var edits = 1 + random.Next(3); edits > 0 && text.Length > 0; edits--)
        {
            var at = random.Next(text.Length);
            var length = Math.Min(random.Next(1, 8), text.Length - at);
            var piece = Pieces[random.Next(Pieces.Length)];
            var sign = text.IndexOf('=', at);
            var lineEnd = (text + "\n").IndexOf('\n', Math.Max(text.IndexOf('=', at), 0));
            text = random.Next(6) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(at, piece),
                2 => text.Remove(at, length).Insert(at, piece),
                3 => text.Insert(
                    random.Next(text.Length),
                    text.Substring(at, Math.Min(random.Next(60), text.Length - at))
                ),
                4 when sign >= 0 => text[..(sign + 1)] + piece + text[lineEnd..],
                _ => text.Remove(at, 1).Insert(at, ((char)random.Next(256)).ToString()),
            };
        }

        return text;
    }
}
