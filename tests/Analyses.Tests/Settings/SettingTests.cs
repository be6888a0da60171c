using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Settings;

public sealed class SettingTests(SettingFiles files) : IClassFixture<SettingFiles>
{
    private static readonly SettingCase[] Cases =
    [
        .. InputCases.All(),
        .. CleanCases.All(),
        .. PreprocessCases.All(),
        .. EpochCases.All(),
        .. TransformCases.All(),
        .. StudyCases.All(),
        .. CohortCases.All(),
        .. NetworksCases.All(),
        .. DecodeCases.All(),
        .. SeizuresCases.All(),
        .. StatesCases.All(),
        .. DecomposeCases.All(),
    ];

    private static readonly ILookup<string, SettingCase> ByName = Cases.ToLookup(one => one.Name);

    public static TheoryData<string> Names => [.. ByName.Select(same => same.Key)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task ASettingHasItsEffect(string name)
    {
        foreach (var (scenario, change, check) in ByName[name])
        {
            var before = await files.RunAsync(scenario);
            var after = await files.RunAsync(scenario.With(change));

            // The runner shortens the name of a case.
            var failure = Record.Exception(() => check(before, after));
            Assert.True(failure is null, $"{name}\n{failure?.Message}");
        }
    }

    [Fact]
    public void EverySettingOfEveryAnalysisHasACase() =>
        AssertNone(
            Settings()
                .Where(setting =>
                    !Cases.Any(one => one.Scenario.Analysis == setting.Analysis && one.Key == setting.Path.Key)
                )
                .Select(setting => $"{setting.Analysis}: {setting.Path.Key}")
        );

    /// <summary>
    /// A table that analyses share needs each value once. A default is what the other values are compared with.
    /// </summary>
    [Fact]
    public void EveryValueOfAChoiceHasACase() =>
        AssertNone(
            from setting in Settings()
            let last = setting.Path.Last
            let users = Settings().Where(other => other.Path.Last == last).Select(other => other.Analysis).ToArray()
            let fallback = last.Get(
                Setting.Defaults(setting.Path.Steps is [.., var table, _] ? table.Type : setting.Study)
            )
            from value in last.Type.IsEnum ? Enum.GetValues(last.Type).Cast<object>() : last.Rules.Choices ?? []
            let word = value is Enum choice ? SettingType.Word(choice) : (string)value
            where !value.Equals(fallback)
            where
                !Cases.Any(one =>
                    one.Key == setting.Path.Key && one.Value == word && users.Contains(one.Scenario.Analysis)
                )
            select $"{setting.Analysis}: {setting.Path.Key} = {word}"
        );

    /// <summary>Otherwise a repeated run could pass for a change.</summary>
    [Fact]
    public async Task TheSameStudyGivesTheSameNumbersAndFigures()
    {
        foreach (var scenario in Scenarios.AnalysisNames.Select(Scenarios.Finished))
        {
            var first = await files.RunAsync(scenario);
            var second = await files.RunAsync(scenario.With("seed=1"));
            Assert.NotSame(first, second);
            Assert.Equal((first.Numbers(), first.Figures()), (second.Numbers(), second.Figures()));
        }
    }

    private static IEnumerable<(string Analysis, Type Study, SettingPath Path)> Settings() =>
        AnalysisCatalog.All.SelectMany(analysis =>
            SettingPath
                .AllOf(analysis.StudyType)
                .Where(path => !path.Last.IsTable)
                .Select(path => (analysis.Name, analysis.StudyType, path))
        );

    private static void AssertNone(IEnumerable<string> untested)
    {
        var list = string.Join('\n', untested);
        Assert.True(list.Length == 0, $"Add a case in tests/Analyses.Tests/Settings for:\n{list}");
    }
}
