using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

public class StudyFileTests
{
    internal const string Everything = """
        seed = 9007199254740993

        [input]
        files = "data/{subject}.edf"
        names = ["a,\"b\"", 769, "µ"]
        classes = { rest = "T0", move = ["T1", "T2"] }

        [simulate]

        [model]
        method = "rho-pls"
        rank = 10
        shared = [2, 3]
        weights = [0.1, 1e-9, 3]
        band = [-0.25, 13]
        """;

    [Fact]
    public void EveryKindOfValueIsBound()
    {
        var study = (ToyStudy)ToyAnalysis.Parse(Everything).Study;
        Assert.Equal(9007199254740993, study.Seed);
        Assert.Equal(["data/{subject}.edf"], study.Input.Files);
        Assert.Equal(["a,\"b\"", "769", "µ"], study.Input.Names);
        Assert.Equal(
            ["rest=T0", "move=T1+T2"],
            study.Input.Classes!.Select(pair => $"{pair.Key}={string.Join('+', pair.Value)}")
        );
        Assert.NotNull(study.Simulate);
        Assert.Equal(
            (ToyMethod.RhoPls, 10, new Interval(-0.25, 13), null),
            (study.Model.Method, study.Model.Rank, study.Model.Band, study.Model.MaxIterations)
        );
        Assert.Equal([2, 3], study.Model.Shared.Values);
        Assert.Equal([0.1, 1e-9, 3], study.Model.Weights);
    }

    [Fact]
    public void KeysNotGivenKeepTheAnalysisOwnDefaults()
    {
        var study = (ToyStudy)ToyAnalysis.Parse("[model]\nrank = 2").Study;
        Assert.Equal(3, study.Model.Starts);
        Assert.True(study.Model.Shared.IsAuto());
        Assert.Null(study.Simulate);
    }

