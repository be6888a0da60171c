using System.Globalization;
using System.Text;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

/// <summary>Study files as Windows, word processors and spreadsheets make them.</summary>
public class TypedStudyTests
{
    [Theory]
    [InlineData(@"""data\new\table.edf""", "data/new/table.edf")]
    [InlineData(@"""C:\Users\rita\*.edf""", "C:/Users/rita/*.edf")]
    [InlineData(@"""C:\\data\\s1.edf""", "C:/data/s1.edf")]
    [InlineData(@"'C:\data\s1.edf'", "C:/data/s1.edf")]
    [InlineData(@"""\\server\share\{subject}.edf""", "//server/share/{subject}.edf")]
    [InlineData(@"""D:\bids\""  # the root", "D:/bids/")]
    [InlineData(@"""caf\u00e9.edf""", "café.edf")]
    [InlineData(@"“data\s1.edf”", "data/s1.edf")]
    [InlineData("‘s1.edf’", "s1.edf")]
    [InlineData("„s1.edf“", "s1.edf")]
    [InlineData("\"s1.edf”", "s1.edf")]
    [InlineData("\"Rita’s “best” – True.edf\"", "Rita’s “best” – True.edf")]
    public void APathIsReadAsItWasMeant(string typed, string expected) =>
        Assert.Equal(
            [expected],
            ((ToyStudy)ToyAnalysis.Parse($"model.rank = 1\n[input]\nfiles = {typed}\n").Study).Input.Files
        );

    [Fact]
    public void LetterCaseAndTypographyChangeNothing()
    {
        const string Typed =
            "\uFEFFAnalysis = “toy”\r\n[INPUT]\r\nLarge\u00A0=\u00A0TRUE\r\n\r\n[Model]\rMethod = \"Rho_PLS\"\rRank = \"4\"\rShared = \"Auto\"\rmax-iterations = 5\rband = [−1, 2]";
        var clean = ToyAnalysis.Parse(
            "input.large = true\nmodel = { method = 'rho-pls', rank = 4, max_iterations = 5, band = [-1, 2] }"
        );
        Assert.Equal(clean.ToToml(), AnalysisCatalog.Parse(Typed, "typed.toml", []).ToToml());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("windows-1252")]
    public void TheEncodingChangesNothing(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] saved =
        [
            .. encoding.GetPreamble(),
            .. encoding.GetBytes(ToyAnalysis.Text(StudyFileTests.Everything).ReplaceLineEndings("\r\n")),
        ];
        Assert.Equal(
            ToyAnalysis.Parse(StudyFileTests.Everything).ToToml(),
            AnalysisCatalog.Parse(TextFile.Decode(saved, "s.toml"), "s.toml", []).ToToml()
        );
    }

    [Theory]
    [InlineData("tolerance = 0,5", "Write decimals with a point")]
    [InlineData("tolerance = \"0,5\"", "Write decimals with a point")]
    [InlineData("band = [0,5; 40]", "Write decimals with a point")]
    [InlineData("band = [4; 13]", "separate a list's items with commas")]
    [InlineData("band = [0,5, 40]", "Write decimals with a point")]
    [InlineData("band = [0,5,40]", "Write decimals with a point")]
    [InlineData("weights = [1,5, 2,5]", "Write decimals with a point")]
    [InlineData("weights = [0,05]", "Write decimals with a point")]
    [InlineData("method = plain", "Put text in double quotes")]
    [InlineData("tolerance = 3 s", "numbers without a unit")]
    [InlineData(@"method = C:\data\s1.edf", "with forward slashes")]
    [InlineData("My first study", "a comment that starts with #")]
    public void WhatIsAmbiguousIsExplained(string line, string expected)
    {
        var message = Assert
            .Throws<InputException>(() => ToyAnalysis.Parse($"[model]\nrank = 1\n{line}\nstarts = 2\n"))
            .Message;
        Assert.StartsWith("study.toml, line 4: ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("[1,5,2,5]")]
    [InlineData("[1, 5, 2, 5]")]
    [InlineData("[1,5,2, 5]")]
    public void EvenlySpacedCommasSeparateNumbers(string list) =>
        Assert.Equal(
            [1, 5, 2, 5],
            ((ToyStudy)ToyAnalysis.Parse($"model = {{ rank = 1, weights = {list} }}").Study).Model.Weights
        );

    [Fact]
    public async Task AForeignLocaleChangesNothing()
    {
        const string Keys =
            "[SIMULATE]\n[MODEL]\nRANK = 1\nMETHOD = 'PLAIN'\n[sweep]\nseed = [1000, 2000]\nsimulate.level = { from = -0.5, to = 0.5, step = 0.25 }";
        async Task<string[]> Texts()
        {
            var run = await StudyRun.OfAsync(ToyAnalysis.Text(Keys));
            var error = Assert.Throws<InputException>(() =>
                ToyAnalysis.Parse("model = { rank = 1, weights = -1234.5 }")
            );
            var untimed = run.Text("tables/sweep.csv")
                .Split('\n')
                .Select(row => string.Join(',', row.Split(',')[..^1]));
            return [ToyAnalysis.Parse(Keys).ToToml(), .. untimed, error.Message, .. run.Result.Findings];
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var expected = await Texts();
        var foreign = (CultureInfo)
            CultureInfo
                .GetCultures(CultureTypes.AllCultures)
                .OrderByDescending(culture => culture.Name == "tr-TR")
                .First()
                .Clone();
        foreign.NumberFormat.NumberDecimalSeparator = ",";
        foreign.NumberFormat.NumberGroupSeparator = ".";
        foreign.NumberFormat.NegativeSign = "−";
        CultureInfo.CurrentCulture = foreign;
        Assert.Equal(expected, await Texts());
    }
}
