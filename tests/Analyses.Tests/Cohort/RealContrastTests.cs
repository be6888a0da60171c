using static Polyad.Analyses.Tests.Cohort.CohortRuns;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class RealContrastTests
{
    [Fact]
    public async Task AlphaFallsDuringArithmeticAndTheStatisticsEqualSciPys()
    {
        Prerequisite.SharedData("eegmat");
        var run = await ExampleAsync("arithmetic.toml");
        var fall = run.Csv("tables/contrasts.csv").MinBy(row => row.Number("p_corrected"))!;
        var component = run.At($"components.{fall["component"]}");
        Assert.Equal(("arithmetic", "rhythm"), (fall["name"], fall["kind"]));
        Assert.InRange(fall.Number("p_corrected"), 0, 0.01);
        Assert.InRange(fall.Number("ci_high"), 0, 1);
        Assert.InRange(component.GetProperty("peak_frequency").GetDouble(), 8, 13);
        Assert.Matches("O[12]$", component.GetProperty("peak_channel").GetString());
        Assert.InRange(run.Numbers("components", "replication").Count(agreement => agreement >= 0.85), 3, 12);
        ReportCheck.LoadsCleanly(run.Text("report.html"));

        using var folder = new ScratchFolder();
        run.SaveTo(folder.Root);
        Prerequisite.Python(
            """
            import csv, sys, numpy as np, scipy.stats as st
            read = lambda name: list(csv.DictReader(open(f'{sys.argv[1]}/tables/{name}.csv', encoding='utf-8-sig')))
            for row in read('contrasts'):
                def column(name, condition='rest'):
                    return np.array([r[name] for r in read('amplitudes')
                                     if (r['component'], r['condition']) == (row['component'], condition)])
                rest, task = (np.log(column('amplitude', c).astype(float)) for c in ('rest', 'task'))
                if row['name'] == 'arithmetic':
                    effect, t, name = (task - rest).mean(), st.ttest_rel(task, rest)[0], 'statistic'
                elif row['name'] == 'sex':
                    f, m = ((rest + task)[column('Gender') == sex] / 2 for sex in 'FM')
                    effect, t, name = f.mean() - m.mean(), st.ttest_ind(f, m, equal_var=False)[0], 'statistic'
                else:
                    skill = st.zscore(column('Number of subtractions').astype(float), ddof=1)
                    x = np.c_[skill, np.ones(24), column('Age').astype(float)]
                    beta, squares = np.linalg.lstsq(x, task - rest, rcond=None)[:2]
                    effect, name = beta[0], 'ordinary_t'
                    t = effect / np.sqrt(squares[0] / 21 * np.linalg.inv(x.T @ x)[0, 0])
                assert np.allclose([np.exp(effect), t], [float(row['effect']), float(row[name])], rtol=1e-9), row
            """,
            folder.Root
        );
    }

    [Fact]
    public async Task AlphaRisesWithClosedEyesAndFivePeopleAreTooFew()
    {
        Prerequisite.SharedData("eegmmidb");
        var run = await ExampleAsync("eyes-open-closed.toml", "model.starts=2");
        Assert.Matches(
            "5 subjects cannot make any result significant.*alpha.*higher in closed",
            run.Result.Findings[0]
        );
        Assert.False(run.At("findings.0.supported").GetBoolean());
    }
}