    [Theory]
    [InlineData("[model]\nrank = 0", "study.toml, line 3: model.rank = 0 must be at least 1.")]
    [InlineData("[model]\nrank = 2.5", "line 3: model.rank = 2.5 must be a whole number.")]
    [InlineData("[model]\nrank = 99999999999", "is too large")]
    [InlineData("[model]\nrank = [4, 6]", "list them under [sweep]")]
    [InlineData(
        "[model]\nrank = 2\nweights = [\n1,\n0]",
        "line 6: model.weights = [1, 0] holds 0, which must be above 0 and at most 100."
    )]
    [InlineData("[model]\nrank = 2\ntolerance = nan", "must be a finite number")]
    [InlineData("[model]\nrank = 2\nband = [13, 4]", "model.band = [13, 4] must start below its end")]
    [InlineData("[model]\nrank = 2\nshared = \"atuo\"", "must be \"auto\", a whole number or a list of them")]
    [InlineData("[model]\nrank = 2\nshared = -1", "must be at least 0")]
    [InlineData("[model]\nrank = 2\nmethod = \"rho-lps\"", "Did you mean \"rho-pls\"?")]
    [InlineData("[model]\nrnak = 2", "line 3: model.rnak is not a setting of this study. Did you mean model.rank?")]
    [InlineData("[model]\niterations = 2", "Did you mean model.max_iterations?")]
    [InlineData("[modle]\nrank = 2", "line 2: modle is not a setting of this study. Did you mean model?")]
    [InlineData("[input]\nrank = 2", "Did you mean model.rank? It goes under [model].")]
    [InlineData("[input]\ntolerence = 2", "Did you mean model.tolerance? It goes under [model].")]
    [InlineData("[model]\nseed = 2", "Did you mean seed? It goes at the top level")]
    [InlineData("[model]\nzzz = 2", "The keys here are: method, rank,")]
    [InlineData("model = 2", "model is a table, not a value")]
    [InlineData("[model]\nrank = 2\nrank = 3", "line 4: rank is given twice")]
    [InlineData("[model]\nrank = 2\nRANK = 3", "line 4: model.rank is given twice")]
    [InlineData(
        "",
        "study.toml: model.rank is missing. The number of components. Add it under [model], such as rank = 4."
    )]
    [InlineData("[model]\nrank = 2\n[input\n", "line 4: '[input' cannot be read")]
    [InlineData("a = \"\"\"\\", "line 2: ")]
    [InlineData("[model]\nrank =\n", "line 3: 'rank =' cannot be read")]
    public void AnErrorNamesThePlaceTheKeyAndTheRule(string keys, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ToyAnalysis.Parse(keys)).Message);

    [Theory]
    [InlineData("seed = 1", "s.toml: analysis is missing")]
    [InlineData("\nanalysis = \"tea\"", "s.toml, line 2: analysis = \"tea\" is not known.")]
    public void TheAnalysisMustBeKnown(string text, string expected) =>
        Assert.StartsWith(
            expected,
            Assert.Throws<InputException>(() => AnalysisCatalog.Parse(text, "s.toml", [])).Message
        );

    [Fact]
    public void AnAnalysisOwnErrorGainsItsLine() =>
        Assert.StartsWith(
            "study.toml, line 4: model.shared is above",
            Assert
                .Throws<InputException>(() =>
                    ToyAnalysis.Parse("[model]\nrank = 2\nshared = 3").Plan(new DiskFiles("."))
                )
                .Message
        );

    [Theory]
    [InlineData("model.rank=4", "rank = 4")]
    [InlineData("model.method=plain", "method = \"plain\"")]
    [InlineData("model.band=[1, 2]", "band = [1, 2]")]
    [InlineData("model={ starts = 7 }", "rank = 10\nshared = [2, 3]\nstarts = 7")]
    [InlineData("input.names=[T1,T2]", "names = [\"T1\", \"T2\"]")]
    [InlineData("input.names=01", "names = [\"01\"]")]
    [InlineData("input.names=1#a=b", "names = [\"1#a=b\"]")]
    [InlineData(@"input.files=new\table.edf", "files = [\"new/table.edf\"]")]
    [InlineData("input.classes.rest=T9", "classes = { rest = [\"T9\"], move = [\"T1\", \"T2\"] }")]
    [InlineData("input.classes.rest=", "classes = { move = [\"T1\", \"T2\"] }")]
    [InlineData("model.shared=", "shared = \"auto\"")]
    [InlineData("simulate=", "large = false\n\n[model]")]
    public void AnOverrideChangesOneKey(string change, string expected) =>
        Assert.Contains(expected, ToyAnalysis.Parse(Everything, change).ToToml());

    [Theory]
    [InlineData("model.rank", "write it as KEY=VALUE")]
    [InlineData("model.rnak=3", "--set: model.rnak is not a setting of this study. Did you mean model.rank?")]
    [InlineData("model.rank=0", "--set: model.rank = 0 must be at least 1.")]
    [InlineData("model.tolerance=0,5", "Write decimals with a point")]
    [InlineData("model.rank=3\nseed=2", "must be a whole number")]
    public void ABadOverrideIsNamed(string change, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ToyAnalysis.Parse(Everything, change)).Message);

    [Fact]
    public void TheResolvedStudyHasEverySettingInOneForm()
    {
        const string Expected = """
            analysis = "toy"
            seed = 1

            [input]
            files = ["../a.edf"]
            names = ["only"]
            large = false

            [model]
            method = "plain"
            rank = 2
            shared = "auto"
            starts = 3
            weights = [0.5]
            tolerance = 1e-6

            [output]
            tensors = false

            """;
        Assert.Equal(Expected, ToyAnalysis.Parse("input.files = 'a.edf'\nmodel.rank = 2").ToToml(path => "../" + path));
        Assert.Equal(
            Expected,
            ToyAnalysis.Parse("[model]\nweights = 5e-1\nrank = 2.0\n[input]\nfiles = ['../a.edf']").ToToml()
        );
    }

    [Fact]
    public void TheResolvedStudyReadsBackAsItself()
    {
        var resolved = ToyAnalysis
            .Parse(Everything, "input.names=[\"tab\\u0009\", 'back\\slash', '“q” True − #']")
            .ToToml();
        var again = AnalysisCatalog.Parse(resolved, "again.toml", []);
        Assert.Equal(resolved, again.ToToml());
        Assert.Equal(["tab\t", @"back\slash", "“q” True − #"], ((ToyStudy)again.Study).Input.Names);
    }

    [Fact]
    public void ABrokenCharacterInAnOverrideStillGivesAReadableStudy()
    {
        var resolved = ToyAnalysis.Parse(Everything, "input.names=😀\uD800").ToToml();
        Assert.Equal(["😀\uFFFD"], ((ToyStudy)AnalysisCatalog.Parse(resolved, "again.toml", []).Study).Input.Names);
    }

    [Fact]
    public void AKeyIsSetOnlyWhenItDiffersFromItsDefault()
    {
        var study = ToyAnalysis.Parse("[model]\nrank = 2\nstarts = 3\nweights = [0.5]\ntolerance = 0.1").Study;
        Assert.Equal(
            [false, false, false, false, true],
            new[] { "model.starts", "model.weights", "simulate", "simulate.level", "model.tolerance" }.Select(key =>
                study.IsSet(key)
            )
        );
        var error = Assert.Throws<InputException>(() =>
            study.RefuseIfSet("does not apply", "model.starts", "model.tolerance")
        );
        Assert.Equal("model.tolerance = 0.1 does not apply. Remove it.", error.Message);
    }
}
